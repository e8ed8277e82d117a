"""What the tagger sees of a word's entries in a dictionary. See `dictionary_guess`.

A word's *kin* is the commonest other form of its lemma that the corpus has.
"""

from typing import Any

import numpy as np

from ....dictionary.analyser import Analyser, Analysis
from ....store.arrays import TINY
from ....typography import fold, lower_case
from ..words import CASELESS, MIDDLE
from .word_clues import hashed, joined

N_KIN = 2  # forms of a lemma, since one may be the word itself
# With e for the dictionary's shares of the POS and m for the guess's, the new shares are e and the
# normalised e^WEIGHT x m^(1 - WEIGHT), mixed. So the guess can never quite overrule the dictionary.
OWN_SHARE, WEIGHT = 0.1, 0.4


class DictionaryClues:
    """Its rows of numbers are scratch space, so two threads cannot share one."""

    def __init__(self, guess: Any, known: Any, dictionary: Any) -> None:
        """They are a `DictionaryGuess`, `KnownWords` and an `Analyser`."""
        self._dictionary: Analyser = dictionary
        self._dotless, self._pos_ids = guess.is_dotless, guess.pos_ids.data
        self._lemmas, self._kin = guess.lemmas.finder, guess.kin.data
        self._lowers, self._commonest = known.lowers.finder, known.commonest.data
        self._by_entry = guess.by_entry.reader if guess.by_entry else None
        self._of_one: Any = np.zeros(guess.n_pos).data
        self._of_all: Any = np.zeros(guess.n_pos).data

    def analyses(self, text: str, mode: int) -> list[Analysis]:
        """Those of the word in lower case and, unless it is plainly in that, with a capital."""
        lower = lower_case(text, self._dotless)
        found = self._dictionary.analyses(lower)
        if lower != text or mode == CASELESS:
            found += self._dictionary.analyses(text[:1].upper() + lower[1:])
        return found

    def _kin_label(self, analysis: Analysis) -> int:
        """The commonest label of the word's kin, or 0."""
        lemma = self._lemmas.id(analysis.lemma)
        if lemma == self._lemmas.unknown:
            return 0
        is_itself = self._kin[lemma, 0] == self._lowers.id(fold(analysis.form))
        return self._commonest[self._kin[lemma, 1 if is_itself else 0]]

    def chain(self, text: str, mode: int, analysis: Analysis, is_only: bool) -> list[str]:
        """Ever finer descriptions of one of a word's analyses."""
        form, lemma = analysis.form, analysis.lemma
        is_marked = mode == MIDDLE and text[:1].isupper()
        capitals = is_marked + 2 * form[:1].isupper() + 4 * lemma[:1].isupper()
        kind = f"{capitals + 8 * is_only} {analysis.origin} {analysis.pos}"
        shape = f"{kind} {2 * analysis.size + (form == lemma)}"
        ending, kin = f"{shape} {lemma[-2:]}", self._pos_ids[self._kin_label(analysis)]
        paradigm = f"{kind}#{analysis.paradigm}"
        finest = f"{paradigm}+{analysis.ending}"
        return [shape, ending, f"{ending} {kin}", f"{paradigm} {kin}", finest]

    def reweigh(self, shares: Any, text: str, mode: int, analyses: list[Analysis]) -> None:
        """Change a guess's shares of the POS by the mean of what a word's analyses say."""
        if not analyses or self._by_entry is None:
            return
        of_one, of_all, total = self._of_one, self._of_all, TINY
        for pos in range(len(shares)):
            of_all[pos] = 0.0
        for analysis in analyses:
            for pos in range(len(shares)):
                of_one[pos] = shares[pos]
            self._by_entry.refine(of_one, self.chain(text, mode, analysis, len(analyses) == 1))
            for pos in range(len(shares)):
                of_all[pos] += of_one[pos] / len(analyses)
        for pos in range(len(shares)):
            if shares[pos]:
                shares[pos] *= (of_all[pos] / shares[pos]) ** WEIGHT
            total += shares[pos]
        for pos in range(len(shares)):
            shares[pos] = OWN_SHARE * of_all[pos] + (1 - OWN_SHARE) * shares[pos] / total

    def clues(self, text: str, mode: int, analyses: list[Analysis]) -> list[int]:
        """Numbers that describe the analyses, for the second guess."""
        clues, origins = [], 0  # a bit for each origin, in lower case and with a capital
        for each in analyses:
            origins |= 1 << (2 * each.origin + each.form[:1].isupper())
            kin, is_lemma, n = self._kin_label(each), each.form == each.lemma, len(each.lemma)
            described = [
                joined(each.add, each.ending),
                joined(each.paradigm, each.ending),
                each.paradigm,
                joined(each.size, is_lemma),
                hashed(is_lemma, each.lemma, max(n - 2, 0), n),
                kin,
                joined(self._pos_ids[kin], each.ending),
            ]
            for i in range(len(described)):
                clues.append(joined(joined(1 + i, each.origin), described[i]))
        case = 0 if mode == CASELESS or not text[:1].isupper() else 1 + (mode == MIDDLE)
        clues.append(4 * origins + case)
        return clues
