"""Splitting a text by rules a chunk at a time, so that each distinct chunk is split only once.

A *chunk* is a run of characters without whitespace, or else a run of whitespace that is not the
one space after such a run. It is a word of the word table, and its tokens are kept by its number.
"""

import re
from typing import Any

from ....store.int_list import IntList
from ....typography import without_typography
from ...batch import UNKNOWN, Batch
from ...word_table import WordTable
from .affixes import EnglishAffixes
from .special_spans import CHUNKS, Token
from .splitter import Splitter

TOKEN_BYTES = 80

# Most new chunks are a word or a number with punctuation around it. Unless a special case applies,
# the English rules split that in the same way around any other, whose tokens can be copied.
_CLOSING = r"""[,.;:?!)\]"'”’]{0,3}"""
_match_word = re.compile(rf"""(["'(\[“‘]{{0,2}})([A-Za-z]+[a-z])((?:['’]s)?{_CLOSING})""").fullmatch
_match_number = re.compile(
    rf"""(["(\[]?\$?)([0-9]+(?:,[0-9]+)*(?:\.[0-9]+)?)({_CLOSING})"""
).fullmatch
_ANY_WORD, _ANY_NUMBER = "wordlike", "427"


class Pieces:
    """The tokens of a chunk, or of several."""

    def __init__(self, table: WordTable, tokens: list[Token], reach: int) -> None:
        self.words = IntList()
        self.tokens: list[Token] | None = None  # only if any has a space or a norm
        for text, has_space, norm in tokens:
            self.words.append(table.number(text))
            if has_space or norm:
                self.tokens = tokens
        # If its tokens depend on its neighbours: how many chunks on each side could change them.
        self.reach = reach
        table.n_bytes += TOKEN_BYTES * (2 + len(tokens))

    def add_to(self, batch: Batch) -> None:
        for i in range(len(self.words)):
            _, has_space, norm = ("", False, "") if self.tokens is None else self.tokens[i]
            if norm:
                batch.norms[len(batch.words)] = norm
            batch.add(self.words.get(i), has_space, UNKNOWN)


_WHOLE = Pieces(WordTable(), [], 0)  # stands for those of any chunk that is just one token


class ChunkSplitter:
    """Gives what its `Splitter` would give for the whole text."""

    def __init__(self, splitter: Splitter) -> None:
        self._splitter = splitter
        self._is_english = isinstance(splitter.affixes, EnglishAffixes)
        self._specials, self._openers = splitter.affixes.specials, splitter.spans.openers
        self._templates: dict[tuple[str, str, str], Any] = {}  # see `_template`

    def add_text(self, text: str, batch: Batch) -> None:
        """Add a text's tokens to a batch, as one input."""
        table = batch.table
        known = table.column(self)
        chunks, words, pieces_of, runs = _chunks_of(text), IntList(), [], []
        for chunk in chunks:
            word = table.number(chunk)
            pieces = known.get(word)
            if pieces is None:
                pieces = known.set(word, self._split(chunk, table))
            if pieces.reach:
                runs.append((len(words) - pieces.reach, len(words) + pieces.reach + 1))
            words.append(word)
            pieces_of.append(pieces)

        run_ends = _joined(runs) if runs else None
        i = offset = 0
        while i < len(chunks):
            if run_ends is not None and i in run_ends:  # these chunks are split as one text
                start, stop = offset, min(run_ends[i], len(chunks))
                while i < stop:
                    offset, i = _end_of(chunks[i], text, offset), i + 1
                self._split_run(text[start:offset], table).add_to(batch)
                continue
            chunk, pieces = chunks[i], pieces_of[i]
            end = _end_of(chunk, text, offset)
            has_space = end > offset + len(chunk)
            if pieces is _WHOLE:
                batch.add(words.get(i), has_space, UNKNOWN)
            else:
                pieces.add_to(batch)
                batch.spaces[-1] = has_space
            offset, i = end, i + 1
        batch.end_input()

    def _split(self, chunk: str, table: WordTable) -> Pieces:
        """A new chunk's tokens on its own."""
        is_word = self._is_english and chunk.isalpha() and chunk.isascii()
        if is_word and not self._may_be_special("", chunk, ""):
            return _WHOLE
        tokens, reach = self._by_template(chunk), 0
        if tokens is None:
            tokens, reach = self._splitter.split_chunk(chunk)
        _, _, norm = tokens[0]
        if len(tokens) == 1 and not reach and not norm:
            return _WHOLE
        return Pieces(table, tokens, reach)

    def _split_run(self, run: str, table: WordTable) -> Pieces:
        """The tokens of some chunks that are split as one text."""
        known, word = table.column(self._splitter), table.number(run)
        return known.get(word) or known.set(word, Pieces(table, self._splitter.split(run), 0))

    def _by_template(self, chunk: str) -> list[Token] | None:
        match = (_match_word(chunk) or _match_number(chunk)) if self._is_english else None
        if match is None:
            return None
        left, word, right = match.groups()
        unbroken = self._splitter.unbroken if "." in right else None
        may_be_abbreviation = unbroken and unbroken.match(chunk + " 1", len(left))
        may_drop_g = word.endswith("in") and right.startswith(("'", "’"))
        if may_be_abbreviation or may_drop_g or self._may_be_special(left, word, right):
            return None
        key = left, _ANY_WORD if word.isalpha() else _ANY_NUMBER, right
        if key not in self._templates:
            self._templates[key] = self._template(*key)
        template = self._templates[key]
        return None if template is None else [*template[0], (word, False, ""), *template[1]]

    def _may_be_special(self, left: str, word: str, right: str) -> bool:
        """Whether a special case holds the word, with any of the punctuation around it."""
        for start in range(len(left) + 1):
            for stop in range(len(right) + 1):
                text = left[start:] + word + right[:stop]
                if text in self._specials or without_typography(text) in self._specials:
                    return True
        return word in self._openers

    def _template(self, left: str, word: str, right: str) -> tuple[list[Token], list[Token]] | None:
        """The tokens before and after a word, or any like it, that has this punctuation around it.

        There are none if the rules do not make that word a token, or need the chunk's neighbours.
        """
        tokens, reach = self._splitter.split_chunk(left + word + right)
        if reach or (word, False, "") not in tokens:
            return None
        place = tokens.index((word, False, ""))
        return tokens[:place], tokens[place + 1 :]


def _chunks_of(text: str) -> list[str]:
    if text.isprintable() and "  " not in text and not text.startswith(" "):
        return text.split()  # the only whitespace is single spaces after words
    return [chunk.rstrip(" ") if chunk.strip() else chunk for chunk in CHUNKS.findall(text)]


def _end_of(chunk: str, text: str, start: int) -> int:
    """Where a chunk ends in a text, with the space after it if it has one."""
    end = start + len(chunk)
    return end + 1 if end < len(text) and text[end] == " " else end


def _joined(runs: list[tuple[int, int]]) -> dict[int, int]:
    """From where each run of chunks starts to where it stops, once those that overlap are one."""
    joined: dict[int, int] = {}
    first = 0
    for start, stop in sorted(runs):
        if start >= joined.get(first, 0):
            first = start
        joined[first] = max(stop, joined.get(first, 0))
    return joined
