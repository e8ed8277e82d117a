"""Reading text as it comes: where unmarked sentences end, and whether capitals mean anything."""

from dataclasses import dataclass

import numpy as np

from ....store.arrays import Bools, Floats, Ints, normalise, sum_by
from ....store.counts import BOUNDARY
from ..spelling import CAPITAL, LOWER, NO_CASE
from ..statistics import Statistics
from ..words import Words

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


@dataclass(frozen=True)
class SentenceCues:
    """What each word says of where its sentence ends, and of whether its capitals matter."""

    by_word: Floats  # [known words, and then an unknown one with each initial, cues]
    capital_surprise: Floats  # [lowers], the TITLE cue of a word with a capital
    small_word_cue: float  # and that of a small word in lower case

    @classmethod
    def estimate(cls, statistics: Statistics, counted: Words, headlines: bool) -> "SentenceCues":
        """Estimate the four cues of every known word, and of unknown ones by their initial.

        With `headlines`, a sentence may be read without case although small words have no capital.
        """
        initials = np.append(counted.initials, [LOWER, CAPITAL, NO_CASE])
        previous, _, current, _ = statistics.pairs

        def by_word(rows: Bools | bool, words: Ints = current) -> Floats:
            weights = statistics.pair_counts * rows * (words != BOUNDARY)
            return sum_by(words, weights, len(initials))

        def by_initial(weights: Floats) -> Floats:
            return sum_by(initials, weights, 3) + 1

        cues = np.empty((len(initials), N_CUES))
        seen, last = by_word(True), by_word(current == BOUNDARY, previous)
        ends = last + END_SMOOTHING * (by_initial(last) / (by_initial(seen) + 1))[initials]
        end_odds = np.log(ends / (seen + END_SMOOTHING - ends))
        cues[:, ENDS] = np.where(end_odds > 0, end_odds - BOUNDARY_ODDS, VETO)

        first, going_on = by_word(previous == BOUNDARY), by_word((last > seen / 2)[previous])
        starts = first + START_SMOOTHING * normalise(by_initial(first))[initials]
        goes_on = normalise(going_on) * first.sum()
        goes_on += START_SMOOTHING * normalise(by_initial(going_on))[initials]
        cues[:, STARTS] = np.log(starts / goes_on)

        lower_ids = np.pad(statistics.lower_ids, (0, 2), "edge")
        inside = sum_by(lower_ids, seen - first, len(statistics.lowers))
        capitalised = sum_by(lower_ids, (seen - first) * (initials == CAPITAL), len(inside))
        capital_surprise = -np.log((capitalised + 0.5) / (inside + 1))
        small_word_cue = SMALL_WORD_SURPRISE if headlines else VETO
        lengths = np.fromiter(map(len, counted.texts), np.int64, len(counted.texts))
        lengths = np.append(lengths, [SMALL_LETTERS + 1] * 3)
        limits = np.full(len(seen), SMALL_LETTERS, np.int64)
        limits[seen > FREQUENT * seen.sum()] = 2 * SMALL_LETTERS + 1
        against_title = np.where(lengths <= limits, small_word_cue, VETO)
        cues[:, TITLE] = np.choose(initials, [against_title, capital_surprise[lower_ids], 0])

        knows_case = seen[initials == CAPITAL].any()
        cues[:, UNCASED] = np.array([1, VETO, 0])[initials] if knows_case else 1
        return cls(cues, capital_surprise, small_word_cue)
