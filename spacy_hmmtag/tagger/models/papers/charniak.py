"""The emissions and transitions of Charniak, Hendrickson, Jacobson and Perkowitz (1993).

The paper counts "new" events in reading order. Here each is its expectation over a random order.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....store.arrays import Bools, Floats, Ints, Sparse, divide, int_array, log, normalise
from ...decode.lattice import Automaton
from ..default.guesser import Guess, Guesser
from ..emissions import Emissions, EmissionTables, Estimate, prior_evidence, ratio
from ..settings import require
from ..statistics import Statistics
from ..transitions.base import Chain, Transitions, bigram_counts, to_scores
from ..words import Words

TagsGivenWords = Callable[[Words], Floats]  # P(t | w), as [words, labels]
# Where each class of counts begins: 0, 1, 2, 3-4, 5-7, 8-10, 11-20, 21-30, and the rest.
COUNT_CLASSES = int_array([0, 1, 2, 3, 5, 8, 11, 21, 31])


@dataclass(frozen=True)
class Lexical(Emissions):
    divide_by_prior: bool = True  # Equation 22's P(t | w) / P(t); false gives Equation 20's
    guess_unknown: bool = False  # beyond the papers: guess unknown words from their spelling

    @abstractmethod
    def estimator(self, statistics: Statistics) -> TagsGivenWords: ...

    def build(self, statistics: Statistics) -> EmissionTables:
        return _Tables(self, statistics)


class _Tables(EmissionTables):
    def __init__(self, settings: Lexical, statistics: Statistics) -> None:
        self.settings, self.statistics = settings, statistics
        self.tags_given = settings.estimator(statistics)
        self.guess = None
        if settings.guess_unknown:
            self.guess = Guess.estimate(Guesser(), statistics, caseless=False)

    def estimate(self, words: Words, allowed: dict[int, Bools]) -> Estimate:
        probabilities = self.tags_given(words)
        unknown = np.flatnonzero(self.statistics.word_labels.totals[words.ids] == 0)
        if self.guess and len(unknown):
            probabilities[unknown] = self.guess(words.take(unknown))

        def terms(rows: Ints, labels: Ints) -> dict[str, Floats]:
            result = {"word": log(probabilities[rows, labels])}
            if self.settings.divide_by_prior:
                result["tag prior"] = -log(self.statistics.prior[labels])
            return result

        return Estimate(probabilities, terms)

    def evidence(self, word: Words, label: int) -> dict[str, str]:
        tagged, row = self.statistics.word_labels, int(word.ids[0])
        if tagged.totals[row]:
            text = ratio(tagged.at(row, label), tagged.totals[row], "occurrences")
        elif self.guess:
            text = f"never seen; {self.guess.evidence(word, label)}"
        else:
            with_label = int(np.count_nonzero(tagged.columns == label))
            text = "never seen; " + ratio(with_label, len(tagged.columns), "new word-tag pairs")
        return {"word": text, "tag prior": prior_evidence(word.known, label)}


def new_tag_distribution(tagged: Sparse) -> Floats:
    """C_n(t) / C_n(): each word counts once for each tag that it has."""
    return normalise(np.bincount(tagged.columns, minlength=tagged.shape[1]))


def new_tag_probabilities(tagged: Sparse) -> Floats:
    """Equation 25: P(new tag | class of the count so far), for each class."""
    word_counts = tagged.totals[tagged.rows]
    unmet = np.ones(len(word_counts))  # for each (w, t), P(no t among the first `draws` of w)
    still_unmet, still_to_come = [], []  # at the start of each class, summed over words
    for draws in range(COUNT_CLASSES[-1] + 1):
        if draws in COUNT_CLASSES:
            still_unmet.append(unmet.sum())
            still_to_come.append(np.maximum(tagged.totals - draws, 0).sum())
        unmet *= divide(np.maximum(word_counts - tagged.values - draws, 0), word_counts - draws)
    return divide(np.abs(np.diff(still_unmet, append=0)), -np.diff(still_to_come, append=0))


class Equation26:
    """Relative frequency, with some probability set aside for the tags that a word has not had."""

    def __init__(self, tagged: Sparse) -> None:
        self.word_labels, self.new_tags = tagged, new_tag_distribution(tagged)
        self.newness = new_tag_probabilities(tagged)

    def __call__(self, rows: Ints) -> Floats:
        counts = self.word_labels.dense(rows)
        classes = COUNT_CLASSES.searchsorted(self.word_labels.totals[rows], side="right") - 1
        new = (counts == 0) * self.newness[classes, None] * self.new_tags  # Equation 24
        lambda_2 = new.sum(axis=1, keepdims=True)
        return (1 - lambda_2) * normalise(counts) + new


@dataclass(frozen=True)
class RelativeFrequency(Lexical):
    """Equation 16: relative frequency for a known word, and C_n(t) / C_n() for an unknown one."""

    def estimator(self, statistics: Statistics) -> TagsGivenWords:
        tagged = statistics.word_labels
        new_tags = new_tag_distribution(tagged)

        def tags_given(words: Words) -> Floats:
            probabilities = normalise(tagged.dense(words.ids))
            probabilities[tagged.totals[words.ids] == 0] = new_tags
            return probabilities

        return tags_given


@dataclass(frozen=True)
class NewTags(Lexical):
    """Equations 24 to 26. Every word may take every tag, so the least likely are pruned."""

    min_ratio: float = 1e-3

    def estimator(self, statistics: Statistics) -> TagsGivenWords:
        equation = Equation26(statistics.word_labels)
        return lambda words: equation(words.ids)


# The transitions of Charniak, Hendrickson, Jacobson and Perkowitz (1993).


@dataclass(frozen=True)
class NoTransitions(Transitions):
    """Equation 12: a label does not depend on its neighbours."""

    history = 0

    def build(self, statistics: Statistics) -> Chain:
        shape = 1, statistics.n_labels
        moves = np.zeros(shape, np.int32)
        return Chain(Automaton(np.zeros(shape, np.float32), moves, np.zeros(1, np.int32), 0), [()])


@dataclass(frozen=True)
class Bigram(Transitions):
    """Equation 23: P(t | u) = (1 - epsilon) C(u, t) / C(u) + epsilon."""

    epsilon: float = 1e-6

    def __post_init__(self) -> None:
        require(self, "epsilon", 0, 1)

    history = 1

    def build(self, statistics: Statistics) -> Chain:
        probabilities = (1 - self.epsilon) * normalise(bigram_counts(statistics)) + self.epsilon
        labels = np.arange(statistics.n_labels, dtype=np.int32)
        automaton = Automaton(to_scores(probabilities), labels[None], np.zeros_like(labels), 1)
        return Chain(automaton, [(label,) for label in labels.tolist()])
