"""Choosing a word's features, or one of its lemmas, by its neighbours.

The choice is the value v with the highest

    P(v | word) x P(v | context before) / P(v) x P(v | context after) / P(v),

all given the word's tag and POS. A neighbour as a context is smoothed towards its tag. A common
word, such as "who", refines each side's estimate by its own counts in that context.
"""

from typing import Any

import numpy as np

from ..store.arrays import TINY
from ..store.int_list import IntList
from ..store.lookups import SparseRows, mask_of
from .choice_counts import EVERY, LEAST_RIVAL, OWN_CONTEXTS, ChoiceCounts

SURE = 0.99  # a word with this probability for one value takes it in any context
SMOOTHING = 2.0
UNDECIDED = -1
ROW_BYTES, NUMBER_BYTES = 100, 16
SPARE_ROWS = 16
TAG_BITS = 24


def context_of(tag: int, word: int) -> int:
    """What a word is to its neighbours, as one number: its tag, and itself or else 0."""
    return word << TAG_BITS | tag


class _Row:
    """A number for each value of one label. These are too few for numpy to pay."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.of: Any = np.zeros(n).data

    def copy(self, other: "_Row", start: int = 0) -> None:
        for i in range(self.n):
            self.of[i] = other.of[start + i]

    def append(self, other: "_Row") -> None:
        if self.n + other.n > len(self.of):
            self.of = np.concatenate([self.of, np.zeros(self.n + SPARE_ROWS * other.n)]).data
        for i in range(other.n):
            self.of[self.n + i] = other.of[i]
        self.n += other.n

    def multiply(self, other: "_Row", start: int = 0) -> None:
        for i in range(self.n):
            self.of[i] *= other.of[start + i]

    def divide(self, other: "_Row", start: int = 0) -> None:
        for i in range(self.n):
            self.of[i] /= other.of[start + i]

    def normalise(self) -> None:
        total = 0.0
        for i in range(self.n):
            total += self.of[i]
        total = max(total, TINY)
        for i in range(self.n):
            self.of[i] /= total

    def refine(self, counts: "_Counts", strength: float) -> None:
        """Mix counts into an estimate, by Witten-Bell. No counts leave it as it is."""
        k, total, row = strength * counts.n_seen, counts.total, counts.row
        for i in range(self.n if total else 0):
            self.of[i] = (k * self.of[i] + row.of[i]) / (total + k)

    def best(self) -> int:
        best = 0
        for i in range(self.n):
            if self.of[i] > self.of[best]:
                best = i
        return best


class _Counts:
    """A row of counts, with their total and how many of them are not 0."""

    def __init__(self, n: int) -> None:
        self.row, self.total, self.n_seen = _Row(n), 0.0, 0

    def clear(self) -> None:
        for i in range(self.row.n if self.n_seen else 0):
            self.row.of[i] = 0.0
        self.total, self.n_seen = 0.0, 0

    def add(self, place: int, count: float) -> None:
        self.n_seen += self.row.of[place] == 0
        self.row.of[place] += count
        self.total += count


class LabelValues:
    """For the words of one tag and POS, chooses among sets of features or rival lemmas.

    A word is its number in lower case. The rows are scratch space, so its user holds the lock.
    """

    def __init__(self, tables: ChoiceCounts, labels: frozenset[int]) -> None:
        self._labels, self._is_own = sorted(labels), mask_of(labels, tables.by_side[0].shape[0])
        self._by_word, self._by_side, self._by_word_and_side = tables.rows
        self._n_values = len(tables.values)
        self._numbers = self._values_seen()
        self._places = IntList()  # by a value's number, its place in a row
        for place, number in enumerate(self._numbers):
            self._places.set_padded(number, place)
        rows = [_Row(len(self._numbers)) for _ in range(5)]
        self._overall, self._prior, self._scores, self._ratios, self._gain = rows
        self._counts = _Counts(len(self._numbers))
        self._by_context: dict[int, int] = {}  # where its `_label_ratios` are in the next
        self._remembered = _Row(0)
        self._overall.copy(self._label_counts(0, EVERY).row)
        self._overall.normalise()

    def _values_seen(self) -> list[int]:
        counts, numbers = self._by_side[0], set()
        for label in self._labels:
            for cell in range(counts.first[label], counts.find(label, self._n_values)):
                numbers.add(counts.columns[cell])
        return sorted(numbers)

    def n_bytes(self) -> int:
        """Of the rows that it remembers."""
        return len(self._by_context) * (ROW_BYTES + NUMBER_BYTES * self._overall.n)

    def features_of(self, word: int) -> int:
        """The number of the word's features, or UNDECIDED if its neighbours have a say.

        A word may take any features that others with its labels have.
        """
        if len(self._numbers) < 2:
            return self._numbers[0] if self._numbers else 0
        self._estimate_features(word)
        best = self._prior.best()
        is_sure = len(self._by_side) > 1 and self._prior.of[best] > SURE
        return self._numbers[best] if is_sure else UNDECIDED

    def has_rivals(self, word: int) -> bool:
        """Whether the word itself was often seen with each of several lemmas."""
        counts = self._word_counts(self._by_word, word, 0).row
        return sum([counts.of[i] >= LEAST_RIVAL for i in range(counts.n)]) > 1

    def choose_features(self, word: int, before: int, after: int) -> int:
        return self._choose(word, self._estimate_features(word) >= OWN_CONTEXTS, before, after)

    def choose_lemma(self, word: int, before: int, after: int) -> int:
        self._prior.copy(self._word_counts(self._by_word, word, 0).row)
        self._prior.normalise()
        for i in range(self._prior.n):
            self._prior.of[i] += TINY
        return self._choose(word, True, before, after)

    def _estimate_features(self, word: int) -> float:
        """Make P(v | word) the prior. Return the word's count."""
        self._prior.copy(self._overall)
        self._prior.refine(self._word_counts(self._by_word, word, 0), 1.0)
        return self._counts.total

    def _choose(self, word: int, is_common: bool, before: int, after: int) -> int:
        self._scores.copy(self._prior)
        for side in range(len(self._by_side)):
            context = after if side else before
            tag, neighbour = context & ((1 << TAG_BITS) - 1), context >> TAG_BITS
            if is_common and self._by_word_and_side:
                self._scores.multiply(self._word_ratios(word, side, tag, neighbour))
            else:
                self._scores.multiply(self._remembered, self._label_ratios(side, tag, neighbour))
        return self._numbers[self._scores.best()]

    def _label_ratios(self, side: int, tag: int, word: int) -> int:
        """P(v | a context on one side) / P(v), over all words with the label.

        Return where they start in `_remembered`.
        """
        key = context_of(tag, word) * 2 + side
        start = self._by_context.get(key)
        if start is not None:
            return start
        ratios = self._gain
        ratios.copy(self._overall)
        if len(self._by_side) == 1:  # an older model: see `LemmaResources.endings_only`
            ratios.refine(self._label_counts(side, word or tag), 1.0)
        else:
            ratios.refine(self._label_counts(side, tag), 1.0)
            if word:
                ratios.refine(self._label_counts(side, word), SMOOTHING)
        ratios.divide(self._overall)
        start = self._by_context[key] = self._remembered.n
        self._remembered.append(ratios)
        return start

    def _word_ratios(self, word: int, side: int, tag: int, neighbour: int) -> _Row:
        """P(v | word, context) / P(v | word): for the neighbour's tag, and then for its word."""
        own, ratios = self._by_word_and_side[side], self._ratios
        by_tag = self._label_ratios(side, tag, 0)
        ratios.copy(self._prior)
        ratios.multiply(self._remembered, by_tag)
        ratios.normalise()
        ratios.refine(self._word_counts(own, word, tag), SMOOTHING)
        if neighbour:
            self._gain.copy(self._remembered, self._label_ratios(side, tag, neighbour))
            self._gain.divide(self._remembered, by_tag)  # which leaves what the word adds
            ratios.multiply(self._gain)
            ratios.normalise()
            ratios.refine(self._word_counts(own, word, neighbour), SMOOTHING)
        ratios.divide(self._prior)
        return ratios

    def _label_counts(self, side: int, context: int) -> _Counts:
        """How often the label had each value in a context."""
        counts, first = self._by_side[side], context * self._n_values
        self._counts.clear()
        for label in self._labels:
            for cell in range(counts.find(label, first), counts.first[label + 1]):
                if counts.columns[cell] >= first + self._n_values:
                    break
                place = self._places.get(counts.columns[cell] - first)
                self._counts.add(place, counts.values[cell])
        return self._counts

    def _word_counts(self, counts: SparseRows, word: int, context: int) -> _Counts:
        """How often a word had each value in a context. All of `by_word` is in context 0."""
        n_labels = len(self._is_own)
        first = context * self._n_values * n_labels
        self._counts.clear()
        for cell in range(counts.find(word, first), counts.first[word + 1]):
            column = counts.columns[cell] - first
            if column >= self._n_values * n_labels:
                break
            if self._is_own[column % n_labels]:
                place = self._places.get(column // n_labels)
                self._counts.add(place, counts.values[cell])
        return self._counts
