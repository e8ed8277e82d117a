"""Remembering what a function gives for each word, in bounded memory."""

from collections.abc import Callable
from typing import Any, TypeVar

from .. import kernel
from .arrays import Ints

T = TypeVar("T")

MAX_WORDS = 2**17
MAX_LENGTH = 80


class Memo(dict[str, T]):
    """A dict of a function's results, filled by looking words up. Once full, it starts afresh."""

    def __init__(self, function: Callable[[str], T]) -> None:
        self._function = function

    def __missing__(self, word: str) -> T:
        value = self._function(word)
        if len(word) <= MAX_LENGTH:
            if len(self) >= MAX_WORDS:
                self.clear()
            self[word] = value
        return value


class KeyMemo(dict[int, Any]):
    """The same for uint64 keys, such as a Doc has. It is the reference for `kernel/keys.pxi`."""

    def __init__(self, most: int) -> None:
        self._most = most

    def __call__(self, keys: Ints, find: Callable[[int], T]) -> list[T]:
        """Each key's value, which is never None. `find` gives that of a new key, by its place."""
        listed = keys.tolist()
        values: list[Any] = list(map(self.get, listed))
        for i in [i for i, value in enumerate(values) if value is None]:
            values[i] = self.get(listed[i])
            if values[i] is None:
                if len(self) >= self._most:
                    self.clear()
                values[i] = self[listed[i]] = find(i)
        return values


def key_memo() -> KeyMemo:
    """The kernel's, where there is one."""
    return kernel.twin(KeyMemo)(MAX_WORDS)
