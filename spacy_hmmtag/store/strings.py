"""Numbering strings."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, repeat

import numpy as np

from .arrays import Ints, arange, offsets, stable_order
from .lookups import StringFinder, slot_mask


class Vocabulary:
    """Numbers some strings by their places in a list. One more number is for any other string."""

    def __init__(self, strings: list[str]) -> None:
        self.strings = strings
        self.unknown = len(strings)
        self.index = dict(zip(strings, range(len(strings)), strict=True))

    def __len__(self) -> int:
        return self.unknown + 1

    def id(self, string: str) -> int:
        return self.index.get(string, self.unknown)

    def ids(self, strings: Sequence[str]) -> Ints:
        numbers = map(self.index.get, strings, repeat(self.unknown))
        return np.fromiter(numbers, np.int64, len(strings))


@dataclass(frozen=True)
class StringTable:
    """A `Vocabulary` held in flat arrays, which can be mapped from a file."""

    text: Ints  # uint8: the strings in UTF-8, end to end
    bounds: Ints  # [strings + 1], in `text`
    slots: Ints  # uint32: see `StringFinder`

    @classmethod
    def of(cls, strings: list[str]) -> "StringTable":
        encoded, numbers = list(map(str.encode, strings)), arange(len(strings))
        mask = slot_mask(len(strings))
        crcs = np.fromiter(map(zlib.crc32, encoded), np.int64, len(encoded))
        order = stable_order(crcs & mask)
        places = np.maximum.accumulate((crcs[order] & mask) - numbers) + numbers  # the next free
        slots = np.zeros(places.max(initial=mask) + 2, np.uint32)  # the last stays empty
        slots[places] = crcs[order] & ~mask | order + 1
        bounds = offsets(np.fromiter(map(len, encoded), np.int64, len(encoded))).astype(np.uint32)
        table = cls(np.frombuffer(b"".join(encoded), np.uint8), bounds, slots)
        vars(table)["strings"] = strings  # so that they need not be decoded again
        return table

    @property
    def unknown(self) -> int:
        return len(self.bounds) - 1

    def __len__(self) -> int:
        return self.unknown + 1

    def __getitem__(self, number: int) -> str:
        return self.finder.string(number)

    @cached_property
    def strings(self) -> list[str]:
        text = self.text.tobytes()
        return [text[start:stop].decode() for start, stop in pairwise(self.bounds.tolist())]

    @cached_property
    def finder(self) -> StringFinder:
        return StringFinder(self)

    def id(self, string: str) -> int:
        return self.finder.id(string)

    def ids(self, strings: Sequence[str]) -> Ints:
        return self.finder.ids(strings)

    def __contains__(self, string: str) -> bool:
        return self.finder.has(string)
