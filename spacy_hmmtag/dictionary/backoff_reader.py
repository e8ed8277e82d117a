"""Reading a `Backoff`, one chain at a time."""

from typing import Any

from ..store.lookups import SparseRows

SMOOTHING = 2.0  # how many words the estimate so far is worth, beside those of the next key


class BackoffReader:
    def __init__(self, backoff: Any) -> None:
        self._keys, self._counts = backoff.keys.finder, SparseRows(backoff.counts)

    def refine(self, shares: Any, chain: list[str]) -> None:
        """Turn a first estimate of the outcomes' shares into that for a chain."""
        counts = self._counts
        for key in chain:
            row, total = self._keys.id(key), SMOOTHING
            if row == self._keys.unknown:
                continue
            for cell in range(counts.first[row], counts.first[row + 1]):
                total += counts.values[cell]
            for outcome in range(len(shares)):
                shares[outcome] *= SMOOTHING / total
            for cell in range(counts.first[row], counts.first[row + 1]):
                shares[counts.columns[cell]] += counts.values[cell] / total
