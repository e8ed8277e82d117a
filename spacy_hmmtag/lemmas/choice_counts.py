"""Counts of a word's features, or of its lemma, by the words on each side of it.

A *context* is what a neighbour is taken for: its tag and, if it is common enough, also itself.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..store.arrays import Bools, Ints, Sparse, arange, sum_by
from ..store.counts import Counts
from ..store.lookups import SparseRows
from ..store.strings import StringTable, Vocabulary

EVERY = 0  # the context under which every word is counted too
BOUNDARY_CONTEXT = 1
COMMON_WORD = 3  # a neighbour that was seen this often is a context of its own
LEAST_RIVAL = 5  # times that a word must have had a lemma, for its neighbours to choose that one
OWN_CONTEXTS = 50  # a word that was seen this often has counts of its own for each context
# In a model from before format version 3, only words of these POS are.
TELLING_POS = ("PRON", "AUX")


class Attribute:
    """One attribute of the counted labels. Value 0 is "", which the boundary has."""

    def __init__(self, counts: Counts, attr: str) -> None:
        place = counts.attrs.index(attr) if attr in counts.attrs else None
        values = [label[place] if label and place is not None else "" for label in counts.labels]
        self.values = Vocabulary(list(dict.fromkeys(values)))
        self.ids = self.values.ids(values)  # [counted labels]


class NeighbourContexts:
    """The contexts of both words of each counted pair."""

    def __init__(self, counts: Counts, previous_only: bool) -> None:
        self.counts, self.previous_only = counts, previous_only
        self.lower_texts = list(map(str.lower, counts.words))
        self.lowers = StringTable.of(list(dict.fromkeys(self.lower_texts)))
        self.lower_ids = self.lowers.ids(self.lower_texts)  # [words]
        tag, self._pos = Attribute(counts, "tag"), Attribute(counts, "pos")
        self._column = tag if tag.ids.any() else self._pos
        words, labels = counts.pairs.columns[2:]
        self._seen = sum_by(self.lower_ids[words], counts.pairs.counts, len(self.lowers))
        telling = np.unique(self.lower_ids[words[self._tells(words, labels)]])
        self.tags = [" ", *self._column.values.strings]  # the first is for EVERY, and is no tag
        self.context_of = np.zeros(len(self.lowers), np.int64)  # [lowers]: a word's own, or 0
        self.context_of[telling] = len(self.tags) + arange(len(telling))
        self.n_contexts = len(self.tags) + len(telling) + 1  # the last is for an unseen tag

    def _tells(self, words: Ints, labels: Ints) -> Bools:
        if self.previous_only:
            return np.isin(self._pos.ids, self._pos.values.ids(TELLING_POS))[labels]
        return (self._seen[self.lower_ids[words]] >= COMMON_WORD) & (words > 0)

    def contexts(self, side: int) -> tuple[Ints, Ints]:
        """Rows of the pairs, and a context of their first (0) or their second (1) word."""
        words, labels = self.counts.pairs.columns[2 * side : 2 * side + 2]
        rows, tells = arange(len(words)), self._tells(words, labels)
        by_tag = rows[~tells] if self.previous_only else rows
        of_tags = 1 + self._column.ids[labels[by_tag]]
        of_words = self.context_of[self.lower_ids[words[tells]]]
        contexts = np.concatenate([np.full(len(rows), EVERY, np.int64), of_tags, of_words])
        return np.concatenate([rows, by_tag, rows[tells]]), contexts


@dataclass(frozen=True)
class ChoiceCounts:
    values: list[str]  # number 0 is for none
    by_word: Sparse  # counts, as [words in lower case, value x labels + label]
    # For the word before and perhaps the one after: counts, as [labels, context x values + value]
    by_side: list[Sparse]
    # The same for common words, as [words in lower case, context x columns + column of `by_word`]
    by_word_and_side: list[Sparse]

    @cached_property
    def rows(self) -> tuple[SparseRows, list[SparseRows], list[SparseRows]]:
        """The three kinds of counts, for reading one cell at a time."""
        by_side, by_both = ([*map(SparseRows, s)] for s in (self.by_side, self.by_word_and_side))
        return SparseRows(self.by_word), by_side, by_both

    @classmethod
    def estimate(
        cls, neighbours: NeighbourContexts, values: list[str], value_ids: Ints, labels: Ints
    ) -> "ChoiceCounts":
        """`value_ids` and `labels` have the value and the (tag, POS) of each counted label."""
        (columns, counts), n_labels = neighbours.counts.pairs, int(labels.max()) + 1
        n_contexts = neighbours.n_contexts
        words, own = columns[2:]
        use = value_ids[own] > 0
        value_labels = value_ids * n_labels + labels  # [counted labels], the columns of `by_word`
        lowers, shape = neighbours.lower_ids, (len(neighbours.lowers), len(values) * n_labels)
        by_word = Sparse.of(lowers[words[use]], value_labels[own[use]], counts[use], shape)
        by_side, by_word_and_side = [], []
        is_common = by_word.totals >= OWN_CONTEXTS
        for side in (0,) if neighbours.previous_only else (0, 1):
            rows, contexts = neighbours.contexts(side)
            own = columns[3 - 2 * side][rows]
            use = value_ids[own] > 0
            cells = contexts[use] * len(values) + value_ids[own[use]]
            shape = n_labels, len(values) * n_contexts
            by_side.append(Sparse.of(labels[own[use]], cells, counts[rows[use]], shape))
            if not neighbours.previous_only:
                words = neighbours.lower_ids[columns[2 - 2 * side][rows]]
                use &= is_common[words] & (contexts != EVERY)
                cells = contexts[use] * by_word.n_columns + value_labels[own[use]]
                shape = len(neighbours.lowers), by_word.n_columns * n_contexts
                by_word_and_side.append(Sparse.of(words[use], cells, counts[rows[use]], shape))
        return cls(values, by_word, by_side, by_word_and_side)
