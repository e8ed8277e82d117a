"""Scoring the gaps of a text with the table that `log_odds` estimates.

`kernel/gaps.pxi` has a compiled twin of `GapScorer`.
"""

from typing import Any

import numpy as np

from ...compiled import twin
from ...store.arrays import Floats
from ...store.hashtable import HashTable
from .log_odds import Contexts, GapTables
from .windows import WIDTH

BLOCK = 2000  # gaps that are scored at once


def gap_scorer(contexts: Contexts, tables: GapTables) -> "GapScorer":
    """The kernel's, where there is one."""
    # Every context is looked up as if the gap before was not cut. Those with CUT_BEFORE are then
    # looked up again, as if it was.
    trait_mixers = contexts.mixers[:-2]
    cut_mixers, constants = contexts.mixers[-2:]
    with_cut_before = np.flatnonzero(cut_mixers)
    mixers = np.hstack([trait_mixers, trait_mixers[:, with_cut_before]])
    sums = np.ones((mixers.shape[1], 2), np.float32)
    sums[len(constants) :, 0] = 0
    sums[with_cut_before, 1] = 0
    constants = np.append(constants, (constants + cut_mixers)[with_cut_before])
    return twin(GapScorer)(tables.evidence, mixers, constants, sums)


class GapScorer:
    """Adds up the evidence of each gap's contexts.

    A window's hashes times `mixers`, plus `constants`, are the keys of its look-ups. `sums` is
    [look-ups, 2], with 1 where a look-up counts towards that column of the result.
    """

    def __init__(self, table: HashTable, mixers: Any, constants: Any, sums: Floats) -> None:
        self._table, self._mixers, self._constants, self._sums = table, mixers, constants, sums

    def __call__(self, hashes: bytes) -> list[float]:
        """[gaps x 2]: the log odds of a cut, after a gap that was not cut and after one that was.

        `hashes` has those of each unit, with REACH - 1 more units beyond each edge.
        """
        # View the bytes as overlapping windows, each one unit further on than the last.
        unit_bytes = 8 * len(self._mixers) // WIDTH
        shape = len(hashes) // unit_bytes - WIDTH + 1, len(self._mixers)
        windows: Any = np.ndarray(shape, np.uint64, hashes, strides=(unit_bytes, 8))
        scores = []
        for start in range(0, len(windows), BLOCK):
            keys = windows[start : start + BLOCK] @ self._mixers + self._constants
            scores += (self._table.get(keys.view(np.int64)) @ self._sums).ravel().tolist()
        return scores
