"""Splitting clitics off a verb that the corpus never had with them, by what it shows of others.

What remains must be a verb of the corpus, or a word of the dictionary whose lemma is like those of
the corpus's verbs. A token that the dictionary has as a word of its own stays whole.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....dictionary.analyser import Analyser, Analysis
from ....dictionary.table import IMPLIED
from ....store.counts.tallies import Tally
from ....store.strings import StringTable
from ....typography import has_accents, without_accents, without_typography
from .multiword_splitter import GLUED, split_words

MOST_CLITICS, SHORTEST_HOST = 2, 3
VERBS, PRONOUN = {"VERB", "AUX"}, "PRON"
LEAST_HOSTS = 2  # different verbs that a clitic must have followed, unless it is a pronoun
# Where so many clitics follow a hyphen, any pronoun of up to so many letters may.
MANY_HYPHENATED, LONGEST_CLITIC = 3, 4
LOST_SHARE = 0.1  # of the verbs before clitics, that lack the same last letter of a known verb
VERB_SHARE, LEAST_VERBS = 0.6, 5  # of the corpus's words whose lemmas are of one kind
RELIABLE, SMOOTHING = 0.7, 3  # the share of some splits that must be right; and the prior's weight

Clitic = tuple[str, str]  # as it is written, and as it ends an analysis: a separator and its word


def paradigm_kind(entry: Analysis) -> str:
    """What tells a verb's lemma from another: its ending, and about how many forms it has."""
    return f"{entry.lemma[-2:]} {entry.size}"


def joint_of(analysis: str) -> str:
    """The two sides of its first cut: the verb's last letter, and a clitic."""
    verb, clitic, *_ = split_words(analysis)
    return f"{verb[-1]} {clitic}"


class CliticSplitter:
    def __init__(self, tables: Any, dictionary: Analyser | None) -> None:
        """`tables` are `CliticTables`."""
        self._tables, self._dictionary = tables, dictionary
        self.endings, self._verb_kinds = tuple(tables.clitics), frozenset(tables.verb_kinds)
        self._lengths = sorted(set(map(len, self.endings)))

    def analysis(self, token: str) -> str:
        """For a token in lower case: its verb and clitics, with separators between them, or ""."""
        if token in self._tables.tokens or not (split := self.split(token)):
            return ""
        is_reliable = self._tables.is_reliable
        return split if is_reliable.get(joint_of(split), is_reliable[""]) else ""

    def split(self, token: str) -> str:
        """The same, whatever the corpus says of the token and its like."""
        for entry in self._entries(token):
            if entry.origin != IMPLIED and not self._has_clitic(entry.lemma):
                return ""
        return self._verb_and_clitics(token, MOST_CLITICS)

    def _has_clitic(self, lemma: str) -> bool:
        """Whether it is a verb's lemma with a clitic, as Spanish "quedarse" is."""
        hosts = [lemma[:-n] for n in self._lengths if lemma[-n:] in self._tables.clitics]
        forms = [host + each for host in hosts for each in ["", *self._tables.lost_letters]]
        entries = [entry for form in forms for entry in self._entries(form)]
        return any(e.form == e.lemma and paradigm_kind(e) in self._verb_kinds for e in entries)

    def _verb_and_clitics(self, token: str, most: int) -> str:
        for length in self._lengths:
            host, clitic = token[:-length], self._tables.clitics.get(token[-length:])
            if clitic and len(host) >= SHORTEST_HOST:
                found = self._verb(host, token[-length] == "-")
                found = found or (self._verb_and_clitics(host, most - 1) if most > 1 else "")
                if found:
                    return found + clitic
        return ""

    def _verb(self, host: str, has_hyphen: bool) -> str:
        """The word for what is left of a token if that is a verb, or else ""."""
        tables, bare = self._tables, without_accents(host)
        if not (has_hyphen or bare[-1] in tables.host_endings):
            return ""
        for form in dict.fromkeys([bare, host, *[host + each for each in tables.lost_letters]]):
            kinds = map(paradigm_kind, self._entries(form))
            if form in tables.verbs or not self._verb_kinds.isdisjoint(kinds):
                return bare if form == bare and tables.drops_accents else host
        return ""

    def _entries(self, word: str) -> list[Analysis]:
        return self._dictionary.analyses(word) if self._dictionary else []


@dataclass(frozen=True)
class CliticTables:
    clitics: dict[str, str]  # see `Clitic`
    host_endings: list[str]  # the last letters of the verbs that had clitics
    lost_letters: list[str]  # what a verb may lose before a clitic, as Italian "mangiare" does
    drops_accents: bool  # whether a verb loses the accent that it had only for its clitics
    tokens: StringTable  # those of the corpus that end like a clitic, in lower case
    verbs: StringTable  # the corpus's, in lower case
    verb_kinds: list[str]  # see `paradigm_kind`
    # By `joint_of`, and under "" for all: whether such splits of the corpus's own tokens are right.
    is_reliable: dict[str, bool]

    @classmethod
    def estimate(
        cls, tallies: dict[str, Tally], dictionary: Analyser | None
    ) -> "CliticTables | None":
        if "word_classes" not in tallies:
            return None
        pos_of = defaultdict[str, set[str]](set)
        for (word, pos), _ in tallies["word_classes"].items():
            pos_of[without_typography(word)].add(pos)
        verbs = {word for word, pos in pos_of.items() if pos & VERBS}
        pronouns = {word for word, pos in pos_of.items() if PRONOUN in pos}
        analyses = _analyses(tallies["token_words"])

        hosts_of, accents = defaultdict[Clitic, set[str]](set), Counter[bool]()
        for written, verb, own in _verbs_with_clitics(analyses, verbs):
            accents[written != verb] += has_accents(written)
            for clitic in own:
                hosts_of[clitic].add(verb)
        usual = [c for c in hosts_of if len(hosts_of[c]) >= LEAST_HOSTS or c[1][1:] in pronouns]
        if not usual:
            return None
        usual.sort(key=lambda clitic: (len(hosts_of[clitic]), clitic))  # the commonest has its way
        clitics = _hyphenated_pronouns(usual, pronouns) | dict(usual)
        hosts = {host for clitic in usual for host in hosts_of[clitic]}
        letters = {v[-1] for v in verbs}
        lost = Counter(letter for host in hosts for letter in letters if host + letter in verbs)
        tokens = {token: own for token, own in analyses.items() if token.endswith((*clitics,))}
        tables = cls(
            clitics,
            sorted({without_accents(host)[-1] for host in hosts}),
            sorted(letter for letter, n in lost.items() if n >= LOST_SHARE * len(hosts)),
            accents[True] > accents[False],
            StringTable.of(sorted(t for t, own in tokens.items() if not _is_made_up(own))),
            StringTable.of(sorted(verbs)),
            _verb_kinds(pos_of, dictionary) if dictionary else [],
            {},
        )
        return replace(tables, is_reliable=_reliability(CliticSplitter(tables, dictionary), tokens))


def _analyses(token_words: Tally) -> dict[str, set[str]]:
    """Each token in lower case, with the analyses that it had.

    A word and a token after it like French "-moi" are also made up into one.
    """
    strings, ((tokens, before, _, analyses), _) = token_words
    plain, found = [without_typography(text).lower() for text in strings], defaultdict(set)
    for token, analysis in set(zip(tokens.tolist(), analyses.tolist(), strict=True)):
        found[plain[token]].add(plain[analysis])
    is_enclitic = np.array([s[:1] == "-" and s.replace("-", "").isalpha() for s in plain])[tokens]
    for word, clitic in zip(before[is_enclitic], tokens[is_enclitic], strict=True):
        found[plain[word] + plain[clitic]].add(plain[word] + GLUED + plain[clitic])
    return found


def _is_made_up(analyses: set[str]) -> bool:
    return all(f"{GLUED}-" in analysis for analysis in analyses)


def _verbs_with_clitics(
    analyses: dict[str, set[str]], verbs: set[str]
) -> Iterator[tuple[str, str, list[Clitic]]]:
    """Each as it is written and as a word, and its clitics."""
    for token, own in analyses.items():
        for analysis in own:
            verb, *words = split_words(analysis)
            if verb not in verbs or not words or not all(words):
                continue
            hyphen = "-" * (token[len(verb) :].startswith("-") and words[0][0] != "-")
            clitics = [(hyphen + word, analysis[len(verb)] + word) for word in words]
            written = token.removesuffix("".join(text for text, _ in clitics))
            if written != token and without_accents(written) == without_accents(verb):
                yield written, verb, clitics


def _hyphenated_pronouns(clitics: list[Clitic], pronouns: set[str]) -> dict[str, str]:
    """Each is made a word as the commonest such clitic is: with its hyphen, or without."""
    hyphenated = [(text, word) for text, word in clitics if text[0] == "-"]
    if len(hyphenated) < MANY_HYPHENATED:
        return {}
    text, word = hyphenated[-1]
    short = sorted(each for each in pronouns if each.isalpha() and len(each) <= LONGEST_CLITIC)
    return {f"-{each}": word.removesuffix(text[1:]) + each for each in short}


def _verb_kinds(pos_of: dict[str, set[str]], dictionary: Analyser) -> list[str]:
    """The kinds of lemma whose forms are mostly verbs in the corpus."""
    n_words, n_verbs = Counter[str](), Counter[str]()
    for word, pos in pos_of.items():
        kinds = [paradigm_kind(e) for e in dictionary.analyses(word) if e.origin != IMPLIED]
        n_words.update(kinds)
        n_verbs.update(kinds if pos & VERBS else ())
    return sorted(k for k, n in n_verbs.items() if n >= max(VERB_SHARE * n_words[k], LEAST_VERBS))


def _reliability(splitter: CliticSplitter, tokens: dict[str, set[str]]) -> dict[str, bool]:
    """Try the splitter on the corpus's own tokens."""
    right, tried = defaultdict[str, float](float), Counter[str]()
    for token, analyses in sorted(tokens.items()):
        if split := splitter.split(token):
            is_right = split_words(split)[1:] in [split_words(each)[1:] for each in analyses]
            for joint in "", joint_of(split):
                right[joint] += is_right / len(analyses)
                tried[joint] += 1
    prior = SMOOTHING * (right[""] + 1) / (tried[""] + 1)
    return {key: right[key] + prior >= RELIABLE * (tried[key] + SMOOTHING) for key in ["", *tried]}
