"""A list of 32-bit integers. In the kernel, `int_list.pyx` holds them in an array of C's own.

Compiled code uses its named methods, which make no Python object. Any other may index it and
iterate over it. A place is never negative, and there are no slices.
"""

from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


class IntList(list[int]):
    get: Any = list.__getitem__
    set: Any = list.__setitem__

    def get_or_zero(self, place: int) -> int:
        try:
            return self[place]
        except IndexError:
            return 0

    def set_padded(self, place: int, value: int) -> None:
        """It gets more zeros if it is too short, and perhaps some to spare."""
        if place >= len(self):
            self.pad(place + 2 + place // 8)
        self[place] = value

    def pad(self, length: int) -> None:
        """Add zeros until it is this long."""
        if length > len(self):
            self += [0] * (length - len(self))

    def part(self, start: int, stop: int) -> "IntList":
        return IntList(self[start:stop])

    def take(self, places: "IntList") -> "IntList":
        return IntList(map(self.__getitem__, places))

    def pick(self, items: list[T]) -> list[T]:
        """The item at each of these places."""
        return list(map(items.__getitem__, self))

    def to_array(self) -> Any:
        return np.array(self, np.int32)
