"""Reading text as it comes: where unmarked sentences end, and whether capitals mean anything."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Bools, Floats, Ints, normalise, sum_by
from ...counts import BOUNDARY
from ..statistics import Statistics
from .words import CASELESS, Words

LOWER, CAPITAL, NO_CASE = range(3)  # a word's first character

# Each word has four cues:
ENDS = 0  # log odds that a sentence ends with it
STARTS = 1  # log likelihood ratio that it starts one, after a word that usually ends one
TITLE = 2  # how surprising its capital is, in nats; VETO if it is in lower case
UNCASED = 3  # 1 if it is in lower case; VETO if it has a capital
N_CUES = 4
VETO = -1e9

END_SMOOTHING, START_SMOOTHING = 3.0, 100.0  # in tokens, towards words with the same initial
BOUNDARY_ODDS = 1.0  # log odds needed: a false boundary costs more tags than a missed one
TITLE_SURPRISE = 4.0  # less than this is a run of names, whose capitals do mean something


class SentenceCues:
    def __init__(self, statistics: Statistics) -> None:
        n, counts = len(statistics.words), statistics.pair_counts
        previous, _, current, _ = statistics.pairs
        initials = np.append(_initials(statistics.words.strings), NO_CASE)

        def by_word(rows: Bools | bool, words: Ints = current) -> Floats:
            return sum_by(words, counts * rows * (words != BOUNDARY), n)

        def by_initial(weights: Floats) -> Floats:
            return sum_by(initials, weights, 3) + 1

        self._seen, self._last = by_word(True), by_word(current == BOUNDARY, previous)
        self._last_by_initial = by_initial(self._last) / (by_initial(self._seen) + 1)
        self._first = by_word(previous == BOUNDARY)
        self._first_by_initial = normalise(by_initial(self._first))
        going_on = by_word((self._last > self._seen / 2)[previous])
        self._going_on = normalise(going_on) * self._first.sum()
        self._going_on_by_initial = normalise(by_initial(going_on))

        inside = self._seen - self._first
        lowers = statistics.lower_ids, len(statistics.lowers)
        self._inside = sum_by(lowers[0], inside, lowers[1])
        self._capitalised = sum_by(lowers[0], inside * (initials == CAPITAL), lowers[1])
        self._knows_case = bool(self._seen[initials == CAPITAL].any())

    def cues(self, words: Words) -> Floats:
        """[words, cues]."""
        ids, initials = words.ids, _initials(words.texts)
        ends = self._last[ids] + END_SMOOTHING * self._last_by_initial[initials]
        ends = np.log(ends / (self._seen[ids] + END_SMOOTHING - ends))
        starts = self._first[ids] + START_SMOOTHING * self._first_by_initial[initials]
        starts /= self._going_on[ids] + START_SMOOTHING * self._going_on_by_initial[initials]
        capital = (self._capitalised[words.lower_ids] + 0.5) / (self._inside[words.lower_ids] + 1)
        cues = np.empty((len(ids), N_CUES))
        cues[:, ENDS] = np.where(ends > 0, ends - BOUNDARY_ODDS, VETO)
        cues[:, STARTS] = np.log(starts)
        cues[:, TITLE] = np.where(initials == LOWER, VETO, -np.log(capital) * (initials == CAPITAL))
        cues[:, UNCASED] = np.array([1, VETO, 0])[initials] if self._knows_case else 1
        return cues

    @staticmethod
    def read(cues: Floats, starts: Bools, marks: Ints) -> tuple[Bools, Ints]:
        """Add the likely sentence starts where `marks` is 0, and give each word its mode.

        A sentence is read without case if none of its words has a capital, or if all do.
        """
        likely = (cues[:-1, ENDS] + cues[1:, STARTS] > 0).nonzero()[0]
        if len(likely):
            starts[likely + 1] |= marks[likely + 1] == 0
        first = starts.nonzero()[0]
        title = cues[:, TITLE]
        surprise = np.add.reduceat(title, first) - np.maximum(title[first], 0)
        caseless = (surprise > TITLE_SURPRISE) | (np.add.reduceat(cues[:, UNCASED], first) > 0)
        if not np.count_nonzero(caseless):
            return starts, starts.astype(np.int64)
        return starts, np.maximum(starts, (caseless * CASELESS)[starts.cumsum() - 1])


def _initials(texts: Sequence[str]) -> Ints:
    characters, which = np.unique(np.array(texts, "U1").view(np.uint32), return_inverse=True)
    cases = [
        LOWER if c.islower() else CAPITAL if c.istitle() else NO_CASE
        for c in map(chr, characters.tolist())
    ]
    return np.array(cases, np.int64)[which]
