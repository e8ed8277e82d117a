"""Showing on a terminal how far the work has got."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")


def progress(
    items: Iterable[T], description: str, unit: str = "sentences", total: int | None = None
) -> Iterator[T]:
    """Show a counter on a terminal, once the work has taken a second."""
    yield from tqdm(items, description, total, unit=f" {unit}", delay=1, leave=False, disable=None)
