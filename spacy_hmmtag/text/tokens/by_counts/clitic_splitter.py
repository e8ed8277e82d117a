"""Splitting clitics off a verb that the corpus never had with them.

What remains must be a verb of the corpus, or a word of the dictionary whose lemma is like those of
the corpus's verbs. A token that the dictionary has as a word of its own stays whole.
"""

from typing import Any

from ....dictionary.analyser import Analyser, Analysis
from ....dictionary.paradigms import IMPLIED
from ....typography import without_accents
from .multiword_splitter import split_words

MOST_CLITICS, SHORTEST_HOST = 2, 3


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
