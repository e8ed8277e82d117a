"""P(outcome | a chain of ever finer descriptions), each smoothed towards the one before.

This is how a corpus says what a dictionary's entries are worth: which POS go with them, and how
often their lemmas are its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..store.arrays import Sparse, arange, int_array
from ..store.counts.tallies import number
from ..store.lookups import BackoffReader
from ..store.strings import StringTable


@dataclass(frozen=True)
class Backoff:
    keys: StringTable
    counts: Sparse  # [keys, outcomes]

    @classmethod
    def estimate(cls, chains: Sequence[list[str]], outcomes: Sparse) -> "Backoff":
        """`outcomes` has a row of weights for each chain."""
        keys, key_ids = number(chains)
        owners = arange(len(chains)).repeat(list(map(len, chains)))
        shape = len(keys) + 1, len(chains)
        has_key = Sparse.of(key_ids, owners, np.ones(len(owners)), shape)
        return cls(StringTable.of(keys), has_key.times(outcomes))

    @classmethod
    def count(cls, chains: Sequence[list[str]], outcomes: Sequence[int], n: int) -> "Backoff":
        """Each chain had one of n outcomes."""
        rows, ones = arange(len(chains)), np.ones(len(chains))
        return cls.estimate(chains, Sparse.of(rows, int_array(outcomes), ones, (len(rows), n)))

    @cached_property
    def reader(self) -> BackoffReader:
        return BackoffReader(self)
