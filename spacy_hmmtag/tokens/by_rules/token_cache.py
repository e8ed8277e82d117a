"""The tokens of each chunk between whitespace, remembered as records that are quickly joined."""

import re
import struct
import sys
import threading
from collections.abc import Iterator
from typing import Any

from .affixes import EnglishAffixes
from .special_spans import CHUNKS, Token
from .splitter import Splitter

# A token's record: the number of its type, whether a space follows, and whether it has a norm.
RECORD = struct.Struct("I??xx")
_pack = RECORD.pack
# In characters, counting 100 more for each chunk: 150,000 of them, or about 40 MB. A million words
# of English have 100,000.
MAX_SIZE = 2**24

# Most new chunks are a word with marks around it. The English rules cut those marks in the same
# way around any word that they do not name, so another word's tokens can be copied.
_FRAMED = re.compile(
    r"""(["'(\[“‘]{0,2})([A-Za-z]+[a-z])((?:['’]s)?[,.;:?!)\]"'”’]{0,3} ?)"""
).fullmatch
_ANY_WORD = "wordlike"


def types_of(records: bytes) -> memoryview:
    return memoryview(records).cast("I")[::2]


def spaces_of(records: bytes) -> bytes:
    return records[4 :: RECORD.size]


def with_norms(records: bytes) -> Iterator[int]:
    """The places of the tokens that have a norm."""
    flags, i = records[5 :: RECORD.size], -1
    while (i := flags.find(1, i + 1)) >= 0:
        yield i


class TokenCache(dict[str, Any]):
    """Maps a chunk to its records or, if they depend on its neighbours, to how many on each side.

    It only grows, so that threads may share it. Once it is full, its user takes a new one.
    """

    def __init__(self, splitter: Splitter) -> None:
        self.splitter = splitter
        self.words: list[str] = []  # of each type
        self.norms: dict[int, str] = {}  # of the types that have one
        self.size = 0
        self._types: dict[str | tuple[str, str], int] = {}
        self._frames: dict[tuple[str, str], tuple[bytes, bytes] | None] = {}
        self._is_english = isinstance(splitter.affixes, EnglishAffixes)
        self._named = set(re.findall("[A-Za-z]+", " ".join(splitter.affixes.specials)))
        self._lock = threading.Lock()

    @property
    def is_full(self) -> bool:
        return self.size >= MAX_SIZE

    def records(self, text: str) -> bytes:
        if text.isprintable() and "  " not in text and not text.startswith(" "):  # the same, sooner
            chunks = text.replace(" ", " \n").splitlines()
        else:
            chunks = CHUNKS.findall(text)
        found = list(map(self.__getitem__, chunks))
        try:
            return b"".join(found)
        except TypeError:
            return b"".join(self._in_context(chunks, found))

    def __missing__(self, chunk: str) -> bytes | int:
        self.size += len(chunk) + 100
        self[chunk] = value = (self._is_english and self._framed(chunk)) or self._alone(chunk)
        return value

    def _framed(self, chunk: str) -> bytes | None:
        if not (match := _FRAMED(chunk)):
            return None
        left, word, right = match.groups()
        if word in self._named or ("." in right and self.splitter.joins(chunk)):
            return None
        if (left, right) not in self._frames:
            self._frames[left, right] = self._frame(left, right)
        frame = self._frames[left, right]
        return frame and frame[0] + self._type(word).to_bytes(4, sys.byteorder) + frame[1]

    def _frame(self, left: str, right: str) -> tuple[bytes, bytes] | None:
        """What stands before and after the word's type in the records of such a chunk."""
        records, wanted = self._alone(left + _ANY_WORD + right), self._type(_ANY_WORD)
        if isinstance(records, int) or wanted not in types_of(records):
            return None
        at = types_of(records).tolist().index(wanted) * RECORD.size
        return records[:at], records[at + 4 :]

    def _alone(self, chunk: str) -> bytes | int:
        tokens, reach = self.splitter.split_chunk(chunk)
        return reach or self._records(tokens)

    def _in_context(self, chunks: list[str], found: list[Any]) -> Iterator[bytes]:
        """Split each stretch of chunks that depend on each other as one text."""
        stretches: list[tuple[int, int]] = []
        for i, reach in [(i, value) for i, value in enumerate(found) if type(value) is int]:
            start, stop = max(i - reach, 0), i + reach + 1
            while stretches and stretches[-1][1] > start:
                earlier = stretches.pop()
                start, stop = min(start, earlier[0]), max(stop, earlier[1])
            stretches.append((start, stop))
        done = 0
        for start, stop in stretches:
            yield from found[done:start]
            yield self._records(self.splitter.split("".join(chunks[start:stop])))
            done = stop
        yield from found[done:]

    def _records(self, tokens: list[Token]) -> bytes:
        return b"".join([_pack(self._type(word, norm), gap, norm) for word, gap, norm in tokens])

    def _type(self, word: str, norm: str = "") -> int:
        key = (word, norm) if norm else word
        number = self._types.get(key)
        if number is None:
            with self._lock:
                number = len(self.words)
                self.words.append(word)
            if norm:
                self.norms[number] = norm
            self._types[key] = number
        return number
