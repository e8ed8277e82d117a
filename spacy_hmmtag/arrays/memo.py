"""Remembering what a function gives for each word, in bounded memory."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

MAX_WORDS = 2**17
MAX_LENGTH = 80


class Memo(dict[str, T]):
    """A dict of a function's results, filled by looking words up. Once full, it starts afresh."""

    def __init__(self, function: Callable[[str], T]) -> None:
        self._function = function

    def __missing__(self, word: str) -> T:
        return self.remember(word, word)

    def remember(self, key: object, word: str) -> T:
        """Compute a word's value and keep it under `key`: the word, or its hash in a Doc."""
        value = self._function(word)
        if len(word) <= MAX_LENGTH:
            if len(self) >= MAX_WORDS:
                self.clear()
            self[key] = value  # type: ignore[index]
        return value
