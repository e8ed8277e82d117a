"""Splitting a chunk of text by spaCy's rules, in time that is linear in its length.

The steps are those of https://spacy.io/usage/linguistic-features#how-tokenizer-works, and so are
the results. spaCy searches all that is left of a chunk for each affix, which is quadratic.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

Piece = tuple[str, str]  # a token's text, and its norm if a special case gives one
Search = Callable[[str], Any]  # such as a pattern's `search`

LONG = 80  # of more characters than this, only the ends are searched for affixes
WINDOW = 32  # how much of an end; an affix that fills half of it gets more
LONG_MATCHES = 16  # how many times `token_match` is shown a long string in one chunk
# In spaCy's URL pattern, the first takes quadratic time to match what the second does.
_USER_INFO = r"\S+(?::\S*)?@", r"\S+@"
_ONE_MARK = re.compile(r'.*[,;:"]|[a-z][a-z]\.').fullmatch


@dataclass(frozen=True)
class Affixes:
    """The rules of a spaCy `Tokenizer`."""

    specials: Mapping[str, tuple[Piece, ...]]
    prefix_search: Search | None
    suffix_search: Search | None
    infix_finditer: Callable[[str], Iterable[Any]] | None
    token_match: Search | None
    url_match: Search | None

    def split(self, chunk: str) -> list[Piece]:
        """The tokens of a run of whitespace, or of a run without any."""
        specials, token_match = self.specials, self.token_match
        before: list[Piece] = []
        after: list[Piece] = []
        if len(chunk) > LONG:
            chunk = self._shorten(chunk, before, after)
        while chunk and chunk not in specials and not (token_match and token_match(chunk)):
            n = self.prefix(chunk)
            if n and chunk[n:] in specials:
                m = 0
            elif (m := self.suffix(chunk[n:])) and chunk[:-m] in specials:
                n = 0
            if n:
                before.append((chunk[:n], ""))
            if m:
                after.append((chunk[-m:], ""))
            elif not n:
                break
            chunk = chunk[n : len(chunk) - m]
        if chunk:
            before += specials.get(chunk) or self.stem(chunk)
        return before + after[::-1]

    def prefix(self, text: str) -> int:
        """The length of the prefix, or 0."""
        return _length(self.prefix_search, text)

    def suffix(self, text: str) -> int:
        """The length of the suffix, or 0."""
        if len(text) > LONG:
            return self._suffix_within(text, 0, len(text))
        return _length(self.suffix_search, text)

    def stem(self, text: str) -> list[Piece]:
        """The tokens of what has no more affixes."""
        whole = (self.token_match and self.token_match(text)) or self.is_url(text)
        if whole or not self.infix_finditer:
            return [(text, "")]
        pieces: list[str] = []
        done = 0
        for match in self.infix_finditer(text):
            if match.start():
                pieces += text[done : match.start()], match[0]
                done = match.end()
        return [(piece, "") for piece in (*pieces, text[done:]) if piece]

    def is_url(self, text: str) -> bool:
        match = self._long_url_match if len(text) > LONG else self.url_match
        return bool(match and match(text))

    @cached_property
    def _long_url_match(self) -> Search | None:
        pattern = getattr(self.url_match, "__self__", None)
        if isinstance(pattern, re.Pattern) and self.url_match == pattern.match:
            return re.compile(pattern.pattern.replace(*_USER_INFO), pattern.flags).match
        return self.url_match

    @cached_property
    def _longest_special(self) -> int:
        return max(map(len, self.specials), default=0)

    def _shorten(self, chunk: str, before: list[Piece], after: list[Piece]) -> str:
        """Take off affixes, without copying the rest, until it could be a special case."""
        start, stop, rounds = 0, len(chunk), 0
        while stop - start > LONG:
            rounds += 1
            if rounds <= LONG_MATCHES and self.token_match and self.token_match(chunk[start:stop]):
                break
            n = self._prefix_within(chunk, start, stop)
            m = self._suffix_within(chunk, start + n, stop)
            if not (n or m) or stop - start - max(n, m) <= self._longest_special:
                break
            if n:
                before.append((chunk[start : start + n], ""))
            if m:
                after.append((chunk[stop - m : stop], ""))
            start, stop = start + n, stop - m
        return chunk[start:stop]

    def _prefix_within(self, chunk: str, start: int, stop: int) -> int:
        size = WINDOW
        while True:
            n = self.prefix(chunk[start : min(start + size, stop)])
            if 2 * n < size or start + size >= stop:
                return n
            size *= 2

    def _suffix_within(self, chunk: str, start: int, stop: int) -> int:
        first = max(start, stop - WINDOW)
        n = _length(self.suffix_search, chunk[first:stop])
        if 2 * n < WINDOW:
            return n
        # So long a suffix is a run, such as of stops. Doubling could reach into an earlier run,
        # on which the search would be quadratic.
        run, first = set(chunk[stop - n : stop]), stop - n
        while first > start and chunk[first - 1] in run:
            first -= 1
        return _length(self.suffix_search, chunk[max(start, first - WINDOW) : stop])


class EnglishAffixes(Affixes):
    """The same results without a search, where the English patterns are known to give them."""

    # The digests of the patterns on which the tests check that: spaCy's, v2's and v3's. Patterns
    # that differ in any way get no shortcut.
    CHECKED = 1996706011, 1407858517, 1309178192

    def prefix(self, text: str) -> int:
        # The patterns all start with ^, and those that start with a letter are such as US$.
        if text[:3].isalpha() and text.isascii():
            return 0
        return _length(self._prefix_match, text)

    def suffix(self, text: str) -> int:
        if text.isascii():
            if text[-5:].isalpha():  # a unit has at most four letters, after a digit
                return 0
            if _ONE_MARK(text[-3:]):
                return 1
        return super().suffix(text)

    def stem(self, text: str) -> list[Piece]:
        return [(text, "")] if text.isalpha() and text.isascii() else super().stem(text)

    def is_url(self, text: str) -> bool:
        return "." in text and super().is_url(text)

    @cached_property
    def _prefix_match(self) -> Search:
        return self.prefix_search.__self__.match  # type: ignore[union-attr]


def _length(search: Search | None, text: str) -> int:
    match = search and search(text)
    return match.end() - match.start() if match else 0
