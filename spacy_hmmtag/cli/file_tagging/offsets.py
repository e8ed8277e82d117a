"""Finding tokens in the input as it was given, before its lines were cleaned, joined or cut."""

import re
import unicodedata
from collections.abc import Iterator

from ...errors import HMMTagError
from ...text.batch import Batch
from ...text.surface import surface_tokens

Span = tuple[int, int]

_SPACE = re.compile(r"\s*")
_UNREAD = re.compile(r"[\s\ufeff\x1a]*")  # whitespace, and the marks that `clean_lines` removes
_MOST_PARTS = 4  # into which one character decomposes


class Cursor:
    """Moves along the given text. `offset` is where that starts in its input."""

    def __init__(self, given: str = "", offset: int = 0) -> None:
        self._given, self._offset, self._at = given, offset, 0
        self.waiting: list[str] = []  # the text that follows, which a reader adds as it goes

    def find(self, text: str) -> Span:
        """Where some text stands that comes next, perhaps with other spaces or composed accents."""
        if self.waiting:
            self._given = "".join([self._given[self._at :], *self.waiting])
            self._offset, self._at, self.waiting = self._offset + self._at, 0, []
        given, start = self._given, _end_of(_SPACE, self._given, self._at)
        self._at = start + len(text)
        if not given.startswith(text, start):
            start = self._at = _end_of(_UNREAD, given, start)
            n_missing = len(wanted := _letters(text))
            while n_missing > 0 and self._at < len(given):
                step = given[self._at : self._at + (n_missing // _MOST_PARTS or 1)]
                n_missing, self._at = n_missing - len(_letters(step)), self._at + len(step)
            if _letters(given[start : self._at]) != wanted:
                raise HMMTagError("The pipeline's tokenizer changes the text. Leave out --offsets.")
        return self._offset + start, self._offset + self._at

    def take(self, text: str) -> tuple[str, int]:
        """The same text as it was given, and its offset."""
        start, end = self.find(text.strip())
        return self._given[start - self._offset : end - self._offset], start


def word_spans(batch: Batch, cursors: list[Cursor]) -> Iterator[Span]:
    """Those of a batch without whitespace. Each word of a fused token has that of the whole."""
    for start, end, text in surface_tokens(batch.texts(), list(batch.fused.values())):
        yield from [cursors[batch.input_of(start)].find(text)] * (end - start)


def _end_of(run: re.Pattern[str], text: str, start: int) -> int:
    return match.end() if (match := run.match(text, start)) else start


def _letters(text: str) -> str:
    """What reading leaves unchanged of a text."""
    return unicodedata.normalize("NFD", _UNREAD.sub("", text))
