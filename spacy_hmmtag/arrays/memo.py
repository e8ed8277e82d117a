"""Remembering what a function gives for each word, in bounded memory."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

MAX_WORDS = 2**17
MAX_LENGTH = 80


class Memo(dict[str, T]):
    """A look-up calls the function if it must. Once the memo is full, it starts afresh."""

    def __init__(self, function: Callable[[str], T]) -> None:
        self._function = function

    def __missing__(self, word: str) -> T:
        return self.remember(word, word)

    def remember(self, key: object, word: str) -> T:
        """The key may stand for the word, as in a Doc."""
        value = self._function(word)
        if len(word) <= MAX_LENGTH:
            if len(self) >= MAX_WORDS:
                self.clear()
            self[key] = value  # type: ignore[index]
        return value
