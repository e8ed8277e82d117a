"""What a word's cluster says of its labels: two more experts for the guess.

All words teach them, each with a weight of 1. P(t | cluster) is smoothed down the tree of
clusters, as the guesser's experts are along their chains.
"""

from dataclasses import dataclass

import numpy as np

from ....store.arrays import Floats, Ints, Sparse, arange, int_array, log, normalise
from ..spelling import CAPITAL
from ..statistics import Statistics
from ..words import CASELESS, Words

DEPTHS = 4, 6, 10, None  # the nodes on the way down to a leaf
SMOOTHING = 4.0


@dataclass(frozen=True)
class ClusterExpert:
    """P(t | cluster) / P(t), to the power of a weight.

    Its tables have a row for each cluster, and then all again for words with a capital.
    """

    which: int  # its row of `Words.clusters`
    ratios: Floats  # [rows, labels]
    counts: Sparse  # [rows, labels]

    @classmethod
    def estimate(
        cls, statistics: Statistics, counted: Words, which: int, weight: float
    ) -> "ClusterExpert":
        assert statistics.clusters is not None
        tagged, n_labels = statistics.word_labels, statistics.n_labels
        n_rows = 2 * (1 + len(statistics.clusters.paths))
        rows = _rows(counted, which)[tagged.rows]
        shares = tagged.values / tagged.totals[tagged.rows]
        seen = Sparse.of(rows, tagged.columns, shares, (n_rows, n_labels))
        counts = seen.dense(arange(n_rows)).reshape(2, -1, n_labels)
        counts[:, 0] = 0

        base = estimate = normalise(counts.sum(axis=1, keepdims=True) + statistics.prior)
        for depth in DEPTHS:
            nodes = statistics.clusters.ancestors(depth)  # ascending, as the paths are sorted
            below = np.add.reduceat(counts, nodes.searchsorted(arange(nodes[-1] + 1)), axis=1)
            estimate = normalise(below[:, nodes] + SMOOTHING * estimate)
        return cls(which, np.exp(weight * (log(estimate) - log(base))).reshape(-1, n_labels), seen)

    def __call__(self, words: Words, rows: Ints) -> Floats:
        """The factor by which it multiplies the guess for these of the words: [rows, labels]."""
        return self.ratios.take(_rows(words, self.which)[rows], axis=0)

    def evidence(self, word: Words, label: int) -> str:
        cluster = word.clusters[self.which, 0]
        if not cluster:
            return ""
        (counts,) = self.counts.dense(_rows(word, self.which))
        what = ("cluster", "other case's cluster")[self.which]
        share = f"{round(counts[label], 1):g}/{round(counts.sum(), 1):g}"
        return f"{what} {word.known.cluster_paths[cluster - 1]} {share}"


def _rows(words: Words, which: int) -> Ints:
    has_capital = (words.initials == CAPITAL) & (words.modes != CASELESS)
    return int_array(has_capital) * (1 + len(words.known.cluster_paths)) + words.clusters[which]
