"""A fixed map from integers to numbers that answers a whole array of keys with no loop."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Ints

SPREAD = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio


class HashTable(NamedTuple):
    """A perfect hash: a key's bucket holds a multiplier that sends it to a slot of its own."""

    multipliers: NDArray[np.uint64]  # [buckets]
    bucket_shift: np.uint64
    slot_shift: np.uint64
    keys: NDArray[np.uint64]  # [slots]
    values: NDArray[Any]  # [slots], 0 in an empty one

    @classmethod
    def of(cls, keys: Ints, values: NDArray[Any]) -> "HashTable":
        """Build the table for distinct 64-bit keys."""
        bits = max(len(keys), 2).bit_length()
        table = cls(
            np.ones(2**bits, np.uint64),
            np.uint64(64 - bits),
            np.uint64(63 - bits),
            np.zeros(2 ** (bits + 1), np.uint64),
            np.zeros(2 ** (bits + 1), values.dtype),
        )
        slots = table._place(keys.view(np.uint64))
        table.keys[slots] = keys.view(np.uint64)
        table.values[slots] = values
        return table

    def _place(self, keys: NDArray[np.uint64]) -> Ints:
        """Try one multiplier after another on all the buckets whose keys have no slots yet."""
        random = np.random.default_rng(0)
        result = np.empty(len(keys), np.int64)
        taken = np.zeros(len(self.keys), bool)
        claims = np.empty(len(self.keys), np.int32)
        failed_in = np.zeros(len(self.multipliers), np.int32)
        waiting = np.arange(len(keys), dtype=np.int32)
        buckets = (keys * SPREAD >> self.bucket_shift).view(np.int64)
        attempt = 0
        while len(waiting):
            attempt += 1
            multiplier = random.integers(2**64, dtype=np.uint64) | np.uint64(1)
            slots = (keys * multiplier >> self.slot_shift).view(np.int64)
            claims[slots] = waiting
            failed_in[buckets[taken[slots] | (claims[slots] != waiting)]] = attempt
            failed = failed_in[buckets] == attempt
            placed, failed = np.flatnonzero(~failed), np.flatnonzero(failed)
            taken[slots[placed]] = True
            result[waiting[placed]] = slots[placed]
            self.multipliers[buckets[placed]] = multiplier
            waiting, keys, buckets = waiting[failed], keys[failed], buckets[failed]
        return result

    def get(self, keys: Ints) -> NDArray[Any]:
        """The value of each key, or 0."""
        unsigned = keys.view(np.uint64)
        buckets = unsigned * SPREAD
        buckets >>= self.bucket_shift
        hashed = self.multipliers.take(buckets.view(np.int64))
        hashed *= unsigned
        hashed >>= self.slot_shift
        slots = hashed.view(np.int64)
        values = self.values.take(slots)
        values *= self.keys.take(slots) == unsigned
        return values
