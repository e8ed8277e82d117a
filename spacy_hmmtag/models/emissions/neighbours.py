"""What a word, taken as a label, says about its neighbours. Words are lower-cased here.

The terms for word l with label t, after label u and before label x, between words n:

    previous tag    log P(u | l, t) / P(u | t)
    next tag        log P(x | l, t) / P(x | t)
    word pairs      log (1 + C(n, l, t) / (k P(t | l)))

Each is a constant of (l, t) plus a part that is zero unless the neighbour was seen there.
Where labels have a coarse part, u and x are coarse.
The constants join the candidate's own score, and the rest is its affinity for the neighbour.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Sparse, log, normalise, snap, sum_by, table
from ...arrays.hashtable import HashTable
from ...counts import BOUNDARY
from ..smoothing import witten_bell
from ..statistics import UNLABELLED, Statistics

BEFORE, AFTER = SIDES = 0, 1
# The decoder holds a dense row of labels for each candidate, so past this many the rarest
# labels count as one.
MAX_NEIGHBOUR_LABELS = 256


class Term(NamedTuple):
    weight: float
    smoothing: float


class Neighbours:
    """Each (l, t) that was seen has a row, counting from 1. Row 0 is empty."""

    def __init__(self, statistics: Statistics, tags: Term, pairs: Term) -> None:
        self._statistics = statistics
        tagged, n_words = statistics.lower_labels, len(statistics.lowers)
        self.n_rows = n_rows = len(tagged.rows) + 1
        numbers = np.arange(1, n_rows, dtype=np.int32)
        self._rows = HashTable.of(self._cells(tagged.rows, tagged.columns), numbers)
        self.label_kinds = _label_kinds(statistics)  # [labels], the labels as neighbours
        n_kinds = int(self.label_kinds.max()) + 1
        self.label_width, self.word_width = 2 * n_kinds, 2 * n_words

        self.constants = np.zeros((len(SIDES), n_rows))
        self.label_counts: list[Sparse] = []  # for each side, [rows, kinds of label]
        self.word_counts: list[Sparse] = []  # for each side, [rows, lower-cased words]
        self._label_scores: list[Sparse] = []  # laid out as `label_counts`
        keys, scores = [], []
        words, labels = statistics.lower_ids[statistics.pairs[[0, 2]]], statistics.pairs[[1, 3]]
        for side in SIDES:
            rows = self.rows(words[1 - side], labels[1 - side].clip(0))

            use = np.flatnonzero((rows > 0) & (labels[side] != UNLABELLED))
            kinds = self.label_kinds[labels[side, use]]
            seen = Sparse.of(rows[use], kinds, statistics.pair_counts[use], (n_rows, n_kinds))
            self.label_counts.append(seen)
            self.constants[side], rest = self._tag_scores(seen, tags)
            self._label_scores.append(replace(seen, values=snap(rest).astype(np.float32)))

            use = np.flatnonzero((rows > 0) & (words[side] != BOUNDARY))
            counts = statistics.pair_counts[use]
            seen = Sparse.of(rows[use], words[side, use], counts, (n_rows, n_words))
            self.word_counts.append(seen)
            keys.append(seen.rows * self.word_width + 2 * seen.columns + side)
            scores.append(snap(self._pair_scores(seen, pairs)).astype(np.float32))
        self.by_word = HashTable.of(np.concatenate(keys), np.concatenate(scores))

    def by_label(self, rows: Ints) -> Floats:
        """[rows, kinds of label, sides]."""
        result = np.zeros((len(rows), self.label_width // 2, len(SIDES)), np.float32)
        for side, scores in enumerate(self._label_scores):
            places, cells = scores.cells(rows)
            result[places, scores.columns[cells], side] = scores.values[cells]
        return result

    def _tag_scores(self, seen: Sparse, term: Term) -> tuple[Floats, Floats]:
        """Witten-Bell's log P(u | l, t) / P(u | t): a constant a row, and the rest a cell."""
        labels = self._statistics.lower_labels.columns[seen.rows - 1]
        shape = self._statistics.n_labels, seen.shape[1]
        by_label = table(labels, seen.columns, seen.values, shape)
        by_label = witten_bell(by_label, normalise(by_label.sum(axis=0)), 1.0)
        k = term.smoothing * np.maximum(seen.sizes, 1)
        rest = np.log1p(seen.values / (k[seen.rows] * by_label[labels, seen.columns]))
        return term.weight * log(k / (seen.totals + k)), term.weight * rest

    def _pair_scores(self, seen: Sparse, term: Term) -> Floats:
        tagged = self._statistics.lower_labels
        shares = tagged.values / tagged.totals[tagged.rows]
        return term.weight * np.log1p(seen.values / (term.smoothing * shares[seen.rows - 1]))

    def _cells(self, lower_ids: Ints, labels: Ints) -> Ints:
        return lower_ids * self._statistics.n_labels + labels

    def rows(self, lower_ids: Ints, labels: Ints) -> Ints:
        return self._rows.get(self._cells(lower_ids, labels)).astype(np.int64)


def _label_kinds(statistics: Statistics) -> Ints:
    """Number the groups of labels from the commonest, with the boundary first."""
    counts = sum_by(statistics.groups, statistics.label_counts, statistics.n_groups)
    counts[BOUNDARY] = np.inf
    ranks = np.argsort(-counts, kind="stable").argsort()
    return np.minimum(ranks, MAX_NEIGHBOUR_LABELS - 1)[statistics.groups]
