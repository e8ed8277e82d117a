"""Ways to see a word, from the finest to the coarsest. Number 0 is the boundary in each."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from ...arrays import Ints, Sparse, distinct
from ...arrays.hashtable import HashTable
from .words import CAPITAL, CASELESS, LOWER, Words, code_points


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
        keys = self._keys(known)
        self._seen = distinct(keys)  # the boundary's is the lowest
        self.size = len(self._seen) + 1  # the last is for any other
        super().__init__(known)

    @staticmethod
    def _keys(words: Words) -> Ints:
        letters = code_points([text[-2:].lower() for text in words.texts], 2).astype(np.int64)
        letters[(letters >= ord("0")) & (letters <= ord("9"))] = ord("0")
        unread = (words.modes == CASELESS) & (words.initials == CAPITAL)
        return letters[:, 0] << 23 | letters[:, 1] << 2 | np.where(unread, LOWER, words.initials)

    def ids(self, words: Words) -> Ints:
        keys = self._keys(words)
        places = self._seen.searchsorted(keys)
        return np.where(self._seen.take(places, mode="clip") == keys, places, len(self._seen))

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
        ids = np.where(own > 0, own, other) + (self._ending.size - 1)
        bare = np.flatnonzero(own + other == 0)
        ids[bare] = self._ending.ids(words.take(bare))
        return ids

    def show(self, word: Words) -> str:
        cluster = self.ids(word)[0] - self._ending.size
        return f"cluster {self._paths[cluster]}" if cluster >= 0 else self._ending.show(word)
