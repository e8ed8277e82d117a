"""A fixed map from integers to numbers that answers a whole array of keys with no loop."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Ints

# Two unrelated odd numbers: the fractions of the golden ratio and of the root of 3, times 2^64.
TO_BUCKET, TO_SLOT = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xBB67AE8584CAA73B)


class HashTable(NamedTuple):
    """A perfect hash: a key's bucket holds a multiplier that sends it to a slot of its own.

    A slot holds a value and the low 32 bits of its key, so that a look-up misses the processor's
    cache at most once. An absent key above 2^32 is mistaken for another once in 2^32 look-ups.
    """

    multipliers: NDArray[np.uint16]  # [buckets], 0 for an empty one, whose look-ups share a slot
    slots: NDArray[Any]  # [slots] of (check, value), with value 0 in an empty one

    @classmethod
    def of(cls, keys: Ints, values: NDArray[np.int32] | NDArray[np.float32]) -> "HashTable":
        """Build the table for distinct, positive int64 keys."""
        bits = max(len(keys), 2).bit_length()
        slots = np.zeros(2 ** (bits + 1), [("check", np.uint32), ("value", values.dtype)])
        table = cls(np.zeros(2**bits, np.uint16), slots)
        places = table._place(keys.view(np.uint64))
        slots["check"][places], slots["value"][places] = keys.astype(np.uint32), values
        return table

    @property
    def shift(self) -> np.uint64:
        """From 64 bits to a slot. There are half as many buckets as slots."""
        return np.uint64(65 - len(self.slots).bit_length())

    def _buckets(self, keys: NDArray[np.uint64]) -> Ints:
        buckets = keys * TO_BUCKET
        buckets >>= self.shift + np.uint64(1)
        return buckets.view(np.int64)

    def _place(self, keys: NDArray[np.uint64]) -> Ints:
        """Try one multiplier after another on all the buckets whose keys have no slots yet."""
        result = np.empty(len(keys), np.int64)
        taken = np.zeros(len(self.slots), bool)
        claims = np.empty(len(self.slots), np.int32)
        failed_with = np.zeros(len(self.multipliers), np.uint16)
        waiting: Ints = np.arange(len(keys), dtype=np.int32)
        buckets, hashes = self._buckets(keys), keys * TO_SLOT
        for multiplier in range(1, 2**16, 2):
            slots = (hashes * np.uint64(multiplier) >> self.shift).view(np.int64)
            claims[slots] = waiting
            failed_with[buckets[taken[slots] | (claims[slots] != waiting)]] = multiplier
            failed = failed_with[buckets] == multiplier
            placed, failed = np.flatnonzero(~failed), np.flatnonzero(failed)
            taken[slots[placed]] = True
            result[waiting[placed]] = slots[placed]
            self.multipliers[buckets[placed]] = multiplier
            waiting, hashes, buckets = waiting[failed], hashes[failed], buckets[failed]
            if not len(waiting):
                return result
        raise ValueError("the keys are not distinct and positive")

    def get(self, keys: Ints) -> NDArray[Any]:
        """The value of each key, or 0."""
        unsigned = keys.view(np.uint64)
        hashes = unsigned * TO_SLOT
        hashes *= self.multipliers.take(self._buckets(unsigned))
        hashes >>= self.shift
        found = self.slots.take(hashes.view(np.int64))
        return found["value"] * (found["check"] == keys.astype(np.uint32))
