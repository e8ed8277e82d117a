"""Reading text as it comes: where unmarked sentences end, and whether capitals mean anything."""

import numpy as np

from ...arrays import Bools, Floats, Ints, normalise, sum_by
from ...counts import BOUNDARY
from .words import CAPITAL, CASELESS, LOWER, NO_CASE, Words

# Each word has four cues:
ENDS = 0  # log odds that a sentence ends with it
STARTS = 1  # log likelihood ratio that it starts one, after a word that usually ends one
TITLE = 2  # how surprising its capital is, in nats; negative if it is in lower case
UNCASED = 3  # 1 if it is in lower case; VETO if it has a capital
N_CUES = 4
VETO = -1e9

END_SMOOTHING, START_SMOOTHING = 3.0, 100.0  # in tokens, towards words with the same initial
BOUNDARY_ODDS = 1.0  # log odds needed: a false boundary costs more tags than a missed one
TITLE_SURPRISE = 4.0  # less than this is a run of names, whose capitals do mean something
# A headline may keep in lower case the words of this many letters, and frequent longer ones.
SMALL_LETTERS, FREQUENT = 3, 2e-4
SMALL_WORD_SURPRISE = -0.7


class SentenceCues:
    """With `headlines`, a sentence may be read without case although small words have none."""

    def __init__(self, known: Words, headlines: bool) -> None:
        statistics, self._headlines = known.statistics, headlines
        n, counts = len(statistics.words), statistics.pair_counts
        previous, _, current, _ = statistics.pairs
        initials = np.append(known.initials, NO_CASE)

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

        self._n_tokens = self._seen.sum()
        inside = self._seen - self._first
        lowers = statistics.lower_ids, len(statistics.lowers)
        self._inside = sum_by(lowers[0], inside, lowers[1])
        self._capitalised = sum_by(lowers[0], inside * (initials == CAPITAL), lowers[1])
        self._knows_case = bool(self._seen[initials == CAPITAL].any())

    def cues(self, words: Words) -> Floats:
        """[words, cues]."""
        ids, initials = words.ids, words.initials
        ends = self._last[ids] + END_SMOOTHING * self._last_by_initial[initials]
        ends = np.log(ends / (self._seen[ids] + END_SMOOTHING - ends))
        starts = self._first[ids] + START_SMOOTHING * self._first_by_initial[initials]
        starts /= self._going_on[ids] + START_SMOOTHING * self._going_on_by_initial[initials]
        capital = (self._capitalised[words.lower_ids] + 0.5) / (self._inside[words.lower_ids] + 1)
        cues = np.empty((len(ids), N_CUES))
        cues[:, ENDS] = np.where(ends > 0, ends - BOUNDARY_ODDS, VETO)
        cues[:, STARTS] = np.log(starts)
        cues[:, TITLE] = -np.log(capital) * (initials == CAPITAL)
        cues[initials == LOWER, TITLE] = self._against_title(words)[initials == LOWER]
        cues[:, UNCASED] = np.array([1, VETO, 0])[initials] if self._knows_case else 1
        return cues

    def _against_title(self, words: Words) -> Floats:
        """[words], the TITLE cue of those in lower case."""
        if not self._headlines:
            return np.full(len(words.texts), VETO)
        lengths = np.fromiter(map(len, words.texts), np.int64, len(words.texts))
        is_frequent = self._seen[words.ids] > FREQUENT * self._n_tokens
        is_small = lengths <= np.where(is_frequent, 2 * SMALL_LETTERS + 1, SMALL_LETTERS)
        return np.where(is_small, SMALL_WORD_SURPRISE, VETO)

    @staticmethod
    def read(cues: Floats, starts: Bools, marks: Ints) -> tuple[Bools, Ints]:
        """Add the likely sentence starts where `marks` is 0, and give each word its mode.

        A sentence is read without case if none of its words has a capital, or if all do
        but the small words of a headline.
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
