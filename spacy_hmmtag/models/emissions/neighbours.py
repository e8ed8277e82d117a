"""What a word, taken as a label, says about its neighbours. Words are lower-cased here.

The terms for word l with label t, after label u and before label x, between words n:

    previous tag    log P(u | l, t) / P(u | t)
    next tag        log P(x | l, t) / P(x | t)
    word pairs      log (1 + C(n, l, t) / (k P(t | l)))

Each is a constant of (l, t) plus a part that is zero unless the neighbour was seen there.
Where labels have a coarse part, u and x are coarse.
The constants join the candidate's own score, and the rest is one sparse table.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Sparse, log, normalise, snap, table
from ...counts import BOUNDARY
from ...decode.lattice import Affinity
from ...hashtable import HashTable
from ..smoothing import witten_bell
from ..statistics import UNLABELLED, Statistics

BEFORE, AFTER = SIDES = 0, 1


class Term(NamedTuple):
    weight: float
    smoothing: float


class Neighbours:
    """Each (l, t) that was seen has a row, counting from 1. Row 0 is empty."""

    def __init__(self, statistics: Statistics, tags: Term, pairs: Term) -> None:
        self._statistics = statistics
        lexicon, n_groups = statistics.lower_lexicon, statistics.n_groups
        n_rows = len(lexicon.rows) + 1
        self._rows = HashTable.of(self._cells(lexicon.rows, lexicon.columns), np.arange(1, n_rows))
        # A row has two columns for each group of labels, and then two for each word.
        self.first_word = 2 * n_groups
        self.width = self.first_word + 2 * len(statistics.lowers)

        self.constants = np.zeros((len(SIDES), n_rows))
        self.label_counts: list[Sparse] = []  # for each side, [rows, groups]
        self.word_counts: list[Sparse] = []  # for each side, [rows, lower-cased words]
        keys, scores = [], []
        words, labels = statistics.lower_ids[statistics.pairs[[0, 2]]], statistics.pairs[[1, 3]]
        for side in SIDES:
            rows = self.rows(words[1 - side], labels[1 - side].clip(0))

            use = np.flatnonzero((rows > 0) & (labels[side] != UNLABELLED))
            groups = statistics.groups[labels[side, use]]
            seen = Sparse.of(rows[use], groups, statistics.pair_counts[use], (n_rows, n_groups))
            self.label_counts.append(seen)
            self.constants[side], seen_scores = self._tag_scores(seen, tags)
            keys.append(seen.rows * self.width + 2 * seen.columns + side)
            scores.append(seen_scores)

            use = np.flatnonzero((rows > 0) & (words[side] != BOUNDARY))
            shape = n_rows, len(statistics.lowers)
            seen = Sparse.of(rows[use], words[side, use], statistics.pair_counts[use], shape)
            self.word_counts.append(seen)
            keys.append(seen.rows * self.width + self.word_columns(seen.columns) + side)
            scores.append(self._pair_scores(seen, pairs))
        sparse = HashTable.of(np.concatenate(keys), snap(np.concatenate(scores)))
        self.affinity = Affinity(sparse, 2 * statistics.groups)

    def _tag_scores(self, seen: Sparse, term: Term) -> tuple[Floats, Floats]:
        """Witten-Bell's log P(u | l, t) / P(u | t): a constant a row, and the rest a cell."""
        labels = self._statistics.lower_lexicon.columns[seen.rows - 1]
        shape = self._statistics.n_labels, seen.shape[1]
        by_label = table(labels, seen.columns, seen.values, shape)
        by_label = witten_bell(by_label, normalise(by_label.sum(axis=0)), 1.0)
        k = term.smoothing * np.maximum(seen.sizes, 1)
        rest = np.log1p(seen.values / (k[seen.rows] * by_label[labels, seen.columns]))
        return term.weight * log(k / (seen.totals + k)), term.weight * rest

    def _pair_scores(self, seen: Sparse, term: Term) -> Floats:
        lexicon = self._statistics.lower_lexicon
        shares = lexicon.values / lexicon.totals[lexicon.rows]
        return term.weight * np.log1p(seen.values / (term.smoothing * shares[seen.rows - 1]))

    def _cells(self, lower_ids: Ints, labels: Ints) -> Ints:
        return lower_ids * self._statistics.n_labels + labels

    def rows(self, lower_ids: Ints, labels: Ints) -> Ints:
        return self._rows.get(self._cells(lower_ids, labels))

    def word_columns(self, lower_ids: Ints) -> Ints:
        return self.first_word + 2 * lower_ids
