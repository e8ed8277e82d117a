"""Word clusters: what plain text says of words that a tagged corpus lacks.

To induce them, a stream of text is counted in bounded memory. A word's profile counts what stands
to its left and right: first among the commonest words, and in later rounds also among the last
round's clusters. The square roots of those counts are reduced to their main directions and grouped
by k-means. Halving the set of centres, again and again, gives each cluster its path.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import filterfalse
from typing import NamedTuple

import numpy as np

from ..store.arrays import Floats, Ints, Sparse, arange, divide, table, tally
from ..store.counts.tallies import number
from ..typography import without_typography

MAX_WORDS = 100_000  # the commonest words are clustered
MAX_TRACKED = 400_000  # past this many different words, the rarer half is forgotten
MAX_PAIRS = 6_000_000  # and the same for pairs of words
MIN_COUNT = 2
_BITS = 24  # of a word's number, in the key of a pair
CONTEXT_WORDS = 500
DIMENSIONS = 96
N_CLUSTERS = 400
WORDS_A_CLUSTER = 10  # at least, on average
TRAINING_WORDS = 20_000  # the commonest words decide the directions and the centres
ROUNDS, STEPS = 3, 12
BLOCK_WORDS = 5_000


@dataclass(frozen=True)
class Clusters:
    """The leaves of a binary tree, numbered from 1. Number 0 is for a word in no cluster."""

    paths: tuple[str, ...]  # [clusters], sorted: the branches from the root, as "0110"
    members: tuple[str, ...]  # [clusters], the sorted words of each, with line breaks between

    def __post_init__(self) -> None:
        if not 0 < len(self.paths) == len(self.members) or list(self.paths) != sorted(self.paths):
            raise ValueError("each cluster needs a path and members, in the order of the paths")

    @classmethod
    def of(cls, path_of: Mapping[str, str]) -> "Clusters":
        """Group words by their paths. Where they differ only in typography, the first decides."""
        decided = {without_typography(word): path_of[word] for word in reversed(list(path_of))}
        words: dict[str, list[str]] = {}
        for word in sorted(decided):
            if word.strip() and "\n" not in word:
                words.setdefault(decided[word], []).append(word)
        paths = tuple(sorted(words))
        return cls(paths, tuple("\n".join(words[path]) for path in paths))

    def numbered(self) -> tuple[list[str], Ints]:
        """The words, and each one's cluster."""
        sizes = [words.count("\n") + 1 for words in self.members]
        return "\n".join(self.members).split("\n"), arange(1, len(sizes) + 1).repeat(sizes)

    def ancestors(self, depth: int | None) -> Ints:
        """The number of each cluster's node at this depth: [1 + clusters]. 0 stays by itself."""
        _, nodes = number([[path[:depth] for path in self.paths]])
        return np.append(0, 1 + nodes)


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


def induce(counted: BigramCounts, progress: Callable[[range], Iterable[int]] = iter) -> list[str]:
    """The path of each of the counted words."""
    n = len(counted.words)
    n_clusters = min(N_CLUSTERS, max(n // WORDS_A_CLUSTER, 2))
    contexts = [np.where(arange(n) < CONTEXT_WORDS, arange(n), -1)]
    for _ in progress(range(ROUNDS)):
        centres, clusters = _k_means(_vectors(counted, contexts), counted.counts, n_clusters)
        contexts = [contexts[0], clusters]
    used, clusters = np.unique(clusters, return_inverse=True)
    paths = _paths(centres[used])
    return [paths[cluster] for cluster in clusters.tolist()]


def _vectors(counted: BigramCounts, contexts: list[Ints]) -> Floats:
    """[words, dimensions], of length 1. A context gives each word a column, or -1 for none."""
    pairs, n = counted.pairs, len(counted.words)

    def profiles(start: int) -> Floats:
        stop, parts = min(start + BLOCK_WORDS, n), []
        for own, other in ((pairs.rows, pairs.columns), (pairs.columns, pairs.rows)):
            at = np.flatnonzero((own >= start) & (own < stop))
            for context in contexts:
                columns, shape = context[other[at]] + 1, (stop - start, int(context.max()) + 2)
                counts = table(own[at] - start, columns, pairs.values[at], shape)[:, 1:]
                parts.append(_unit(np.sqrt(counts, dtype=np.float32)))
        return np.hstack(parts)

    starts = range(0, n, BLOCK_WORDS)
    commonest = np.vstack([profiles(start) for start in starts if start < TRAINING_WORDS])
    mean = commonest.mean(axis=0)
    commonest -= mean
    directions = np.linalg.eigh(commonest.T @ commonest)[1][:, -DIMENSIONS:]
    return _unit(np.vstack([(profiles(start) - mean) @ directions for start in starts]))


def _k_means(vectors: Floats, counts: Ints, k: int) -> tuple[Floats, Ints]:
    """The centres, and each word's cluster. It starts from the commonest words, not by chance."""
    commonest, centres = vectors[:TRAINING_WORDS], vectors[:k]
    weighted = commonest * np.log1p(counts[:TRAINING_WORDS, None], dtype=np.float32)
    for _ in range(STEPS):
        sums = 1e-6 * centres  # so that an empty cluster stays where it is
        np.add.at(sums, (commonest @ centres.T).argmax(axis=1), weighted)
        centres = _unit(sums)
    blocks = np.array_split(vectors, len(vectors) // BLOCK_WORDS + 1)
    return centres, np.concatenate([(block @ centres.T).argmax(axis=1) for block in blocks])


def _paths(centres: Floats) -> list[str]:
    """Cut the centres in two across the direction in which they vary most, and so on."""
    if len(centres) == 1:
        return [""]
    offsets = centres - centres.mean(axis=0)
    along = offsets @ np.linalg.svd(offsets, full_matrices=False)[2][0]
    is_far = along * np.copysign(1, along[0]) < 0  # whichever sign the direction has
    is_far[-1] |= not is_far.any()
    halves = [iter(_paths(centres[is_far == side])) for side in (False, True)]
    return [f"{side}{next(halves[side])}" for side in is_far.astype(np.int64).tolist()]


def _unit(rows: Floats) -> Floats:
    return divide(rows, np.linalg.norm(rows, axis=1, keepdims=True)).astype(np.float32)
