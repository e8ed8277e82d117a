"""Clustering words by their neighbours.

A word's profile counts what stands to its left and right: first among the commonest words, and in
later rounds also among the last round's clusters. The square roots of those counts are reduced to
their main directions and grouped by k-means. Halving the set of centres, again and again, gives
each cluster its path.
"""

from collections.abc import Callable, Iterable

import numpy as np

from ...store.arrays import Floats, Ints, arange, divide, table
from .bigram_counts import BigramCounts

CONTEXT_WORDS = 500
DIMENSIONS = 96
N_CLUSTERS = 400
WORDS_A_CLUSTER = 10  # at least, on average
TRAINING_WORDS = 20_000  # the commonest words decide the directions and the centres
ROUNDS, STEPS = 3, 12
BLOCK_WORDS = 5_000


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
