"""Looking up one item at a time in the flat tables, where they lie.

An array is read through its `data`, which gives Python's numbers, and C's when this is compiled.
"""

from collections.abc import Iterable, Sequence
from typing import Any
from zlib import crc32

import numpy as np

from .arrays import Ints, Sparse


class StringFinder:
    """Searches a `StringTable`."""

    def __init__(self, table: Any) -> None:
        self._text, self._bounds = table.text.data, table.bounds.data
        self._buckets, self._members = table.buckets.data, table.members.data
        self._bytes = table.text.data
        self.unknown, self._mask = len(table.members), len(table.buckets) - 2

    def id(self, string: str) -> int:
        """The string's number, or else `unknown`."""
        data = string.encode()
        bucket = crc32(data) & self._mask
        for i in range(self._buckets[bucket], self._buckets[bucket + 1]):
            if self._is(self._members[i], data):
                return self._members[i]
        return self.unknown

    def _is(self, number: int, data: bytes) -> bool:
        at = self._bounds[number]
        if self._bounds[number + 1] - at != len(data):
            return False
        for byte in data:
            if self._text[at] != byte:
                return False
            at += 1
        return True

    def ids(self, strings: Sequence[str]) -> Ints:
        return np.array([self.id(string) for string in strings], np.int64)

    def has(self, string: str) -> bool:
        return self.id(string) != self.unknown

    def string(self, number: int) -> str:
        return str(self._bytes[self._bounds[number] : self._bounds[number + 1]], "utf-8")


class SparseRows:
    """Reads a `Sparse` of float64. Row i has the cells from `first[i]` up to `first[i + 1]`."""

    def __init__(self, sparse: Sparse) -> None:
        self.first, self.columns = sparse.first.data, sparse.columns.data
        self.values = sparse.values.data

    def find(self, row: int, column: int) -> int:
        """The row's first cell in this column or a later one, or else the row's end."""
        low, high = self.first[row], self.first[row + 1]
        while low < high:
            middle = (low + high) >> 1
            if self.columns[middle] < column:
                low = middle + 1
            else:
                high = middle
        return low

    def has_any(self, row: int, is_wanted: bytes) -> bool:
        """Whether the row has a cell in one of the wanted columns."""
        for cell in range(self.first[row], self.first[row + 1]):
            if is_wanted[self.columns[cell]]:
                return True
        return False


def mask_of(members: Iterable[int], size: int) -> bytes:
    """For each number below `size`, whether it is one of the members."""
    mask = bytearray(size)
    for member in members:
        mask[member] = True
    return bytes(mask)
