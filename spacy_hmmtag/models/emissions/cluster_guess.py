"""What a word's cluster says of its labels: two more experts for the guess.

All words teach them, each with a weight of 1. P(t | cluster) is smoothed down the tree of
clusters, as the guesser's experts are along their chains.
"""

import numpy as np

from ...arrays import Floats, Ints, log, normalise, table
from .words import CAPITAL, CASELESS, Words

DEPTHS = 4, 6, 10, None  # the nodes on the way down to a leaf
SMOOTHING = 4.0


class ClusterExpert:
    """P(t | cluster) / P(t), to the power of `weight`. Words with a capital have their own P."""

    def __init__(self, known: Words, which: int, weight: float) -> None:
        """`which` is a row of `Words.clusters`."""
        statistics, self._which = known.statistics, which
        assert statistics.clusters is not None
        self._paths, tagged = statistics.clusters.paths, statistics.word_labels
        shape = 2, 1 + len(self._paths), statistics.n_labels  # without a capital, and with one
        rows, shares = self._rows(known)[tagged.rows], tagged.values / tagged.totals[tagged.rows]
        self._counts = table(rows, tagged.columns, shares, (2 * shape[1], shape[2]))
        counts = self._counts.reshape(shape)
        counts[:, 0] = 0

        base = estimate = normalise(counts.sum(axis=1, keepdims=True) + statistics.prior)
        for depth in DEPTHS:
            nodes = statistics.clusters.ancestors(depth)  # ascending, as the paths are sorted
            seen = np.add.reduceat(counts, nodes.searchsorted(np.arange(nodes[-1] + 1)), axis=1)
            estimate = normalise(seen[:, nodes] + SMOOTHING * estimate)
        self._ratios = np.exp(weight * (log(estimate) - log(base))).reshape(-1, shape[2])

    def _rows(self, words: Words) -> Ints:
        has_capital = (words.initials == CAPITAL) & (words.modes != CASELESS)
        return has_capital * (1 + len(self._paths)) + words.clusters[self._which]

    def __call__(self, words: Words, rows: Ints) -> Floats:
        """[rows, labels]"""
        return self._ratios.take(self._rows(words)[rows], axis=0)

    def evidence(self, word: Words, label: int) -> str:
        if not (cluster := word.clusters[self._which, 0]):
            return ""
        counts = self._counts[self._rows(word)[0]]
        what = ("cluster", "other case's cluster")[self._which]
        share = f"{round(counts[label], 1):g}/{round(counts.sum(), 1):g}"
        return f"{what} {self._paths[cluster - 1]} {share}"
