"""Looking up one item at a time in the flat tables, where they lie.

An array is read through its `data`, which gives Python's numbers, and C's when this is compiled.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from . import byte_spans
from .arrays import Ints, Sparse

SMOOTHING = 2.0  # how many words a backoff's estimate so far is worth, beside those of its next key


def slot_mask(n_strings: int) -> int:
    """The bits that name a slot. At least a third of the slots stay empty."""
    return 2 ** (3 * n_strings // 2).bit_length() - 1


class StringFinder:
    """Searches a `StringTable`, from the slot that the low bits of a string's CRC-32 name.

    A slot holds 1 + a string's number in those bits, and the rest of its CRC-32 in the others.
    """

    def __init__(self, table: Any) -> None:
        self._text, self._bounds, self._slots = table.text.data, table.bounds.data, table.slots.data
        self.unknown, self._mask = table.unknown, slot_mask(table.unknown)

    def id(self, string: str) -> int:
        """The string's number, or else `unknown`."""
        data = string.encode()
        return self.id_of_span(data, 0, len(data))

    def id_of_span(self, data: bytes, start: int, stop: int) -> int:
        """The same for a part of a string in UTF-8."""
        crc = byte_spans.checksum(data, start, stop)
        place = crc & self._mask
        while slot := self._slots[place]:
            if slot ^ crc <= self._mask:
                number = (slot & self._mask) - 1
                at = self._bounds[number]
                is_as_long = self._bounds[number + 1] - at == stop - start
                if is_as_long and byte_spans.stands_at(self._text, at, data, start, stop):
                    return number
            place += 1
        return self.unknown

    def ids(self, strings: Sequence[str]) -> Ints:
        return np.array([self.id(string) for string in strings], np.int64)

    def has(self, string: str) -> bool:
        return self.id(string) != self.unknown

    def place_of(self, string: str) -> int:
        """In a table that is in sorted order, the number of the first string from this one on."""
        data, low, high = string.encode(), 0, self.unknown
        while low < high:
            middle = (low + high) >> 1
            if self._precedes(middle, data):
                low = middle + 1
            else:
                high = middle
        return low

    def _precedes(self, number: int, data: bytes) -> bool:
        at = self._bounds[number]
        for byte in data:
            if at == self._bounds[number + 1] or self._text[at] != byte:
                return at == self._bounds[number + 1] or self._text[at] < byte
            at += 1
        return False

    def string(self, number: int) -> str:
        return byte_spans.decoded(self._text, self._bounds[number], self._bounds[number + 1])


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


class BackoffReader:
    """Reads a `dictionary.backoff.Backoff`, one chain at a time."""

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


def mask_of(members: Iterable[int], size: int) -> bytes:
    """For each number below `size`, whether it is one of the members."""
    mask = bytearray(size)
    for member in members:
        mask[member] = True
    return bytes(mask)
