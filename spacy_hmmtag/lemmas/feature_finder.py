"""The features of the words that have one tag and POS."""

import numpy as np

from ..arrays import Ints, log, normalise, put, table
from ..models.smoothing import witten_bell
from ..text.typography import without_typography
from .tables import FormTables


class Choices:
    """Rows of the features that a word takes in each context, end to end. The first has none."""

    def __init__(self, n_contexts: int) -> None:
        self.morphs: Ints = np.zeros(n_contexts, np.int32)
        self._length = n_contexts

    def add(self, row: Ints) -> int:
        """Return where it starts."""
        self.morphs = put(self.morphs, self._length, row)
        self._length += len(row)
        return self._length - len(row)


class FeatureFinder:
    """From a word to its row of `choices`: the features that it takes in each context.

    They are those with the highest P(m | word) P(m | context) / P(m), all given the label.
    """

    def __init__(self, tables: FormTables, tag: str, pos: str, choices: Choices) -> None:
        self._choices = choices
        self._tables, self._n_labels = tables.features, len(tables.tags)
        by_label, n_contexts = tables.features.by_label, len(tables.features.contexts) + 1
        self._unknown = tables.features.lowers.unknown
        self._labels = tables.agreeing(tag, pos, by_label)
        _, cells = by_label.cells(np.fromiter(self._labels, np.int64))
        morphs, contexts = np.divmod(by_label.columns[cells], n_contexts)
        self._morphs, columns = np.unique(morphs, return_inverse=True)
        self._decided: dict[tuple[tuple[int, float], ...], int] = {}  # by a word's counts
        if len(self._morphs) < 2:
            self._decided[()] = choices.add(np.full(n_contexts, morphs.max(initial=0)))
            return
        seen = table(contexts, columns, by_label.values[cells], (n_contexts, len(self._morphs)))
        overall = normalise(seen.sum(axis=0))
        self._shares = list(zip(self._morphs.tolist(), overall.tolist(), strict=True))
        self._by_context = log(witten_bell(seen, overall, 1.0) / overall)

    def find(self, word: str) -> int:
        counts = self._count(word) if len(self._morphs) > 1 else ()
        if counts not in self._decided:  # most words have the counts of many others
            self._decided[counts] = self._decide(counts)
        return self._decided[counts]

    def _count(self, word: str) -> tuple[tuple[int, float], ...]:
        row = self._tables.lowers.id(without_typography(word).lower())
        if row == self._unknown:
            return ()
        counts: dict[int, float] = {}
        for column, count in self._tables.by_word.row(row):
            morph, label = divmod(column, self._n_labels)
            if label in self._labels:
                counts[morph] = counts.get(morph, 0) + count
        return tuple(counts.items())

    def _decide(self, counts: tuple[tuple[int, float], ...]) -> int:
        # Witten-Bell, in plain Python: for so few numbers, numpy's calls would cost more.
        own, k = dict(counts), max(len(counts), 1)
        total = sum(own.values()) + k
        estimate = [(k * share + own.get(morph, 0)) / total for morph, share in self._shares]
        scores = np.log(estimate) + self._by_context
        return self._choices.add(self._morphs[scores.argmax(axis=1)])
