"""Ways to see a word, from the finest to the coarsest. Number 0 is the boundary in each."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from ...arrays import Ints, Sparse, distinct
from ...arrays.hashtable import HashTable
from .words import Words


class View(ABC):
    """Each (number, label) that was seen has a row, counting from 1. Row 0 is for all others."""

    name: str
    size: int

    def __init__(self, known: Words) -> None:
        self._statistics = known.statistics
        self.known = self.ids(known)  # [the vocabulary]
        self.known[0] = 0

    @abstractmethod
    def ids(self, words: Words) -> Ints: ...

    @abstractmethod
    def show(self, word: Words) -> str:
        """Name all that this view cannot tell from the word."""

    @cached_property
    def labels(self) -> Sparse:
        """C(number, t). A cell's place, plus 1, is its row."""
        tagged = self._statistics.word_labels
        shape = self.size, self._statistics.n_labels
        return Sparse.of(self.known[tagged.rows], tagged.columns, tagged.values, shape)

    @cached_property
    def _rows(self) -> HashTable:
        cells = self.labels.rows * self._statistics.n_labels + self.labels.columns
        return HashTable.of(cells, np.arange(1, len(cells) + 1, dtype=np.int32))

    def rows(self, ids: Ints, labels: Ints) -> Ints:
        return self._rows.get(ids * self._statistics.n_labels + labels).astype(np.int64)

    def rows_of_pairs(self, which: int) -> Ints:
        """The row of the first (0) or the second (1) word of each counted pair."""
        tagged = self._statistics.word_labels
        by_cell = np.append(0, self.rows(self.known[tagged.rows], tagged.columns))
        return by_cell.take(self._statistics.pair_cells[which])


class LowerCased(View):
    name = "word"

    def __init__(self, known: Words) -> None:
        self.size = len(known.statistics.lowers)
        super().__init__(known)

    def ids(self, words: Words) -> Ints:
        return words.lower_ids.copy()

    def show(self, word: Words) -> str:
        return repr(word.texts[0])


class Ending(View):
    """The last two letters, with all digits alike, and whether the word has a capital."""

    name = "ending"

    def __init__(self, known: Words) -> None:
        self._seen = distinct(known.endings)  # the boundary's is the lowest
        self.size = len(self._seen) + 1  # the last is for any other
        super().__init__(known)

    def ids(self, words: Words) -> Ints:
        places = self._seen.searchsorted(words.endings)
        is_seen = self._seen.take(places, mode="clip") == words.endings
        return np.where(is_seen, places, len(self._seen))

    def show(self, word: Words) -> str:
        return f"words in -{word.texts[0][-2:].lower()}"


class WordClass(View):
    """The word's cluster, or else that of its other case, or else its ending."""

    name = "class"

    def __init__(self, known: Words, ending: Ending) -> None:
        assert known.statistics.clusters is not None
        self._ending, self._paths = ending, known.statistics.clusters.paths
        self.size = ending.size + len(self._paths)
        super().__init__(known)

    def ids(self, words: Words) -> Ints:
        own, other = words.clusters
        ids = np.where(own > 0, own, other)
        return np.where(ids > 0, ids + (self._ending.size - 1), self._ending.ids(words))

    def show(self, word: Words) -> str:
        cluster = self.ids(word)[0] - self._ending.size
        return f"cluster {self._paths[cluster]}" if cluster >= 0 else self._ending.show(word)
