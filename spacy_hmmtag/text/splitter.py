"""Text to tokens, remembering those of each chunk between whitespace."""

import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from .affixes import LONG, Affixes, EnglishAffixes
from .plain_text import plain_text
from .special_spans import CHUNKS, SpecialSpans, Token, chunk_tokens

MAX_CHUNKS = 2**17  # about 30 MB; a million words of English have fewer different chunks
_WORD = re.compile(r"([A-Za-z]+)([,;:]|(?<=[a-z])\.|)( ?)").fullmatch


class Splitter(dict[str, Any]):
    """Maps a chunk to its tokens' fields in one flat tuple, so that a text's are quickly joined.

    A chunk whose tokens depend on its neighbours maps instead to how many on each side.
    Threads may share it.

    `plain_norm`, if given, gives the norm of a plain form, and makes typography split as its
    plain form does. No token ends inside a match of `unbroken`, which may look at one more chunk
    on each side, provided that it matches whenever the next one is a number.
    """

    def __init__(
        self,
        affixes: Affixes,
        spans: SpecialSpans,
        plain_norm: Callable[[str], str] | None = None,
        unbroken: re.Pattern[str] | None = None,
    ) -> None:
        self.affixes, self.spans = affixes, spans
        self.plain_norm, self.unbroken = plain_norm, unbroken
        self._is_english = isinstance(affixes, EnglishAffixes)

    def fields(self, text: str) -> list[Any]:
        """Three items for each token: its text, whether a space follows, and its norm or ""."""
        chunks = CHUNKS.findall(text)
        found: Any = list(map(self.__getitem__, chunks))
        if int in map(type, found):
            found = self._in_context(chunks, found)
        return list(chain.from_iterable(found))

    def __missing__(self, chunk: str) -> tuple[Any, ...] | int:
        value = (self._is_english and self._word(chunk)) or self._alone(chunk)
        if len(chunk) <= LONG:
            if len(self) >= MAX_CHUNKS:
                self.clear()
            self[chunk] = value
        return value

    def _word(self, chunk: str) -> tuple[Any, ...] | None:
        """Most new chunks are a word, or a word and a mark, about which no rule says anything."""
        if match := _WORD(chunk):
            word, mark, space = match.groups()
            specials, patterns = self.affixes.specials, self.spans.patterns
            if word in specials or word in patterns or word + mark in specials:
                return None
            if not mark:
                return word, space == " ", ""
            joins = mark == "." and self.unbroken and self.unbroken.match(chunk + " 1")
            if not (joins or mark in specials or mark in self.spans.openers):
                return word, False, "", mark, space == " ", ""
        return None

    def _looks(self, chunk: str) -> bool:
        """Whether it depends on the next chunk if a stop in this one stays with its word."""
        if not (self.unbroken and "." in chunk):
            return False
        found = self.unbroken.findall(chunk + " 1")
        return bool(found) and found != self.unbroken.findall(chunk)

    def _alone(self, chunk: str) -> tuple[Any, ...] | int:
        tokens, matched = self._tokens(chunk)
        if matched:  # one special case may span whitespace, and another overlap it
            return self.spans.longest * (2 if self.spans.openers else 1)
        return 1 if self._looks(chunk) else tuple(chain.from_iterable(tokens))

    def _in_context(self, chunks: list[str], found: list[Any]) -> Iterator[Any]:
        """Replace each stretch of chunks that depend on each other by its tokens."""
        stretches: list[tuple[int, int]] = []
        for i, reach in [(i, value) for i, value in enumerate(found) if type(value) is int]:
            # One more on each side, as whitespace may be a chunk of its own.
            start, stop = max(i - reach - 1, 0), i + reach + 2
            while stretches and stretches[-1][1] > start:
                earlier = stretches.pop()
                start, stop = min(start, earlier[0]), max(stop, earlier[1])
            stretches.append((start, stop))
        done = 0
        for start, stop in stretches:
            yield from found[done:start]
            yield from self._tokens("".join(chunks[start:stop]))[0]
            done = stop
        yield from found[done:]

    def _tokens(self, text: str) -> tuple[list[Token], bool]:
        """A text's tokens, and whether a special case may cover several of its chunks' tokens."""
        is_plain = text.isascii() or not self.plain_norm
        plain, origins = (text, []) if is_plain else plain_text(text)
        tokens = chunk_tokens(self.affixes, plain)
        words = [token[0] for token in tokens]
        matches = [] if self.spans.patterns.keys().isdisjoint(words) else self.spans.find(words)
        if matches:
            tokens = self.spans.apply(tokens, matches)
        if plain != text:
            tokens = list(self._as_written(tokens, text, origins))
        if self.unbroken and (not is_plain or "." in text):
            tokens = self._joined(tokens, text, self.unbroken)
        return tokens, bool(matches) or not self.spans.openers.isdisjoint(words)

    def _as_written(self, tokens: list[Token], text: str, origins: list[int]) -> Iterator[Token]:
        """Cut a text where its plain form was cut."""
        assert self.plain_norm
        at = 0
        for plain, space, norm in tokens:
            if word := text[origins[at] : origins[at + len(plain)]]:
                yield word, space, norm or ("" if word == plain else self.plain_norm(plain))
            at += len(plain) + space

    def _joined(self, tokens: list[Token], text: str, unbroken: re.Pattern[str]) -> list[Token]:
        inside = {
            at
            for match in unbroken.finditer(text)
            if match[0] not in self.affixes.specials
            for at in range(match.start() + 1, match.end())
        }
        if not inside:
            return tokens
        groups: list[list[Token]] = []
        at = 0
        for token in tokens:
            if at not in inside:
                groups.append([])
            groups[-1].append(token)
            at += len(token[0]) + token[1]
        return [g[0] if len(g) == 1 else ("".join(t[0] for t in g), g[-1][1], "") for g in groups]
