"""The emissions and transitions of Charniak, Hendrickson, Jacobson and Perkowitz (1993).

The paper counts "new" events in reading order. Here each is its expectation over a random order.
"""

from dataclasses import dataclass

import numpy as np

from ....store.arrays import Floats, Ints, Sparse, divide, int_array, normalise
from ...decode.lattice import Automaton
from ..settings import require
from ..statistics import Statistics
from ..transitions.base import Chain, Transitions, bigram_counts, to_scores
from .lexical import Lexical, TagsGivenWords

# Where each class of counts begins: 0, 1, 2, 3-4, 5-7, 8-10, 11-20, 21-30, and the rest.
COUNT_CLASSES = int_array([0, 1, 2, 3, 5, 8, 11, 21, 31])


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


class Equation16:
    """Relative frequency for a known word, and C_n(t) / C_n() for an unknown one."""

    def __init__(self, tagged: Sparse) -> None:
        self.word_labels, self.new_tags = tagged, new_tag_distribution(tagged)

    def __call__(self, rows: Ints) -> Floats:
        probabilities = normalise(self.word_labels.dense(rows))
        probabilities[self.word_labels.totals[rows] == 0] = self.new_tags
        return probabilities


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
    """Equation 16."""

    def estimator(self, statistics: Statistics) -> TagsGivenWords:
        equation = Equation16(statistics.word_labels)
        return lambda words: equation(words.ids)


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
