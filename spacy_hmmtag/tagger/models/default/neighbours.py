"""What a word, taken as a label, says about its neighbours.

Let l be the word in some view, with label t, after label u and before label x, and n the word on
either side in some view. There are two kinds of term:

    tags     log P(u | l, t) / P(u | t)  and  log P(x | l, t) / P(x | t)
    pairs    log (1 + C(n, l, t) / (k P(t | l)))

Each is a constant of (l, t) plus a part that is zero unless the neighbour was seen there.
Where labels have a coarse part, u and x are coarse.
The constants join the candidate's own score, and the rest is its affinity for the neighbour.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....store import arrays
from ....store.arrays import Floats, Ints, Sparse, log, normalise, offsets, snap, sum_by, table
from ....store.counts import BOUNDARY
from ....store.hashtable import HashTable
from ...decode.lattice import Affinity
from ..statistics import UNLABELLED, Statistics
from ..words import Words
from .word_views import WORD, CountedView, View

BEFORE, AFTER = SIDES = 0, 1
MAX_NEIGHBOUR_LABELS = 256  # past this many, the rarest labels count as one
SUMMED_GRID = 2.0**16  # to which the scores are rounded where there are several terms of tags


class TermSettings(NamedTuple):
    """What one term relates, a word to its neighbour's label or to that word, and how strongly."""

    own: str  # the name of the word's view
    other: str | None  # and of the neighbour's, or None for its label
    weights: tuple[float, float]  # by side
    smoothing: float

    def name(self, side: int) -> str:
        own = "" if self.own == WORD else f", by {self.own}"
        return f"{('previous', 'next')[side]} {self.other or 'tag'}{own}"


class TagTerm(NamedTuple):
    """An estimated term of tags. A row is an (l, t) that was seen, as numbered by its `View`."""

    settings: TermSettings
    bounds: Ints  # [rows, 2], int32: each row's first and last cell in the affinity's `by_label`
    constants: Floats  # [rows, sides]


class PairTerm(NamedTuple):
    """An estimated term of pairs. Its scores are in the affinity's `by_word`.

    Row r's score for neighbour n has the key `first_key + r x width + 2 n + side`.
    """

    settings: TermSettings
    first_key: int
    width: int

    def keys(self, rows: Ints) -> Ints:
        """The first key of each row. Row 0 gets the key 0, from which no score is found."""
        return (self.first_key + rows * self.width) * (rows > 0)


class CandidateFields(NamedTuple):
    """Some candidates' constants by name, and the fields of `Candidates` that `Affinity` reads."""

    constants: dict[str, Floats]
    word_columns: Ints
    label_rows: Ints
    word_rows: Ints


@dataclass(frozen=True)
class Neighbours:
    """All the estimated terms, and the `Affinity` that holds their scores for the decoders."""

    views: dict[str, View]
    tags: list[TagTerm]
    pairs: list[PairTerm]
    affinity: Affinity

    @classmethod
    def estimate(
        cls, statistics: Statistics, counted: Words, terms: list[TermSettings]
    ) -> "Neighbours":
        counts = NeighbourCounts(statistics, counted, terms)
        tags, by_label = counts.tag_terms([term for term in terms if not term.other])
        pairs, by_word = counts.pair_terms([term for term in terms if term.other])
        views = {name: each.view for name, each in counts.views.items()}
        return cls(views, tags, pairs, Affinity(by_label, 2 * counts.label_kinds, by_word))

    def place(self, words: Words, owners: Ints, labels: Ints) -> CandidateFields:
        """Look up some candidates in each term. Candidate i is word `owners[i]` as `labels[i]`."""
        n_labels = len(self.affinity.label_columns)
        ids = {name: view.ids(words) for name, view in self.views.items()}
        rows = {n: view.rows(ids[n][owners], labels, n_labels) for n, view in self.views.items()}

        constants = {
            term.settings.name(side): term.constants[rows[term.settings.own], side]
            for term in self.tags
            for side in SIDES
        }
        # Each list has an array for each term.
        label_rows = [term.bounds.take(rows[term.settings.own], axis=0) for term in self.tags]
        word_rows = [term.keys(rows[term.settings.own]) for term in self.pairs]
        word_columns = [2 * ids[str(term.settings.other)] for term in self.pairs]
        return CandidateFields(
            constants,
            _as_columns(word_columns, len(words.texts)),
            np.stack(label_rows, axis=1),
            _as_columns(word_rows, len(labels)),
        )


def _as_columns(arrays: list[Ints], length: int) -> Ints:
    """[length, arrays]. Unlike `np.column_stack`, it allows there to be no arrays."""
    return np.array(arrays, np.int64).reshape(len(arrays), length).T


class NeighbourCounts:
    """Counts what the terms are estimated from, and what an explanation shows."""

    def __init__(self, statistics: Statistics, counted: Words, terms: list[TermSettings]) -> None:
        self._statistics = statistics
        self.label_kinds = _label_kinds(statistics)  # [labels], the labels as neighbours
        names = dict.fromkeys(name for term in terms for name in (term.own, term.other) if name)
        self.views = {name: CountedView.of(name, statistics, counted) for name in names}

    def count(self, term: TermSettings, side: int) -> Sparse:
        """How often each (l, t) had each neighbour on one side.

        The shape is [rows of the word's view, kinds of label or numbers in the neighbour's view].
        """
        statistics, own = self._statistics, self.views[term.own]
        # In each counted pair, one word is the neighbour and the other is (l, t).
        other_words, other_labels = statistics.pairs[2 * side : 2 * side + 2]
        rows = own.cell_rows.take(statistics.pair_cells[1 - side])
        if term.other:
            others = self.views[term.other].word_ids.take(other_words)
            is_counted = others != BOUNDARY
        else:
            others = self.label_kinds.take(other_labels)
            is_counted = other_labels != UNLABELLED
        at = np.flatnonzero(is_counted & (rows > 0))
        shape = len(own.labels.values) + 1, self._n_others(term)
        return Sparse.of(rows.take(at), others.take(at), statistics.pair_counts.take(at), shape)

    def _n_others(self, term: TermSettings) -> int:
        """How many different neighbours a term tells apart."""
        if term.other:
            return self.views[term.other].labels.shape[0]
        return int(self.label_kinds.max()) + 1

    def tag_terms(self, settings: list[TermSettings]) -> tuple[list[TagTerm], Floats]:
        """The terms, and the affinity's `by_label`, in which they lie one after another.

        A neighbour of kind n has column 2 n + side, and a zero follows a row's last score.
        So a row that was seen with kind 0 after it and with kind 1 before it has four cells:

            column    0          1          2          3
            holds     0          its score  its score  the closing 0
            for       0 before   0 after    1 before   all the rest
        """
        terms, tables = [], [np.zeros(1, np.float32)]
        for term in settings:
            seen = [self.count(term, side) for side in SIDES]
            columns = [2 * seen[side].columns + side for side in SIDES]
            lengths = np.ones(seen[BEFORE].shape[0], np.int64)  # [rows]
            for side in SIDES:
                np.maximum.at(lengths, seen[side].rows, columns[side] + 2)
            first = offsets(lengths)[:-1]

            cells = np.zeros(lengths.sum(), np.float32)
            constants = np.zeros((len(lengths), len(SIDES)))
            for side in SIDES:
                scores, constants[:, side] = self._tag_scores(term, side, seen[side])
                if len(settings) > 1:
                    scores = np.rint(scores * SUMMED_GRID) / SUMMED_GRID
                cells[first[seen[side].rows] + columns[side]] = snap(scores)

            n_earlier_cells = sum(map(len, tables))
            bounds = np.column_stack([first, first + lengths - 1]) + n_earlier_cells
            terms.append(TagTerm(term, bounds.astype(np.int32), constants))
            tables.append(cells)
        return terms, np.concatenate(tables)

    def pair_terms(self, settings: list[TermSettings]) -> tuple[list[PairTerm], HashTable]:
        """The terms, and the affinity's `by_word`, in which each has a range of keys."""
        widths = [len(SIDES) * self._n_others(term) for term in settings]
        first_key = max(widths, default=0)  # the keys below are those of row 0, for every term
        terms, keys, scores = [], [np.zeros(0, np.int64)], [np.zeros(0, np.float32)]
        for term, width in zip(settings, widths, strict=True):
            for side in SIDES:
                seen = self.count(term, side)
                keys.append(first_key + seen.rows * width + 2 * seen.columns + side)
                scores.append(snap(self._pair_scores(term, side, seen)).astype(np.float32))
            terms.append(PairTerm(term, first_key, width))
            first_key += seen.shape[0] * width
        return terms, HashTable.of(np.concatenate(keys), np.concatenate(scores))

    def _tag_scores(self, term: TermSettings, side: int, seen: Sparse) -> tuple[Floats, Floats]:
        """Witten-Bell's log P(u | l, t) / P(u | t), as a part for each cell and for each row."""
        labels = self.views[term.own].labels.columns[seen.rows - 1]  # [cells], t
        shape = self._statistics.n_labels, seen.n_columns
        label_counts = table(labels, seen.columns, seen.values, shape)  # C(t, u)
        given_label = arrays.witten_bell(label_counts, normalise(label_counts.sum(axis=0)), 1.0)
        # The ratio is (1 + C(u, l, t) / (k P(u | t))) x k / (C(l, t) + k).
        k = term.smoothing * np.maximum(seen.sizes, 1)
        by_cell = np.log1p(seen.values / (k[seen.rows] * given_label[labels, seen.columns]))
        by_row = log(k / (seen.totals + k))
        return term.weights[side] * by_cell, term.weights[side] * by_row

    def _pair_scores(self, term: TermSettings, side: int, seen: Sparse) -> Floats:
        """The weighted log (1 + C(n, l, t) / (k P(t | l))) of each cell."""
        tagged = self.views[term.own].labels
        shares = tagged.values / tagged.totals[tagged.rows]  # P(t | l)
        return term.weights[side] * np.log1p(seen.values / (term.smoothing * shares[seen.rows - 1]))


def _label_kinds(statistics: Statistics) -> Ints:
    """Number the groups of labels from the commonest, with the boundary first."""
    counts = sum_by(statistics.groups, statistics.label_counts, statistics.n_groups)
    counts[BOUNDARY] = np.inf
    ranks = np.argsort(-counts, kind="stable").argsort()
    return np.minimum(ranks, MAX_NEIGHBOUR_LABELS - 1)[statistics.groups]
