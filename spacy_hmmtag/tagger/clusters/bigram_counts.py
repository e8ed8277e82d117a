"""How often each word stands next to the commonest words, from a stream, in bounded memory."""

from collections.abc import Iterable
from itertools import filterfalse
from typing import NamedTuple

import numpy as np

from ...store.arrays import Floats, Ints, Sparse, arange, tally

MAX_WORDS = 100_000  # the commonest words are clustered
MAX_TRACKED = 400_000  # past this many different words, the rarer half is forgotten
MAX_PAIRS = 6_000_000  # and the same for pairs of words
MIN_COUNT = 2
_BITS = 24  # of a word's number, in the key of a pair


class BigramCounts(NamedTuple):
    """The unigram and bigram counts of plain text, from which clusters are induced."""

    words: list[str]  # the commonest first; "" stands for the edge of a line
    counts: Ints  # [words]
    pairs: Sparse  # [words, words], how often the second follows the first
    n_tokens: int


def count_neighbours(batches: Iterable[list[str]]) -> BigramCounts:
    """Count words and adjacent pairs. A batch has some lines' words, with "" around each line."""
    counter = _Counter()
    for batch in batches:
        counter.add(batch)
    n_tokens = counter.n_tokens
    counter.keep_words(min(MAX_WORDS, int(np.count_nonzero(counter.counts >= MIN_COUNT))))
    n = len(counter.numbers)
    pairs = Sparse.of(counter.keys >> _BITS, counter.keys % 2**_BITS, counter.totals, (n, n))
    return BigramCounts(list(counter.numbers), counter.counts, pairs, n_tokens)


class _Counter:
    """Running counts of words and pairs, which forget the rarest when they grow too large."""

    def __init__(self) -> None:
        self.numbers = {"": 0}
        self.counts: Ints = np.zeros(1, np.int64)  # [words]
        self.n_tokens = 0
        self.keys: Ints = np.zeros(0, np.int64)  # [pairs], distinct
        self.totals: Floats = np.zeros(0)  # [pairs]
        self._waiting: list[Ints] = []  # keys, one for each occurrence
        self._n_waiting = 0

    def add(self, words: list[str]) -> None:
        numbers = self.numbers
        for word in filterfalse(numbers.__contains__, dict.fromkeys(words)):
            numbers[word] = len(numbers)
        ids = np.fromiter(map(numbers.__getitem__, words), np.int64, len(words))
        counts = np.bincount(ids, minlength=len(numbers))
        self.n_tokens += len(ids) - int(counts[0])
        counts[: len(self.counts)] += self.counts
        self.counts = counts
        self._waiting.append(ids[:-1] << _BITS | ids[1:])
        self._n_waiting += len(ids)
        if len(numbers) > MAX_TRACKED:
            self.keep_words(MAX_TRACKED // 2)
        elif self._n_waiting > MAX_PAIRS // 3:
            self._add_waiting()

    def _add_waiting(self) -> None:
        keys = np.concatenate([self.keys, *self._waiting])
        weights = np.append(self.totals, np.ones(len(keys) - len(self.keys)))
        self._waiting, self._n_waiting = [], 0
        (self.keys,), self.totals = tally([keys], weights)
        if len(self.keys) > MAX_PAIRS:
            keep = np.sort(np.argsort(-self.totals, kind="stable")[: MAX_PAIRS // 2])
            self.keys, self.totals = self.keys[keep], self.totals[keep]

    def keep_words(self, n: int) -> None:
        """Forget all but the commonest, and number those by their counts."""
        self._add_waiting()
        kept = np.append(0, 1 + np.argsort(-self.counts[1:], kind="stable"))[: max(n, 1)]
        renumber = np.full(len(self.counts), -1, np.int64)
        renumber[kept] = arange(len(kept))
        first, second = renumber[self.keys >> _BITS], renumber[self.keys % 2**_BITS]
        use = (first >= 0) & (second >= 0)
        self.keys, self.totals = (first << _BITS | second)[use], self.totals[use]
        words = list(self.numbers)
        self.numbers = {words[old]: new for new, old in enumerate(kept.tolist())}
        self.counts = self.counts[kept]
