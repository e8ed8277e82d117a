"""spaCy's last step: special cases that affixes, infixes or spaces have cut into several tokens."""

import re
from bisect import bisect_left
from dataclasses import replace
from typing import NamedTuple

from .affixes import Affixes

# A chunk, which takes one space after it, or a run of whitespace.
CHUNKS = re.compile(r"\S+ ?|\s+")

Token = tuple[str, bool, str]  # its text, whether a space follows, and its norm or ""


class Span(NamedTuple):
    start: int
    stop: int


def chunk_tokens(affixes: Affixes, text: str) -> list[Token]:
    """The tokens of each chunk on its own."""
    tokens: list[Token] = []
    for chunk in CHUNKS.findall(text):
        space = chunk[-1] == " " and not chunk[0].isspace()
        pieces = affixes.split(chunk[:-1] if space else chunk)
        tokens += [(word, False, norm) for word, norm in pieces]
        if space:
            last_word, _, last_norm = tokens[-1]
            tokens[-1] = last_word, True, last_norm
    return tokens


class SpecialSpans:
    """Finds and applies the special cases that have been cut into several tokens.

    A special case's *pattern* is the tokens that it would have if it were not one. A pattern
    matches a run of tokens whatever the spaces between them.
    """

    def __init__(self, affixes: Affixes, only_with_affixes: bool) -> None:
        self.specials, self._only_with_affixes = affixes.specials, only_with_affixes
        self._bare = replace(affixes, specials={})
        self._by_letters: dict[str, list[str]] = {}  # the special cases, by their text less spaces
        for text in affixes.specials:
            self._by_letters.setdefault(text.replace(" ", ""), []).append(text)
        self._letters = sorted(self._by_letters)
        self._patterns: dict[str, tuple[str, ...]] = {}  # working out all would slow a first call
        self._longest = 0
        spaced = [t for t in affixes.specials if not t.isalpha() and CHUNKS.fullmatch(t) is None]
        # The first tokens of those with whitespace inside.
        self.openers = {pattern[0] for pattern in map(self._pattern, spaced) if pattern}

    def longest(self) -> int:
        """In tokens. No pattern has more of those than its text has characters."""
        if not self._longest:
            longest = 0
            for text in sorted(self.specials, key=len, reverse=True):
                if len(text) > longest:
                    longest = max(longest, len(self._pattern(text)))
            self._longest = longest
        return self._longest

    def _pattern(self, text: str) -> tuple[str, ...]:
        """It is empty if spaCy would not look for this special case."""
        if text not in self._patterns:
            is_sought = " " in text or not self._only_with_affixes or _has_affix(self._bare, text)
            tokens = chunk_tokens(self._bare, text) if is_sought else []
            self._patterns[text] = tuple(token[0] for token in tokens)
        return self._patterns[text]

    def _starts_special_case(self, letters: str) -> bool:
        place = bisect_left(self._letters, letters)
        return place < len(self._letters) and self._letters[place].startswith(letters)

    def find(self, words: list[str]) -> list[Span]:
        """Every match, overlapping or not."""
        matches = []
        for start in range(len(words)):
            letters = ""
            for stop in range(start + 1, len(words) + 1):
                letters += words[stop - 1].replace(" ", "")
                if not self._starts_special_case(letters):
                    break
                texts = self._by_letters.get(letters, ())
                if texts and tuple(words[start:stop]) in map(self._pattern, texts):
                    matches.append(Span(start, stop))
        return matches

    def changes(self, tokens: list[Token], match: Span) -> bool:
        """Whether it matters if this match wins."""
        covered = tokens[match.start : match.stop]
        return self.apply(covered, [Span(0, len(covered))]) != covered

    def apply(self, tokens: list[Token], matches: list[Span]) -> list[Token]:
        """The tokens, with each winning match replaced by the tokens of its special case.

        Longer and then earlier matches win, even those that spaces keep from applying.
        """
        seen: set[int] = set()
        winners = []
        for start, stop in sorted(matches, key=lambda span: (span.start - span.stop, span.start)):
            if start not in seen and stop - 1 not in seen:
                winners.append(Span(start, stop))
            seen.update(range(start, stop))
        result: list[Token] = []
        done = 0
        for start, stop in sorted(winners):
            last, space, _ = tokens[stop - 1]
            text = "".join(word + " " * gap for word, gap, _ in tokens[start : stop - 1]) + last
            if pieces := self.specials.get(text):
                result += tokens[done:start]
                result += [(word, False, norm) for word, norm in pieces[:-1]]
                result.append((pieces[-1][0], space, pieces[-1][1]))
                done = stop
        return result + tokens[done:]


def _has_affix(affixes: Affixes, text: str) -> bool:
    return bool(affixes.prefix(text) or affixes.suffix(text) or any(affixes.infixes(text)))
