"""A cache of the tokens of each chunk of text, packed so that they are quickly joined.

A *chunk* is a run of characters without whitespace, with the space after it, or else a run of
whitespace. A *type* is a distinct token, numbered in the order in which it was first seen.

A token is packed into a *record* of 8 bytes, and a text's tokens are its chunks' records joined.
If "Hi" is type 7, "," is type 2 and "you" is type 9, then "Hi, you" is:

    chunk     bytes 0-3    byte 4           byte 5        bytes 6-7
              type         space follows    has a norm    padding
    "Hi, "    7            0                0
              2            1                0
    "you"     9            0                0
"""

import re
import struct
import sys
import threading
from collections.abc import Iterator
from itertools import compress, count
from operator import not_
from typing import Any, TypeVar

from .... import kernel
from .affixes import EnglishAffixes
from .special_spans import CHUNKS, Token
from .splitter import Splitter

T = TypeVar("T")

RECORD = struct.Struct("I??xx")
_pack = RECORD.pack
# The size of a full cache, in characters, counting 100 more for each chunk. That is 150,000 chunks,
# or about 40 MB. A million words of English have 100,000.
MAX_SIZE = 2**24

# Most new chunks are a word with punctuation around it. The English rules split that punctuation in
# the same way around any word that is in no special case, so another word's records can be copied.
_match_punctuated_word = re.compile(
    r"""(["'(\[“‘]{0,2})([A-Za-z]+[a-z])((?:['’]s)?[,.;:?!)\]"'”’]{0,3} ?)"""
).fullmatch
_PLACEHOLDER_WORD = "wordlike"


def _types_of(records: bytes) -> memoryview:
    """Each token's type: the first of the two 4-byte integers in its record."""
    return memoryview(records).cast("I")[::2]


class ChunkReader(dict[str, Any]):
    """Maps a chunk to its entry. `kernel/chunks.pxi` has a twin of it.

    It keeps no reference to its cache, so that a full one is freed as soon as it is dropped.
    """

    def records(self, text: str, cache: "TokenCache") -> bytes:
        """The records of all the tokens of a text."""
        chunks = _chunks_of(text)
        entries: list[Any] = list(map(self.get, chunks))
        if None in entries:
            for i in compress(count(), map(not_, entries)):
                entries[i] = self[chunks[i]] = self.get(chunks[i]) or cache.split(chunks[i])
        try:
            return b"".join(entries)
        except TypeError:  # some entry is a reach, which is too rare to check for first
            return b"".join(cache.split_in_context(text, entries))

    @staticmethod
    def unpack(records: bytes, values: list[T]) -> tuple[list[T], bytearray, list[tuple[int, int]]]:
        """The value of each token's type, and whether a space follows it.

        The third result has the place and the type of each token that has a norm.
        """
        types, has_norm, with_norms = _types_of(records), records[5 :: RECORD.size], []
        i = has_norm.find(1)
        while i >= 0:
            with_norms.append((i, types[i]))
            i = has_norm.find(1, i + 1)
        spaces = bytearray(records[4 :: RECORD.size])
        return list(map(values.__getitem__, types)), spaces, with_norms


def _chunks_of(text: str) -> list[str]:
    if text.isprintable() and "  " not in text and not text.startswith(" "):
        # The only whitespace is single spaces after words, so this gives what CHUNKS would.
        return text.replace(" ", " \n").splitlines()
    return CHUNKS.findall(text)


class TokenCache:
    """Splits each chunk once, into an *entry* that its `reader` remembers: the chunk's records.

    A chunk whose tokens depend on its neighbours has an int instead, its *reach*: how many chunks
    on each side must be split together with it.

    The cache only grows, so that threads may share it. Once it is full, its user takes a new one.
    """

    def __init__(self, splitter: Splitter) -> None:
        self.splitter = splitter
        self.words: list[str] = []  # of each type
        self.norms: dict[int, str] = {}  # of the types that have one
        self.size = 0
        self._types: dict[str | tuple[str, str], int] = {}
        # By the punctuation before and after a word: see `_make_template`.
        self._templates: dict[tuple[str, str], tuple[bytes, bytes] | None] = {}
        self._is_english = isinstance(splitter.affixes, EnglishAffixes)
        self._special_words = set(re.findall("[A-Za-z]+", " ".join(splitter.affixes.specials)))
        self._lock = threading.Lock()
        self.reader = kernel.twin(ChunkReader)()

    @property
    def is_full(self) -> bool:
        return self.size >= MAX_SIZE

    def split(self, chunk: str) -> bytes | int:
        """A new chunk's entry. That of an ordinary word comes from a template."""
        self.size += len(chunk) + 100
        match = self._is_english and _match_punctuated_word(chunk)
        if not match:
            return self._split_by_rules(chunk)
        left, word, right = match.groups()
        may_be_abbreviation = "." in right and self.splitter.may_join(chunk)
        if may_be_abbreviation or word in self._special_words:
            return self._split_by_rules(chunk)
        try:
            template = self._templates[left, right]
        except KeyError:
            template = self._templates[left, right] = self._make_template(left, right)
        if template is None:
            return self._split_by_rules(chunk)
        before, after = template
        return before + self._type(word).to_bytes(4, sys.byteorder) + after

    def _make_template(self, left: str, right: str) -> tuple[bytes, bytes] | None:
        """The records of any word with this punctuation around it, less the word's type.

        For "(" and "), " the rules split "(wordlike), " into four records. The template is the
        bytes before and the bytes after the 4 that hold the type of "wordlike". There is none if
        the rules do not make that word a token, or if they need the chunk's neighbours.
        """
        records = self._split_by_rules(left + _PLACEHOLDER_WORD + right)
        placeholder = self._type(_PLACEHOLDER_WORD)
        if isinstance(records, int) or placeholder not in _types_of(records):
            return None
        offset = _types_of(records).tolist().index(placeholder) * RECORD.size
        return records[:offset], records[offset + 4 :]

    def _split_by_rules(self, chunk: str) -> bytes | int:
        """A chunk's records, or its reach if they depend on its neighbours."""
        tokens, reach = self.splitter.split_chunk(chunk)
        return reach if reach else self._records(tokens)

    def split_in_context(self, text: str, entries: list[Any]) -> Iterator[bytes]:
        """Yield a text's records, splitting each run of interdependent chunks as one text."""
        reaches = [(i, entry) for i, entry in enumerate(entries) if type(entry) is int]
        runs: list[tuple[int, int]] = []  # slices of `chunks`, in order
        for i, reach in reaches:
            start, stop = max(i - reach, 0), i + reach + 1
            while runs and runs[-1][1] > start:  # merge it with the runs that it overlaps
                earlier_start, earlier_stop = runs.pop()
                start, stop = min(start, earlier_start), max(stop, earlier_stop)
            runs.append((start, stop))
        chunks, done = _chunks_of(text), 0
        for start, stop in runs:
            yield from entries[done:start]
            yield self._records(self.splitter.split("".join(chunks[start:stop])))
            done = stop
        yield from entries[done:]

    def _records(self, tokens: list[Token]) -> bytes:
        # The "?" format packs a norm as whether there is one.
        records = [_pack(self._type(word, norm), space, norm) for word, space, norm in tokens]
        return b"".join(records)

    def _type(self, word: str, norm: str = "") -> int:
        """The number of a type. A new type is given the next one."""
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
