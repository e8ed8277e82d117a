"""What a word, taken as a label, says about its neighbours.

Let l be the word in some view, with label t, after label u and before label x, and n the word on
either side in some view. There are two kinds of term:

    tags     log P(u | l, t) / P(u | t)  and  log P(x | l, t) / P(x | t)
    pairs    log (1 + C(n, l, t) / (k P(t | l)))

Each is a constant of (l, t) plus a part that is zero unless the neighbour was seen there.
Where labels have a coarse part, u and x are coarse.
The constants join the candidate's own score, and the rest is its affinity for the neighbour.
"""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Ints, Sparse, log, normalise, snap, sum_by, table
from ...arrays.hashtable import HashTable
from ...counts import BOUNDARY
from ..smoothing import witten_bell
from ..statistics import UNLABELLED, Statistics
from .views import View
from .words import Words

BEFORE, AFTER = SIDES = 0, 1
# The decoder holds a dense row of labels for each candidate, so past this many the rarest
# labels count as one.
MAX_NEIGHBOUR_LABELS = 256
SUMMED_GRID = 2.0**16


class TermSettings(NamedTuple):
    """A term's settings."""

    own: View
    other: View | None  # None for the neighbour's label
    weights: tuple[float, float]  # by side
    smoothing: float


class Estimated(NamedTuple):
    """One side of a term."""

    counts: Sparse  # [rows of the word's view, kinds of label or the neighbour's numbers]
    scores: Sparse  # laid out as `counts`, in float32 on the grid
    constants: Floats  # [rows]


class TermRows(NamedTuple):
    """Where some candidates are in the terms' tables."""

    tags: list[Ints]  # for each term of tags, [candidates]
    pairs: Ints  # [candidates, terms of pairs], as in Affinity
    columns: Ints  # [words, terms of pairs], as in Affinity


class Neighbours:
    def __init__(
        self, statistics: Statistics, tags: list[TermSettings], pairs: list[TermSettings]
    ) -> None:
        self._statistics, self.tags, self.pairs = statistics, tags, pairs
        self.label_kinds = _label_kinds(statistics)  # [labels], the labels as neighbours
        self._n_kinds = int(self.label_kinds.max()) + 1
        self.label_width = len(SIDES) * self._n_kinds
        self.by_tag = [[self._tags(term, side) for side in SIDES] for term in tags]

        # All terms of pairs share a table, in which each has a range of keys.
        self._widths = [len(SIDES) * term.other.size for term in pairs if term.other]
        self._first_keys = [0]
        keys, scores = [np.zeros(0, np.int64)], [np.zeros(0, np.float32)]
        for term, width in zip(pairs, self._widths, strict=True):
            for side in SIDES:
                seen = self._pairs(term, side).scores
                keys.append(self._first_keys[-1] + seen.rows * width + 2 * seen.columns + side)
                scores.append(seen.values)
            self._first_keys.append(self._first_keys[-1] + seen.shape[0] * width)
        self.by_word = HashTable.of(np.concatenate(keys), np.concatenate(scores))
        # The counts are large, and kept only once an explanation has asked for them.
        self.pair_counts = cache(lambda n, side: self._pairs(pairs[n], side).counts)

    def rows(self, words: Words, owners: Ints, labels: Ints) -> TermRows:
        """For candidates with these labels, of these of the words."""
        views = {view for term in self.tags + self.pairs for view in term[:2] if view}
        ids = {view: view.ids(words) for view in views}
        owns = {term.own for term in self.tags + self.pairs}
        rows = {view: view.rows(ids[view][owners], labels) for view in owns}
        pairs = np.empty((len(labels), len(self.pairs)), np.int64)
        columns = np.empty((len(words.texts), len(self.pairs)), np.int64)
        for i, term in enumerate(self.pairs):
            pairs[:, i] = self._first_keys[i] + rows[term.own] * self._widths[i]
            columns[:, i] = 2 * ids[term.other or term.own]
        return TermRows([rows[term.own] for term in self.tags], pairs, columns)

    def constants(self, rows: TermRows) -> dict[str, Floats]:
        return {
            self.name(term, side): sides[side].constants[own]
            for term, sides, own in zip(self.tags, self.by_tag, rows.tags, strict=True)
            for side in SIDES
        }

    def add_by_label(self, term: int, rows: Ints, to: Floats) -> None:
        """Add a term's scores to a dense [rows, kinds of label x sides]."""
        for side, (_, scores, _) in enumerate(self.by_tag[term]):
            places, cells = scores.cells(rows)
            at = places * self.label_width + 2 * scores.columns[cells] + side
            to.put(at, to.take(at) + scores.values[cells])

    @staticmethod
    def name(term: TermSettings, side: int) -> str:
        other = term.other.name if term.other else "tag"
        own = "" if term.own.name == "word" else f", by {term.own.name}"
        return f"{('previous', 'next')[side]} {other}{own}"

    def _count(self, view: View, side: int, others: Ints, use: Bools, n_others: int) -> Sparse:
        """Over some rows of the counted pairs, how often each of the view's rows meets `others`."""
        rows = view.rows_of_pairs(1 - side)
        at, shape = np.flatnonzero(use & (rows > 0)), (len(view.labels.rows) + 1, n_others)
        return Sparse.of(
            rows.take(at), others.take(at), self._statistics.pair_counts.take(at), shape
        )

    def _tags(self, term: TermSettings, side: int) -> Estimated:
        """Witten-Bell's log P(u | l, t) / P(u | t): a constant a row, and the rest a cell."""
        others, weight = self._statistics.pairs[2 * side + 1], term.weights[side]
        kinds = self.label_kinds.take(others)
        seen = self._count(term.own, side, kinds, others != UNLABELLED, self._n_kinds)
        labels = term.own.labels.columns[seen.rows - 1]
        shape = self._statistics.n_labels, self._n_kinds
        by_label = table(labels, seen.columns, seen.values, shape)
        by_label = witten_bell(by_label, normalise(by_label.sum(axis=0)), 1.0)
        k = term.smoothing * np.maximum(seen.sizes, 1)
        rest = np.log1p(seen.values / (k[seen.rows] * by_label[labels, seen.columns]))
        rest *= weight
        if len(self.tags) > 1:  # their sum is held as a float32, and must be exact
            rest = np.rint(rest * SUMMED_GRID) / SUMMED_GRID
        return _estimated(seen, rest, weight * log(k / (seen.totals + k)))

    def _pairs(self, term: TermSettings, side: int) -> Estimated:
        assert term.other is not None
        others, tagged = term.other.known.take(self._statistics.pairs[2 * side]), term.own.labels
        seen = self._count(term.own, side, others, others != BOUNDARY, term.other.size)
        shares = tagged.values / tagged.totals[tagged.rows]
        scores = np.log1p(seen.values / (term.smoothing * shares[seen.rows - 1]))
        return _estimated(seen, term.weights[side] * scores, np.zeros(0))


def _estimated(counts: Sparse, scores: Floats, constants: Floats) -> Estimated:
    return Estimated(counts, replace(counts, values=snap(scores).astype(np.float32)), constants)


def _label_kinds(statistics: Statistics) -> Ints:
    """Number the groups of labels from the commonest, with the boundary first."""
    counts = sum_by(statistics.groups, statistics.label_counts, statistics.n_groups)
    counts[BOUNDARY] = np.inf
    ranks = np.argsort(-counts, kind="stable").argsort()
    return np.minimum(ranks, MAX_NEIGHBOUR_LABELS - 1)[statistics.groups]
