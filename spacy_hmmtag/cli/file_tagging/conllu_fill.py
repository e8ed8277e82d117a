"""Writing predicted labels into a CoNLL-U file, and changing no other byte of it."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...corpora.files.decoding import LINE, LINE_END, TextDecoder, clean_lines
from ...corpora.files.messages import error
from ...corpora.files.sources import Source
from ...corpora.formats import conllu
from ...corpora.formats.base import TITLE_LINES, Lines

_ROW = re.compile(r"\s*\d+([-.]\d+)?\s*(\t[^\t]*){9}")
_METADATA = re.compile(r"#\s*(new(doc|par)\s*(id\b|$)|(sent_id|text|generator)\s*=)")
_PLUS = re.compile(r"#\s*global\.columns\s*=")
_AFTER_WORDS = re.compile(r"\s*(\d+\.\d|$)")  # an empty node, or a blank line
_COLUMNS = {"lemma": conllu.LEMMA, **conllu.COLUMNS}
_FULL_BLOCK = 1_000  # characters; a shorter block is all that has arrived


class Passage(NamedTuple):
    """A sentence exactly as it stands in its file, with all that precedes it."""

    words: list[str]  # none for what follows the last sentence
    lines: list[str]  # with their line ends
    rows: list[int]  # each word's place in `lines`
    name: str
    number: int  # of the first line
    encoding: str


def is_conllu(name: str, blocks: Iterable[str]) -> bool:
    """Whether a file is CoNLL-U, by its name or else by its first text that is no comment.

    Somebody who types a line that starts with `#` is not kept waiting for more, unless it is one
    of CoNLL-U's own comments.
    """
    if conllu.has_suffix(name):
        return True
    has_metadata = False
    for block in blocks:
        lines = list(filter(str.strip, clean_lines(block)))
        if lines and _PLUS.match(lines[0]):
            return True
        if rows := [line for line in lines if not conllu.is_comment(line)]:
            return any(map(_ROW.match, rows[: TITLE_LINES + 1]))
        has_metadata = has_metadata or any(map(_METADATA.match, lines))
        if lines and not has_metadata and len(block) < _FULL_BLOCK:
            break
    return False


class Passages:
    """Iterates over a file's passages, which add up to all of it."""

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self._name, self._decoder = source.name, TextDecoder(source, encoding)
        self._live = source.live
        self._raw: list[str] = []  # lines that have been read and not yet handed on
        self._number = 1  # of the first of them
        self._last: list[str] = []  # the last two that have been

    def __iter__(self) -> Iterator[Passage]:
        for block in conllu.blocks(Lines(self._name, self._lines(), live=self._live)):
            rows = [number - self._number for number in block.numbers]
            end = rows[-1] + 1
            while end < len(self._raw) and _AFTER_WORDS.match(self._raw[end]):
                end += 1
            yield self._take([cells[conllu.FORM] for cells in block.rows], rows, end)
        if self._raw:
            yield self._take([], [], len(self._raw))

    @property
    def missing_end(self) -> bytes:
        """What the file, once read, lacks of the blank line that must precede another's text."""
        if not self._last:
            return b""
        last, found = self._last[-1], LINE_END.search("".join(self._last))
        missing = bool(last.strip()) + (not last.endswith(("\r", "\n")))
        return ((found[0] if found else "\n") * missing).encode(self._decoder.encoding)

    def _lines(self) -> Iterator[str]:
        for block in self._decoder:
            self._raw += LINE.findall(block)
            yield from clean_lines(block)

    def _take(self, words: list[str], rows: list[int], end: int) -> Passage:
        lines, number = self._raw[:end], self._number
        del self._raw[:end]
        self._number, self._last = number + end, [*self._last, *lines[-2:]][-2:]
        return Passage(words, lines, rows, self._name, number, self._decoder.encoding)


def fill(
    passages: Sequence[Passage], labels: Mapping[str, list[str]], overwrite: Collection[str]
) -> bytes:
    """The passages, with `labels`: for each attribute, a cell for every word of them all.

    An attribute that is not in `overwrite` is filled only in sentences that have none of it.
    """
    filled, start = [], 0
    for passage in passages:
        lines, stop = passage.lines.copy(), start + len(passage.rows)
        rows = [_cells(passage, row) for row in passage.rows]
        for attr, values in labels.items():
            at = _COLUMNS[attr]
            if attr in overwrite or all(cells[at].strip() in ("_", "") for cells in rows):
                for cells, value in zip(rows, values[start:stop], strict=True):
                    cells[at] = value
        for row, cells in zip(passage.rows, rows, strict=True):
            lines[row] = "\t".join(cells)
        try:
            filled.append("".join(lines).encode(passage.encoding))
        except UnicodeEncodeError:
            message = f"a label cannot be written in {passage.encoding}. Save it as UTF-8."
            raise error(passage.name, passage.number + passage.rows[0], message) from None
        start = stop
    return b"".join(filled)


def _cells(passage: Passage, row: int) -> list[str]:
    line = passage.lines[row]
    text = line.lstrip()
    cells = text.split("\t")
    if len(cells) < conllu.WIDTH:
        message = "the cells are not separated by tabs, so they cannot be filled. Use tabs."
        raise error(passage.name, passage.number + row, message)
    cells[0] = line.removesuffix(text) + cells[0]
    return cells
