"""Choosing a word's features, or one of its lemmas, by its neighbours.

The choice is the value v with the highest

    P(v | word) x P(v | context before) / P(v) x P(v | context after) / P(v),

all given the word's tag and POS. A word as a context is smoothed towards its tag.
"""

import numpy as np

from ..arrays import Floats, log, normalise, table
from ..models.smoothing import witten_bell
from .context_tables import EVERY, ContextTables

Context = tuple[int, int]  # a neighbour's tag, and its word or 0
Counted = tuple[tuple[int, float], ...]  # a word's values, each with its count

SURE = 0.99  # a word with this probability for one value takes it in any context
WORD_SMOOTHING = 2.0
# A lemma that is rare for its word, as "have" is for "'s", comes with a context that shows it.
LEMMA_PRIOR_WEIGHT = 0.3


class Choice(dict[tuple[Context, Context], int]):
    """From the contexts before and after a word to its value. It remembers each answer."""

    def __init__(self, values: "LabelValues", scores: Floats) -> None:
        self._values, self._scores = values, scores

    def __missing__(self, contexts: tuple[Context, Context]) -> int:
        values, scores = self._values, self._scores
        for side, context in zip(values.sides, contexts, strict=False):
            scores = scores + side[context]
        values.n_answers += 1
        self[contexts] = value = values.numbers[scores.argmax()]
        return value


class _Side(dict[Context, Floats]):
    """From a context on one side to log P(v | context) / P(v)."""

    def __init__(self, contexts: list[int], counts: Floats, by_tag_too: bool) -> None:
        self._row_of = dict(zip(contexts, range(len(contexts)), strict=True))
        self._counts, self._by_tag_too = counts, by_tag_too
        self.overall = normalise(counts[self._row_of[EVERY]])

    def __missing__(self, context: Context) -> Floats:
        tag, word = context
        steps = [(tag, 1.0), (word, WORD_SMOOTHING)] if self._by_tag_too else [(word or tag, 1.0)]
        estimate = self.overall
        for number, strength in steps:
            if number and number in self._row_of:
                estimate = witten_bell(self._counts[self._row_of[number]], estimate, strength)
        self[context] = evidence = log(estimate / self.overall)
        return evidence


class LabelValues:
    """The values that the words with some labels take."""

    def __init__(self, tables: ContextTables, labels: frozenset[int]) -> None:
        self._tables, self._labels = tables, labels
        self._n_labels = tables.by_side[0].shape[0]
        self._decided: dict[Counted, int | Choice] = {}  # most words have the counts of many others
        self.n_answers = 0
        self.numbers: list[int] = []  # of the values
        self.sides: list[_Side] = []
        for counts in tables.by_side:
            _, cells = counts.cells(np.fromiter(labels, np.int64))
            values, contexts = np.divmod(counts.columns[cells], tables.n_contexts)
            numbers, columns = np.unique(values, return_inverse=True)
            self.numbers = numbers.tolist()
            if len(numbers) > 1:
                contexts, rows = np.unique(contexts, return_inverse=True)
                seen = table(rows, columns, counts.values[cells], (len(contexts), len(numbers)))
                self.sides.append(_Side(contexts.tolist(), seen, len(tables.by_side) > 1))

    def features_of(self, word: int) -> int | Choice:
        """A word may take any features that others with its labels have."""
        if not self.sides:
            return max(self.numbers, default=0)
        counts = self._counted(word)
        if counts not in self._decided:
            estimate = witten_bell(self._as_row(counts), self.sides[0].overall, 1.0)
            is_sure = len(self.sides) > 1 and estimate.max() > SURE
            best = self.numbers[estimate.argmax()]
            self._decided[counts] = best if is_sure else Choice(self, np.log(estimate))
        return self._decided[counts]

    def lemmas_of(self, word: int) -> Choice | None:
        """None unless the word was seen with several."""
        counts = self._counted(word) if self.sides else ()
        return Choice(self, LEMMA_PRIOR_WEIGHT * log(self._as_row(counts))) if counts[1:] else None

    def _counted(self, word: int) -> Counted:
        counts: dict[int, float] = {}
        for column, count in self._tables.by_word.row(word):
            value, label = divmod(column, self._n_labels)
            if label in self._labels:
                counts[value] = counts.get(value, 0) + count
        return tuple(counts.items())

    def _as_row(self, counts: Counted) -> Floats:
        own = dict(counts)
        return np.array([own.get(number, 0.0) for number in self.numbers])
