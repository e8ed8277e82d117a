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
_NO_SUFFIX = re.compile(r"[A-Za-z-]*[A-Za-z]|[\d$,.-]*\d").fullmatch
_NUMBER = re.compile(r"\d+(?:[,.]\d+)*", re.ASCII).fullmatch
_HYPHENATED, _HYPHENS = re.compile(r"[A-Za-z]+(?:-[A-Za-z]+)+").fullmatch, re.compile("-").finditer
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
        """The tokens of a run of whitespace, or of a run without any.

        Each round takes off a prefix and a suffix, until what is left is a special case, matches
        `token_match` or has no affix. So `("don't")` loses `(` and `)`, and then its quotes, and
        the special case `don't` gives `do` and `n't`.
        """
        specials, token_match = self.specials, self.token_match
        prefixes: list[Piece] = []
        suffixes: list[Piece] = []  # the outermost first
        rest = chunk
        if len(rest) > LONG:
            rest = self._shorten(rest, prefixes, suffixes)
        while rest and rest not in specials:
            if token_match and token_match(rest):
                break
            # If taking off just one of the two affixes leaves a special case, the other stays.
            prefix_length = self.prefix(rest)
            if prefix_length and rest[prefix_length:] in specials:
                suffix_length = 0
            else:
                suffix_length = self.suffix(rest[prefix_length:])
                if suffix_length and rest[:-suffix_length] in specials:
                    prefix_length = 0
            if not prefix_length and not suffix_length:
                break
            if prefix_length:
                prefixes.append((rest[:prefix_length], ""))
            if suffix_length:
                suffixes.append((rest[-suffix_length:], ""))
            rest = rest[prefix_length : len(rest) - suffix_length]
        tokens = prefixes
        if rest:
            tokens += specials.get(rest) or self.stem(rest)
        return tokens + suffixes[::-1]

    def prefix(self, text: str) -> int:
        """The length of the prefix, or 0."""
        return _length(self.prefix_search, text)

    def suffix(self, text: str) -> int:
        """The length of the suffix, or 0."""
        if len(text) > LONG:
            return self._suffix_within(text, 0, len(text))
        return _length(self.suffix_search, text)

    def stem(self, text: str) -> list[Piece]:
        """The tokens of what has no more affixes: it is split at its infixes, or kept whole."""
        whole = (self.token_match and self.token_match(text)) or self.is_url(text)
        if whole:
            return [(text, "")]
        pieces: list[str] = []
        done = 0
        for match in self.infixes(text):
            if match.start():
                pieces += text[done : match.start()], match[0]
                done = match.end()
        return [(piece, "") for piece in (*pieces, text[done:]) if piece]

    def infixes(self, text: str) -> Iterable[Any]:
        return self.infix_finditer(text) if self.infix_finditer else ()

    def is_url(self, text: str) -> bool:
        match = self._long_url_match if len(text) > LONG else self.url_match
        return bool(match and match(text))

    @cached_property
    def _long_url_match(self) -> Search | None:
        """`url_match`, without the part of its pattern that takes quadratic time."""
        pattern = getattr(self.url_match, "__self__", None)
        if isinstance(pattern, re.Pattern) and self.url_match == pattern.match:
            return re.compile(pattern.pattern.replace(*_USER_INFO), pattern.flags).match
        return self.url_match

    @cached_property
    def _longest_special(self) -> int:
        return max(map(len, self.specials), default=0)

    def _shorten(self, chunk: str, prefixes: list[Piece], suffixes: list[Piece]) -> str:
        """Move a long chunk's outer affixes to the two lists, and return what is left.

        It does not copy the rest in each round, and stops before that could be a special case.
        """
        start, stop, rounds = 0, len(chunk), 0
        while stop - start > LONG:
            rounds += 1
            if rounds <= LONG_MATCHES and self.token_match and self.token_match(chunk[start:stop]):
                break
            prefix_length = self._prefix_within(chunk, start, stop)
            suffix_length = self._suffix_within(chunk, start + prefix_length, stop)
            longer = max(prefix_length, suffix_length)
            if not longer or stop - start - longer <= self._longest_special:
                break
            if prefix_length:
                prefixes.append((chunk[start : start + prefix_length], ""))
            if suffix_length:
                suffixes.append((chunk[stop - suffix_length : stop], ""))
            start += prefix_length
            stop -= suffix_length
        return chunk[start:stop]

    def _prefix_within(self, chunk: str, start: int, stop: int) -> int:
        """The length of the prefix of `chunk[start:stop]`, found in a window that doubles."""
        size = WINDOW
        while True:
            n = self.prefix(chunk[start : min(start + size, stop)])
            if 2 * n < size or start + size >= stop:
                return n
            size *= 2

    def _suffix_within(self, chunk: str, start: int, stop: int) -> int:
        """The length of the suffix of `chunk[start:stop]`, found in a window at its end."""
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
    """The English rules, with shortcuts where the result of a search is known beforehand."""

    # The digests of the patterns on which the tests check the shortcuts: spaCy's, v2's and v3's.
    # The last is v3's as earlier releases saved them. Any others get no shortcut.
    CHECKED = 1996706011, 1407858517, 3269257674, 1309178192

    def split(self, chunk: str) -> list[Piece]:
        is_word = chunk.isalpha() and chunk.isascii() and chunk not in self.specials
        return [(chunk, "")] if is_word else super().split(chunk)

    def prefix(self, text: str) -> int:
        # The patterns all start with ^, and those that start with a letter are such as US$.
        if text[:3].isalpha() and text.isascii():
            return 0
        return _length(self._prefix_match, text)

    def suffix(self, text: str) -> int:
        if text.isascii():
            if text[-5:].isalpha() or _NO_SUFFIX(text):  # a unit has up to four letters
                return 0
            if _ONE_MARK(text[-3:]):
                return 1
        return super().suffix(text)

    def stem(self, text: str) -> list[Piece]:
        return [(text, "")] if text.isalpha() or _NUMBER(text) else super().stem(text)

    def infixes(self, text: str) -> Iterable[Any]:
        if not _HYPHENATED(text):
            return super().infixes(text)
        match = self.infix_finditer.__self__.match  # type: ignore[union-attr]
        return filter(None, [match(text, hyphen.start()) for hyphen in _HYPHENS(text)])

    def is_url(self, text: str) -> bool:
        return "." in text and super().is_url(text)

    @cached_property
    def _prefix_match(self) -> Search:
        return self.prefix_search.__self__.match  # type: ignore[union-attr]


def _length(search: Search | None, text: str) -> int:
    if search is None:
        return 0
    match = search(text)
    return match.end() - match.start() if match else 0
