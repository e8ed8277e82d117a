"""Choosing a word's features, or one of its lemmas, by its neighbours.

The choice is the value v with the highest

    P(v | word) x P(v | context before) / P(v) x P(v | context after) / P(v),

all given the word's tag and POS. A neighbour as a context is smoothed towards its tag. A common
word, such as "who", refines each side's estimate by its own counts in that context.

`kernel/choices.pxi` has a compiled twin of `LabelValues`.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..store.arrays import Floats, Ints, normalise, table
from ..tagger.models.smoothing import witten_bell
from .context_tables import EVERY, OWN_CONTEXTS, ContextTables

Context = tuple[int, int]  # a neighbour's tag, and its word or 0
Counted = tuple[tuple[int, float], ...]  # a word's values, each with its count

SURE = 0.99  # a word with this probability for one value takes it in any context
SMOOTHING = 2.0


class _ContextCounts:
    """How often each value was seen in each context of one side."""

    def __init__(self, contexts: Ints, columns: Ints, counts: Floats, n_values: int) -> None:
        self.contexts, rows = np.unique(contexts, return_inverse=True)
        self.counts = table(rows, columns, counts, (len(self.contexts), n_values))

    @cached_property
    def _rows(self) -> dict[int, tuple[int, int, float]]:
        """By a context, its row, how many values it had, and its total."""
        n_values, totals = np.count_nonzero(self.counts, axis=1), self.counts.sum(axis=1)
        rows = zip(range(len(totals)), n_values.tolist(), totals.tolist(), strict=True)
        return dict(zip(self.contexts.tolist(), rows, strict=True))

    def refine(self, estimate: Floats, context: int, strength: float = SMOOTHING) -> Floats:
        """`witten_bell` with the counts of a context, if it has any."""
        if context == EVERY or context not in self._rows:
            return estimate
        row, n_values, total = self._rows[context]
        k = strength * n_values
        return (k * estimate + self.counts[row]) / (total + k)


class _LabelSide(dict[Context, Floats]):
    """From a context on one side to P(v | context) / P(v), over all words with a label.

    With `by_tag_too`, a neighbouring word's estimate is smoothed towards that of its tag.
    """

    def __init__(self, seen: _ContextCounts, overall: Floats, by_tag_too: bool) -> None:
        self.seen, self.overall, self._by_tag_too = seen, overall, by_tag_too

    def __missing__(self, context: Context) -> Floats:
        tag, word = context
        if self._by_tag_too:
            estimate = self.seen.refine(self.seen.refine(self.overall, tag, 1.0), word)
        else:
            estimate = self.seen.refine(self.overall, word or tag, 1.0)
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
        self, numbers: list[int], prior: Floats, sides: Sequence[dict[Context, Floats]]
    ) -> None:
        self._numbers, self._prior, self._sides = numbers, prior, sides

    def __missing__(self, contexts: tuple[Context, Context]) -> int:
        scores = self._prior
        for side, context in zip(self._sides, contexts, strict=False):
            scores = scores * side[context]
        self[contexts] = value = self._numbers[scores.argmax()]
        return value


class LabelValues:
    """For the words of one tag and POS, chooses among sets of features or rival lemmas."""

    def __init__(self, tables: ContextTables, labels: frozenset[int]) -> None:
        self.tables, self.labels = tables, labels
        self._n_labels = tables.by_side[0].shape[0]
        self._decided: dict[Counted, int | Choice] = {}  # most words have the counts of many others
        self._common: dict[int, Choice] = {}
        self.numbers: list[int] = []  # of the values
        self.sides: list[_LabelSide] = []
        for counts in tables.by_side:
            _, cells = counts.cells(np.fromiter(labels, np.int64))
            values, contexts = np.divmod(counts.columns[cells], tables.n_contexts)
            numbers, columns = np.unique(values, return_inverse=True)
            self.numbers = numbers.tolist()
            if len(numbers) > 1:
                seen = _ContextCounts(contexts, columns, counts.values[cells], len(numbers))
                overall = normalise(seen.counts[EVERY])  # that context sorts first
                self.sides.append(_LabelSide(seen, overall, by_tag_too=len(tables.by_side) > 1))

    def features_of(self, word: int) -> int | Choice:
        """The number of the word's features if they are certain, and else a `Choice`.

        A word may take any features that others with its labels have.
        """
        if not self.sides:
            return max(self.numbers, default=0)
        counts = self._counted(word)
        if counts not in self._decided:
            prior = witten_bell(self._as_row(counts), self.sides[0].overall, 1.0)
            if len(self.sides) > 1 and prior.max() > SURE:
                self._decided[counts] = self.numbers[prior.argmax()]
            elif sum(count for _, count in counts) >= OWN_CONTEXTS:
                return self._choice_for_common(word, prior)
            else:
                self._decided[counts] = self._choice(prior, [])
        return self._decided[counts]

    def lemmas_of(self, word: int) -> Choice | None:
        """None unless the word was seen with several lemmas."""
        counts = self._counted(word) if self.sides else ()
        if len(counts) < 2:
            return None
        return self._choice_for_common(word, normalise(self._as_row(counts)) + 1e-30)

    def _choice_for_common(self, word: int, prior: Floats) -> Choice:
        if word not in self._common:
            is_own = np.zeros(self._n_labels, bool)
            is_own[list(self.labels)] = True
            by_side = []
            for counts in self.tables.by_word_and_side:
                cells = slice(counts.first[word], counts.first[word + 1])
                analyses, contexts = np.divmod(counts.columns[cells], self.tables.n_contexts)
                values, labels = np.divmod(analyses, self._n_labels)
                own = is_own[labels]
                columns = np.searchsorted(self.numbers, values[own])
                seen = _ContextCounts(contexts[own], columns, counts.values[cells][own], len(prior))
                by_side.append(seen)
            self._common[word] = self._choice(prior, by_side)
        return self._common[word]

    def _choice(self, prior: Floats, word_counts: list[_ContextCounts]) -> Choice:
        """`word_counts` has a common word's own counts on each side, or else nothing."""
        sides = zip(word_counts, self.sides, strict=False)
        refined = [_WordSide(counts, prior, for_label) for counts, for_label in sides]
        return Choice(self.numbers, prior, refined or self.sides)

    def _counted(self, word: int) -> Counted:
        counts: dict[int, float] = {}
        for column, count in self.tables.by_word.row(word):
            value, label = divmod(column, self._n_labels)
            if label in self.labels:
                counts[value] = counts.get(value, 0) + count
        return tuple(counts.items())

    def _as_row(self, counts: Counted) -> Floats:
        own = dict(counts)
        return np.array([own.get(number, 0.0) for number in self.numbers])
