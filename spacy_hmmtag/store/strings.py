"""Numbering strings."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, repeat
from typing import Any

import numpy as np

from .. import kernel
from .arrays import Ints, offsets, stable_order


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
    """A `Vocabulary` held in flat arrays, which the kernel searches where they lie.

    Without the kernel, the first look-up makes a `Vocabulary` of it.
    """

    text: Ints  # uint8: the strings in UTF-8, end to end
    bounds: Ints  # [strings + 1], in `text`
    # A string's bucket is the low bits of its CRC-32. Bucket i holds the numbers
    # `members[buckets[i] : buckets[i + 1]]`.
    buckets: Ints
    members: Ints

    @classmethod
    def of(cls, strings: list[str]) -> "StringTable":
        encoded = list(map(str.encode, strings))
        n_buckets = 2 ** len(strings).bit_length()
        buckets = np.fromiter(map(zlib.crc32, encoded), np.int64, len(encoded)) % n_buckets
        table = cls(
            np.frombuffer(b"".join(encoded), np.uint8),
            offsets(np.fromiter(map(len, encoded), np.int64, len(encoded))).astype(np.uint32),
            offsets(np.bincount(buckets, minlength=n_buckets)).astype(np.uint32),
            stable_order(buckets).astype(np.uint32),
        )
        vars(table)["strings"] = strings  # so that they need not be decoded again
        return table

    @property
    def unknown(self) -> int:
        return len(self.members)

    def __len__(self) -> int:
        return self.unknown + 1

    def __getitem__(self, number: int) -> str:
        text, bounds = self._views
        return str(text[bounds[number] : bounds[number + 1]], "utf-8")

    @cached_property
    def _views(self) -> tuple[memoryview, memoryview]:
        return self.text.data, self.bounds.data

    @cached_property
    def strings(self) -> list[str]:
        text = self.text.tobytes()
        return [text[start:stop].decode() for start, stop in pairwise(self.bounds.tolist())]

    @cached_property
    def _finder(self) -> Any:
        extension = kernel.compiled()
        return extension.StringFinder(self) if extension else Vocabulary(self.strings)

    @cached_property
    def id(self) -> Callable[[str], int]:
        """A string's number."""
        return self._finder.id

    def ids(self, strings: Sequence[str]) -> Ints:
        return self._finder.ids(strings)

    def __contains__(self, string: object) -> bool:
        return isinstance(string, str) and self.id(string) < self.unknown
