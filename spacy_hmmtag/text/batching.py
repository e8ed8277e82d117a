"""Grouping a stream by its number of tokens."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

T = TypeVar("T")


def batches(
    items: Iterable[T], tokens: int, most: int | None = None, length: Callable[[Any], int] = len
) -> Iterator[list[T]]:
    """Lists of at `most` items, each ending as soon as it has this many tokens."""
    batch: list[T] = []
    total = 0
    for item in items:
        batch.append(item)
        total += length(item)
        if total >= tokens or len(batch) == most:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch
