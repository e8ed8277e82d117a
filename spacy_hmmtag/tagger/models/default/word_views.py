"""Ways to see a word, from the finest to the coarsest. Number 0 is the boundary in each.

| name   | what it sees                                                                  |
|--------|-------------------------------------------------------------------------------|
| word   | the word in lower case                                                        |
| class  | its cluster, or else that of its other case, or else its ending               |
| ending | its last two letters, with all digits alike, and whether it has a capital     |
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....store.arrays import Ints, Sparse, distinct
from ....store.hashtable import HashTable
from ..statistics import Statistics
from ..words import Words

WORD, CLASS, ENDING = "word", "class", "ending"


@dataclass(frozen=True)
class View:
    """One way to see words, which gives the same number to those that it cannot tell apart.

    Each (number, label) that was seen has a row, counting from 1. Row 0 is for all others.
    """

    name: str
    endings: Ints  # the keys of those that were seen, in order; one more number is for any other
    row_table: HashTable  # by number x labels + label

    def ids(self, words: Words) -> Ints:
        """[words], each one's number."""
        return _ids(self.name, self.endings, words)

    def rows(self, ids: Ints, labels: Ints, n_labels: int) -> Ints:
        return self.row_table.get(ids * n_labels + labels).astype(np.int64)

    def show(self, word: Words) -> str:
        """Name all that this view cannot tell from the word."""
        if self.name == WORD:
            return repr(word.texts[0])
        cluster = self.ids(word)[0] - len(self.endings) - 1
        if cluster >= 0:
            return f"cluster {word.known.cluster_paths[cluster]}"
        return f"words in -{word.texts[0][-2:].lower()}"


class CountedView(NamedTuple):
    """The training corpus in one view."""

    view: View
    word_ids: Ints  # [the vocabulary], each word's number
    labels: Sparse  # C(number, t). A cell's place, plus 1, is its row.
    cell_rows: Ints  # the row of each cell of C(w, t), counting both from 1

    @classmethod
    def of(cls, name: str, statistics: Statistics, counted: Words) -> "CountedView":
        # The boundary's ending is the lowest.
        endings = np.zeros(0, np.int64) if name == WORD else distinct(counted.endings)
        word_ids = _ids(name, endings, counted).copy()
        word_ids[0] = 0
        n_clusters = len(counted.known.cluster_paths) if name == CLASS else 0
        size = len(statistics.lowers) if name == WORD else len(endings) + 1 + n_clusters
        tagged, n_labels = statistics.word_labels, statistics.n_labels
        numbers = word_ids[tagged.rows]
        labels = Sparse.of(numbers, tagged.columns, tagged.values, (size, n_labels))
        keys = labels.rows * n_labels + labels.columns
        view = View(name, endings, HashTable.of(keys, np.arange(1, len(keys) + 1, dtype=np.int32)))
        cell_rows = np.append(0, view.rows(numbers, tagged.columns, n_labels))
        return cls(view, word_ids, labels, cell_rows)


def _ids(name: str, endings: Ints, words: Words) -> Ints:
    if name == WORD:
        return words.lower_ids
    places = endings.searchsorted(words.endings)
    by_ending = np.where(endings.take(places, mode="clip") == words.endings, places, len(endings))
    if name == ENDING:
        return by_ending
    own, other = words.clusters
    clusters = np.where(own > 0, own, other)
    return np.where(clusters > 0, len(endings) + clusters, by_ending)
