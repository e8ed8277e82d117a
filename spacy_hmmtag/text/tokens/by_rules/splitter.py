"""Splitting a text into tokens by rules: every step in order, with no cache."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ....typography import without_typography
from .affixes import Affixes, Piece
from .special_spans import SpecialSpans, Token, chunk_tokens

# Characters beyond ASCII, with the letter before them, on which an accent may sit.
_UNUSUAL = re.compile(r"[!-~]?[^\x00-\x7f\s]+")


@dataclass(frozen=True)
class Splitter:
    """A tokenizer's rules, which are applied in five steps.

    1. Replace typography, such as curly quotes, with its plain form.
    2. Split each chunk between whitespace at its prefixes, suffixes and infixes.
    3. Apply the special cases that step 2 has cut into several tokens.
    4. Cut the original text where its plain form was cut.
    5. Join the tokens inside each match of `unbroken`.

    Steps 2 and 3 are spaCy's. Steps 1 and 4 need `plain_norm`, and step 5 needs `unbroken`.
    """

    affixes: Affixes
    spans: SpecialSpans
    # Gives the norm of a plain form. With it, typography is split as its plain form is.
    plain_norm: Callable[[str], str] | None = None
    # No token ends inside a match. For a word with a stop it may look at the words on either side,
    # provided that it matches when a number follows and not when nothing does.
    unbroken: re.Pattern[str] | None = None

    def split(self, text: str) -> list[Token]:
        tokens, _ = self._apply_rules(text)
        return tokens

    def split_chunk(self, chunk: str) -> tuple[list[Token], int]:
        """A chunk's tokens on its own, and how many chunks on each side could change them."""
        tokens, may_be_special = self._apply_rules(chunk)
        if may_be_special:  # one special case may span whitespace, and another overlap it
            n_special_cases = 2 if self.spans.openers else 1
            return tokens, 2 + n_special_cases * self.spans.longest()
        if self.unbroken and "." in chunk and self.unbroken.search(chunk + " 1"):
            # An abbreviation may keep its stop only before some words, as "No." does in "No. 1".
            find = self.unbroken.findall
            if find(chunk) != find(chunk + " 1"):
                return tokens, 2  # whitespace may be a chunk of its own
        return tokens, 0

    def _apply_rules(self, text: str) -> tuple[list[Token], bool]:
        """A text's tokens, and whether a special case may change those of its chunks."""
        is_plain = text.isascii() or not self.plain_norm
        plain, origins = (text, []) if is_plain else plain_text(text)

        tokens = chunk_tokens(self.affixes, plain)

        spans = self.spans
        words = [word for word, _, _ in tokens]
        matches = spans.find(words)
        has_special = bool(matches) and any(spans.changes(tokens, match) for match in matches)
        if has_special:
            tokens = spans.apply(tokens, matches)

        if plain != text:
            tokens = list(self._as_written(tokens, text, origins))

        # In ASCII text, every match of `unbroken` has one of these three strings.
        may_be_broken = (
            not (is_plain or text.isalpha()) or "." in text or "#" in text or "//" in text
        )
        if self.unbroken and may_be_broken:
            tokens = self._join_unbroken(tokens, text, self.unbroken)

        may_be_special = has_special or not spans.openers.isdisjoint(words)
        return tokens, may_be_special

    def _as_written(self, tokens: list[Token], text: str, origins: list[int]) -> Iterator[Token]:
        """Cut a text where its plain form was cut, and where rules cut its typography.

        `tokens` are the plain form's, and `origins` maps its offsets to those of `text`.
        """
        assert self.plain_norm
        offset = 0  # in the plain form
        for plain, space, norm in tokens:
            end = offset + len(plain)
            word = text[origins[offset] : origins[end]]
            offset = end + space
            if not word:  # one character became several tokens, and the last of them gets it
                continue
            if word == plain:
                yield word, space, norm
                continue
            parts = self._parts_as_written(word, plain)
            if len(parts) > 1:
                for part in parts[:-1]:
                    yield part, False, ""
                yield parts[-1], space, ""
            else:
                yield word, space, norm or self.plain_norm(plain)

    def _parts_as_written(self, word: str, plain: str) -> list[str]:
        """Split a token further by the rules for its typographic characters.

        spaCy's prefixes, for example, include the en dash. The token stays whole if its plain
        form is a special case or an affix, or if the rules would have split that too.
        """
        affixes = self.affixes
        if plain in affixes.specials:
            return [word]
        is_affix = len(plain) in (affixes.prefix(plain), affixes.suffix(plain))
        if is_affix or word.isspace() or len(affixes.split(plain)) > 1:
            return [word]
        return [part for part, _ in affixes.split(word)]

    def _join_unbroken(
        self, tokens: list[Token], text: str, unbroken: re.Pattern[str]
    ) -> list[Token]:
        """Make one token of those that meet inside a match that is no special case."""
        inner_offsets = {
            offset
            for match in unbroken.finditer(text)
            if match[0] not in self.affixes.specials
            for offset in range(match.start() + 1, match.end())
        }
        if not inner_offsets:
            return tokens
        groups: list[list[Token]] = []
        offset = 0
        for token in tokens:
            if offset not in inner_offsets:
                groups.append([])
            groups[-1].append(token)
            word, space, _ = token
            offset += len(word) + space
        joined = []
        for group in groups:
            if len(group) == 1:
                joined.append(group[0])
            else:
                _, last_space, _ = group[-1]
                joined.append(("".join([word for word, _, _ in group]), last_space, ""))
        return joined


def plain_text(text: str) -> tuple[str, list[int]]:
    """The plain form of a text, and where each of its characters and its end are in `text`.

    "a…b" gives "a...b" and [0, 1, 1, 1, 2, 3].
    """
    origins: list[int] = []
    pieces, done = [], 0
    for match in _UNUSUAL.finditer(text):
        if without_typography(match[0]) == match[0]:
            continue
        pieces.append(text[done : match.start()])
        origins += range(done, match.start())
        done = match.start()
        for cluster in _clusters(match[0]):
            pieces.append(without_typography(cluster))
            origins += [done] * len(pieces[-1])
            done += len(cluster)
    origins += range(done, len(text) + 1)
    return "".join(pieces) + text[done:], origins


def with_plain_forms(specials: dict[str, tuple[Piece, ...]]) -> dict[str, tuple[Piece, ...]]:
    """The special cases, and also the plain form of each that is written with typography."""
    added = {}
    for text, pieces in specials.items():
        if not (text.isascii() or text.isspace()):
            plain = tuple((plain_text(word)[0], norm) for word, norm in pieces)
            if all(word for word, _ in plain):
                added["".join(word for word, _ in plain)] = plain
    return added | specials


def _clusters(text: str) -> Iterator[str]:
    """Each character with the accents and invisible characters that follow it."""
    start = 0
    for i, character in enumerate(text[1:], 1):
        if unicodedata.category(character) not in ("Mn", "Mc", "Me", "Cf"):
            yield text[start:i]
            start = i
    yield text[start:]
