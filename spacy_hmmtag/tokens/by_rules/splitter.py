"""Text to tokens: every step in order, with nothing remembered."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .affixes import Affixes
from .plain_text import plain_text
from .special_spans import SpecialSpans, Token, chunk_tokens


@dataclass(frozen=True)
class Splitter:
    affixes: Affixes
    spans: SpecialSpans
    # Gives the norm of a plain form. With it, typography is split as its plain form is.
    plain_norm: Callable[[str], str] | None = None
    # No token ends inside a match. For a word with a stop it may look at the words on either side,
    # provided that it matches when a number follows and not when nothing does.
    unbroken: re.Pattern[str] | None = None

    def split(self, text: str) -> list[Token]:
        return self._tokens(text)[0]

    def split_chunk(self, chunk: str) -> tuple[list[Token], int]:
        """Its tokens on its own, and how many chunks on each side could change them."""
        tokens, matched = self._tokens(chunk)
        if matched:  # one special case may span whitespace, and another overlap it
            return tokens, 2 + self.spans.longest * (2 if self.spans.openers else 1)
        if self.unbroken and "." in chunk and self.joins(chunk):
            find = self.unbroken.findall
            if find(chunk) != find(chunk + " 1"):
                return tokens, 2  # whitespace may be a chunk of its own
        return tokens, 0

    def joins(self, chunk: str) -> bool:
        """Whether `unbroken` could match in this chunk."""
        return bool(self.unbroken and self.unbroken.search(chunk + " 1"))

    def _tokens(self, text: str) -> tuple[list[Token], bool]:
        """A text's tokens, and whether a special case may change those of its chunks."""
        is_plain = text.isascii() or not self.plain_norm
        plain, origins = (text, []) if is_plain else plain_text(text)
        tokens = chunk_tokens(self.affixes, plain)
        words = [token[0] for token in tokens]
        matches = [] if self.spans.patterns.keys().isdisjoint(words) else self.spans.find(words)
        matched = any(self.spans.changes(tokens, match) for match in matches) if matches else False
        if matched:
            tokens = self.spans.apply(tokens, matches)
        if plain != text:
            tokens = list(self._as_written(tokens, text, origins))
        if self.unbroken and (not is_plain or "." in text or "#" in text or "//" in text):
            tokens = self._joined(tokens, text, self.unbroken)
        return tokens, matched or not self.spans.openers.isdisjoint(words)

    def _as_written(self, tokens: list[Token], text: str, origins: list[int]) -> Iterator[Token]:
        """Cut a text where its plain form was cut, and where rules cut its typography."""
        assert self.plain_norm
        at = 0
        for plain, space, norm in tokens:
            word = text[origins[at] : origins[at + len(plain)]]
            at += len(plain) + space
            if word == plain or not word:
                yield from [(word, space, norm)] if word else ()
            elif len(parts := self._parts_as_written(word, plain)) > 1:
                yield from ((part, False, "") for part in parts[:-1])
                yield parts[-1], space, ""
            else:
                yield word, space, norm or self.plain_norm(plain)

    def _parts_as_written(self, word: str, plain: str) -> list[str]:
        """Rules may name a typographic character, as spaCy's prefixes name the en dash."""
        affixes = self.affixes
        is_named = plain in affixes.specials or len(plain) in (
            affixes.prefix(plain),
            affixes.suffix(plain),
        )
        if is_named or word.isspace() or len(affixes.split(plain)) > 1:
            return [word]
        return [part for part, _ in affixes.split(word)]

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
