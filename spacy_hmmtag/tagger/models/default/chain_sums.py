"""The guesser's chains of smoothing, unrolled into sums that are quick to look up.

With p_k = (c_k + s p_k-1) / (N_k + s) and p_0 = b, the ratio p / b is a constant times
1 + sum / b. The sum is over k of c_k * boost_k, where boost_k is 1 / s times
the product of (N_j + s) / s over j < k.
"""

from dataclasses import dataclass, replace

import numpy as np

from ....store.arrays import Floats, Ints, Sparse, arange
from .guesser_features import EXPERTS

_NARROWINGS = np.flatnonzero(EXPERTS[1:] == EXPERTS[:-1]) + 1  # columns that continue a chain
_CHAIN_ENDS = np.flatnonzero(np.diff(EXPERTS, append=-1))


@dataclass(frozen=True)
class ChainSums:
    """The boosted counts of each feature, which add up to each expert's sum for a word.

    A few wide features, such as a last letter, begin most chains and hold most of the cells.
    Each of those has a dense row with the sum of its chain so far. The many narrow ones are sparse.
    """

    dense_rows: Ints  # [features], int32: its row of `dense`, or 0 for a narrow one
    dense: Floats  # [1 + wide features, labels], float32
    sparse: Sparse  # [features, labels], float32: the narrow ones

    @classmethod
    def estimate(cls, counts: Sparse, chains: Ints, smoothing: float) -> "ChainSums":
        """Boost the counts, which are [features, labels], and sum those of the wide features.

        `chains` has each example's features, with 0 for an absent one.
        """
        boosts = np.full(counts.shape[0], 1 / smoothing)
        parents, columns = np.zeros((2, counts.shape[0]), np.int64)
        for column in _NARROWINGS:
            reaches_column = chains[:, column] > 0
            wider, narrower = chains[reaches_column, column - 1 : column + 1].T.astype(np.int64)
            boosts[narrower] = boosts[wider] * (1 + counts.totals[wider] / smoothing)
            parents[narrower], columns[narrower] = wider, column
        values = (counts.values * boosts[counts.rows]).astype(np.float32)

        is_wide = counts.sizes > max(3, counts.shape[1] // 20)
        wide = np.append(0, np.flatnonzero(is_wide))
        dense_rows = is_wide.cumsum(dtype=np.int32) * is_wide
        boosted = replace(counts, values=values)
        dense = boosted.dense(wide)
        for column in _NARROWINGS:
            rows = 1 + np.flatnonzero(columns[wide[1:]] == column)
            dense[rows] += dense[dense_rows[parents[wide[rows]]]]
        return cls(dense_rows, dense, boosted.where(~is_wide[counts.rows]))

    def __call__(self, features: Ints) -> Floats:
        """Each expert's sums for some words: from [words, features] to [experts, words, labels]."""
        rows = self.dense_rows[features.T]
        for column in _NARROWINGS:  # carry the last wide feature to the end of its chain
            np.copyto(rows[column], rows[column - 1], where=rows[column] == 0)
        result = self.dense.take(rows[_CHAIN_ENDS], axis=0)
        # Add the cells of the narrow features, each in the row of its expert and word.
        owners, cells = self.sparse.cells(features.ravel())
        rows = (EXPERTS * len(features) + arange(len(features))[:, None]).take(owners)
        places = rows * result.shape[2] + self.sparse.columns[cells]
        np.add.at(result.reshape(-1), places, self.sparse.values[cells])
        return result
