"""What a dictionary says of the lemmas of the words that have one tag and POS."""

from typing import Any

import numpy as np

from ..dictionary.analyser import Analyser, Analysis
from ..dictionary.table import IMPLIED
from ..typography import lower_case
from .rules import case_of

ENDING = 2  # letters. Forms of one lemma that share so many are taken for the same inflection.
# Where trust is fixed: the odds of a candidate that is a lemma only in the dictionary; the further
# odds of one that is listed for the word; and its least probability, with its POS and without.
DICTIONARY_ODDS, LISTED_ODDS, LISTED_FLOOR, ANY_POS_FLOOR = 50, 5, 0.05, 0.0005
# Where it is learnt, a lemma of the dictionary has these odds if this share of its like are of the
# word's POS. A listed lemma that is right with probability p has at least FLOOR x p x p, and
# its own odds to the power of WEIGHT. DOUBT keeps those finite.
LEMMA_ODDS, SUITING_SHARE, FLOOR, WEIGHT, DOUBT = 20, 0.3, 0.06, 0.7, 0.01


class ListedLemmas:
    """Its rows of numbers are scratch space, so its user holds the lock."""

    def __init__(
        self, tables: Any, dictionary: Any, labels: frozenset[int], tag: str, pos: str
    ) -> None:
        """They are `FormTables` and an `Analyser`. `labels` are those that agree with the rest."""
        trust, self._dotless = tables.trust, tables.lemmas.is_dotless
        self._dictionary: Analyser = dictionary
        self._irregular, self._ranks = trust.irregular.finder, trust.ranks.finder
        own_pos = {tag.upper(), pos.upper(), *[tables.pos[label] for label in labels]}
        self._tagged = set(trust.tagged)
        self._others = {name for name in self._tagged if name.upper() not in own_pos}
        self.is_learnt = trust.is_learnt
        self._is_right: Any = trust.is_right.reader if trust.is_learnt else None
        self._lemma_pos: Any = trust.lemma_pos.reader if trust.is_learnt else None
        self._pos_id = trust.pos_ids[min(labels)] if labels else 0
        self._pos = trust.pos[self._pos_id]
        self._outcomes: Any = np.zeros(2).data
        self._shares: Any = np.zeros(len(trust.pos)).data

    def own_lemmas(self, word: str, any_case: bool) -> list[str]:
        """Those that a user has listed with this POS, or else with none."""
        entries = self._fitting(self._dictionary.own_analyses(word, any_case))
        return [e.lemma for e in entries if e.pos in self._tagged] or [e.lemma for e in entries]

    def with_learnt_trust(self, word: str) -> dict[str, tuple[float, float]]:
        """A word's listed lemmas, each with its least probability and the odds that it gains."""
        found: dict[str, tuple[float, float]] = {}
        described = described_lemmas(self._dictionary, word, self._pos, self._dotless)
        described = [each for each in described if each[0].pos not in self._others]
        suitabilities = [self._suitability(entry) for entry, _ in described]
        for (entry, chain), suitability in zip(described, suitabilities, strict=True):
            self._outcomes[0] = self._outcomes[1] = 0.5
            self._is_right.refine(self._outcomes, chain)
            p = self._outcomes[1] * suitability / max(suitabilities)
            new = FLOOR * p * p, ((p + DOUBT) / (1 - p + DOUBT)) ** WEIGHT
            found[entry.lemma] = max(new, found.get(entry.lemma, new))
        return found

    def with_fixed_trust(self, form: str) -> dict[str, tuple[float, float]]:
        """The same, in the order in which they win a tie."""
        entries = self._fitting(self._inflections(form))
        ranked = [(self._ranks.id(e.lemma), e.pos in self._tagged, e.lemma) for e in entries]
        return {
            lemma: (LISTED_FLOOR if has_pos else ANY_POS_FLOOR, LISTED_ODDS)
            for _, has_pos, lemma in sorted(ranked)
        }

    def odds_as_lemma(self, lemma: str) -> float:
        """More than 1 if the dictionary has it as a lemma that may be of this POS."""
        odds = 1.0
        for entry in self._dictionary.analyses(lemma, True):
            if entry.pos in self._others:
                continue
            if not self.is_learnt or entry.pos in self._tagged:
                return DICTIONARY_ODDS
            odds = max(odds, LEMMA_ODDS * self._suitability(entry))
        return odds

    def _suitability(self, entry: Analysis) -> float:
        """From 0 to 1: whether lemmas like an entry's are often of this POS."""
        if entry.pos in self._tagged:
            return 1
        for pos in range(len(self._shares)):
            self._shares[pos] = 1 / len(self._shares)
        self._lemma_pos.refine(self._shares, chain_of_lemma(entry))
        return min(self._shares[self._pos_id] / SUITING_SHARE, 1)

    def is_blocked(self, word: str, lemma: str) -> bool:
        """Whether the lemma is listed with another form for this: "starring" blocks "staring"."""
        if not self._irregular.unknown or not self._irregular.has(slot_of(word, lemma)):
            return False
        return lemma not in [entry.lemma for entry in self._inflections(word)]

    def _inflections(self, form: str) -> list[Analysis]:
        entries = self._dictionary.analyses(form)
        return [entry for entry in entries if entry.origin != IMPLIED and entry.lemma != form]

    def _fitting(self, entries: list[Analysis]) -> list[Analysis]:
        return [entry for entry in entries if entry.pos not in self._others]


def described_lemmas(
    dictionary: Analyser, word: str, pos: str, dotless: bool
) -> list[tuple[Analysis, list[str]]]:
    """The entries of a word as it is written and in lower case, with ever finer descriptions.

    The entries of their lemmas follow, as those may be listed as forms of others in turn.
    """
    entries, lower = dictionary.analyses(word), lower_case(word, dotless)
    if lower != word:
        entries += dictionary.analyses(lower)
    n_direct, lemmas, inflected = len(entries), {entry.lemma for entry in entries}, set()
    for entry in entries[:n_direct]:
        if entry.origin != IMPLIED and entry.lemma != entry.form:
            further = [e for e in dictionary.analyses(entry.lemma) if e.origin != IMPLIED]
            entries += [e for e in further if e.lemma not in lemmas]
            if entry.lemma not in [e.lemma for e in further]:
                inflected.add(entry.lemma)
    described = []
    for i, entry in enumerate(entries):
        lemma, origin = entry.lemma, entry.origin if i < n_direct else -1
        cases = 3 * case_of(word) + case_of(lemma)
        roles = 2 * (entry.form == lemma) + (lemma in inflected)
        kind = f"{pos} {entry.pos} {origin} {cases} {roles}"
        edits = [f"{kind} {lemma[-2:]}", f"{kind} {lemma[-2:]} {lower[-2:]}"]
        finest = [f"{kind} {lemma[-3:]} {lower[-3:]}", f"{kind}#{entry.paradigm} {entry.ending}"]
        described.append((entry, [kind, *edits, *finest]))
    return described


def chain_of_lemma(entry: Analysis) -> list[str]:
    """The same for its lemma alone."""
    kind = f"{case_of(entry.lemma)} {entry.size}"
    return [kind, f"{kind} {entry.lemma[-2:]}", f"#{entry.paradigm}"]


def bare(lemma: str) -> str:
    """Without the marks that some corpora put between the parts of a compound."""
    return lemma if lemma.isalpha() else "".join(filter(str.isalnum, lemma))


def slot_of(form: str, lemma: str) -> str:
    """What the forms of a lemma share if they are the same inflection."""
    return f"{lemma}\t{form[-ENDING:]}"
