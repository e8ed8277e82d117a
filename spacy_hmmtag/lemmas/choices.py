"""Choosing a word's features, or one of its lemmas, by its neighbours.

The choice is the value v with the highest

    P(v | word) x P(v | context before) / P(v) x P(v | context after) / P(v),

all given the word's tag and POS. A neighbour as a context is smoothed towards its tag. A common
word, such as "who", refines each side's estimate by its own counts in that context.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Ints, normalise, table
from ..models.smoothing import witten_bell
from .context_tables import EVERY, OWN_CONTEXTS, ContextTables

Context = tuple[int, int]  # a neighbour's tag, and its word or 0
Counted = tuple[tuple[int, float], ...]  # a word's values, each with its count

SURE = 0.99  # a word with this probability for one value takes it in any context
SMOOTHING = 2.0


class _ContextCounts:
    """How often each value was seen in each context of one side."""

    def __init__(self, contexts: Ints, columns: Ints, counts: Floats, n_values: int) -> None:
        distinct, rows = np.unique(contexts, return_inverse=True)
        self._row_of = {context: row for row, context in enumerate(distinct.tolist())}
        self._counts = table(rows, columns, counts, (len(distinct), n_values))

    def __getitem__(self, context: int) -> Floats:
        return self._counts[self._row_of[context]]

    def refine(self, estimate: Floats, context: int, strength: float = SMOOTHING) -> Floats:
        is_seen = context and context in self._row_of
        return witten_bell(self[context], estimate, strength) if is_seen else estimate


class _LabelSide(dict[Context, Floats]):
    """From a context on one side to P(v | context) / P(v), over all words with a label.

    With `by_tag_too`, a neighbouring word's estimate is smoothed towards that of its tag.
    """

    def __init__(self, counts: _ContextCounts, by_tag_too: bool) -> None:
        self._counts, self._by_tag_too = counts, by_tag_too
        self.overall = normalise(counts[EVERY])

    def __missing__(self, context: Context) -> Floats:
        tag, word = context
        if self._by_tag_too:
            estimate = self._counts.refine(self._counts.refine(self.overall, tag, 1.0), word)
        else:
            estimate = self._counts.refine(self.overall, word or tag, 1.0)
        self[context] = ratio = estimate / self.overall
        return ratio


class _WordSide(dict[Context, Floats]):
    """From a context on one side to P(v | word, context) / P(v | word), for one common word."""

    def __init__(self, counts: _ContextCounts, prior: Floats, for_label: _LabelSide) -> None:
        self._counts, self._prior, self._for_label = counts, prior, for_label

    def __missing__(self, context: Context) -> Floats:
        tag, word = context
        if not word:
            estimate = self._counts.refine(normalise(self._prior * self._for_label[context]), tag)
        else:
            what_the_word_adds = self._for_label[context] / self._for_label[tag, 0]
            estimate = normalise(self._prior * self[tag, 0] * what_the_word_adds)
            estimate = self._counts.refine(estimate, word)
        self[context] = ratio = estimate / self._prior
        return ratio


class Choice(dict[tuple[Context, Context], int]):
    """From the contexts before and after a word to its value. It remembers each answer."""

    def __init__(
        self, values: "LabelValues", prior: Floats, sides: Sequence[dict[Context, Floats]]
    ) -> None:
        self._values, self._prior, self._sides = values, prior, sides

    def __missing__(self, contexts: tuple[Context, Context]) -> int:
        scores = self._prior
        for side, context in zip(self._sides, contexts, strict=False):
            scores = scores * side[context]
        self._values.n_answers += 1
        self[contexts] = value = self._values.numbers[scores.argmax()]
        return value


class LabelValues:
    """For the words of one tag and POS, chooses among sets of features or rival lemmas."""

    def __init__(self, tables: ContextTables, labels: frozenset[int]) -> None:
        self._tables, self._labels = tables, labels
        self._n_labels = tables.by_side[0].shape[0]
        self._decided: dict[Counted, int | Choice] = {}  # most words have the counts of many others
        self._common: dict[int, Choice] = {}
        self.n_answers = 0
        self.numbers: list[int] = []  # of the values
        self._sides: list[_LabelSide] = []
        for counts in tables.by_side:
            _, cells = counts.cells(np.fromiter(labels, np.int64))
            values, contexts = np.divmod(counts.columns[cells], tables.n_contexts)
            numbers, columns = np.unique(values, return_inverse=True)
            self.numbers = numbers.tolist()
            if len(numbers) > 1:
                seen = _ContextCounts(contexts, columns, counts.values[cells], len(numbers))
                self._sides.append(_LabelSide(seen, by_tag_too=len(tables.by_side) > 1))

    def features_of(self, word: int) -> int | Choice:
        """The number of the word's features if they are certain, and else a `Choice`.

        A word may take any features that others with its labels have.
        """
        if not self._sides:
            return max(self.numbers, default=0)
        counts = self._counted(word)
        if counts not in self._decided:
            prior = witten_bell(self._as_row(counts), self._sides[0].overall, 1.0)
            if len(self._sides) > 1 and prior.max() > SURE:
                self._decided[counts] = self.numbers[prior.argmax()]
            elif sum(count for _, count in counts) >= OWN_CONTEXTS:
                return self._choice_for_common(word, prior)
            else:
                self._decided[counts] = Choice(self, prior, self._sides)
        return self._decided[counts]

    def lemmas_of(self, word: int) -> Choice | None:
        """None unless the word was seen with several lemmas."""
        counts = self._counted(word) if self._sides else ()
        if len(counts) < 2:
            return None
        return self._choice_for_common(word, normalise(self._as_row(counts)) + 1e-30)

    def _choice_for_common(self, word: int, prior: Floats) -> Choice:
        if word not in self._common:
            sides: list[_WordSide] = []
            for counts, for_label in zip(self._tables.by_word_and_side, self._sides, strict=False):
                cells = slice(counts.first[word], counts.first[word + 1])
                analyses, contexts = np.divmod(counts.columns[cells], self._tables.n_contexts)
                values, labels = np.divmod(analyses, self._n_labels)
                own = np.isin(labels, list(self._labels))
                columns = np.searchsorted(self.numbers, values[own])
                seen = _ContextCounts(contexts[own], columns, counts.values[cells][own], len(prior))
                sides.append(_WordSide(seen, prior, for_label))
            self._common[word] = Choice(self, prior, sides or self._sides)
        return self._common[word]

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
