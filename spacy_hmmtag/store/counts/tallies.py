"""Counts of rows of strings: all that is learnt besides words and their labels."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..arrays import Ints, tally

T = TypeVar("T", bound=Hashable)


class Rows(NamedTuple):
    """Distinct rows of numbers, and how often each was seen."""

    columns: Ints  # [columns, rows], distinct and sorted
    counts: Ints  # [rows]

    @classmethod
    def of(cls, columns: Sequence[Ints] | Ints, counts: Ints) -> "Rows":
        distinct, totals = tally(columns, counts)
        return cls(distinct.astype(np.int32), totals.astype(np.int64))

    def times(self, weight: int) -> "Rows":
        return Rows(self.columns, self.counts * weight)


class Tally(NamedTuple):
    """How often each row of strings was seen."""

    strings: list[str]  # distinct and sorted
    rows: Rows  # of places in `strings`

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]]) -> "Tally":
        """Count one or more rows of one width."""
        strings, ids = number(rows)
        return cls.of_ids(strings, ids.reshape(len(rows), -1).T)

    @classmethod
    def of_ids(cls, strings: list[str], columns: Ints) -> "Tally":
        """Count rows that are given as [columns, rows] of places in `strings`."""
        strings, columns = sort_used(strings, columns)
        return cls(strings, Rows.of(columns, np.ones(columns.shape[1], np.int64)))

    @classmethod
    def sum(cls, parts: Sequence["Tally"]) -> "Tally":
        strings, places = unite([part.strings for part in parts])
        columns = [new[part.rows.columns] for new, part in zip(places, parts, strict=True)]
        counts = np.hstack([part.rows.counts for part in parts])
        return cls(strings, Rows.of(np.hstack(columns), counts))

    def times(self, weight: int) -> "Tally":
        return Tally(self.strings, self.rows.times(weight))

    def items(self) -> Iterator[tuple[tuple[str, ...], int]]:
        """Each row, in sorted order, with its count."""
        columns = [map(self.strings.__getitem__, ids) for ids in self.rows.columns.tolist()]
        return zip(zip(*columns, strict=True), self.rows.counts.tolist(), strict=True)


def number(lists: Iterable[Iterable[T]]) -> tuple[list[T], Ints]:
    """The distinct items of some lists, and the place there of each item of each list."""
    items = list(chain.from_iterable(lists))
    numbers = {item: i for i, item in enumerate(dict.fromkeys(items))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, items), np.int64, len(items))


def unite(lists: Sequence[Sequence[Any]]) -> tuple[list[Any], list[Ints]]:
    """The sorted union of some lists, and where each list's items are in it."""
    united = sorted(set().union(*lists))
    place = {item: i for i, item in enumerate(united)}.__getitem__
    return united, [np.fromiter(map(place, items), np.int32, len(items)) for items in lists]


def sort_used(items: list[T], ids: Ints, always: Sequence[T] = ()) -> tuple[list[T], Ints]:
    """The items that `ids` point to and those in `always`, sorted, and `ids` renumbered."""
    used = np.flatnonzero(np.bincount(ids.ravel()))
    united, (_, new_ids) = unite([always, [items[i] for i in used.tolist()]])
    renumber = np.zeros(len(items), np.int64)
    renumber[used] = new_ids
    return united, renumber[ids]
