"""Writing predicted labels into a CoNLL-U file, and changing no other byte of it."""

import re
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import BinaryIO

from .decoding import LINE_END, Decoder
from .formats import conllu
from .formats.base import TITLE_LINES, Lines
from .messages import CorpusWarning, error
from .sentence import Sentence
from .sources import Input, Source, open_sources
from .text import clean_lines

Annotate = Callable[[Iterable[list[str]]], Iterator[Sentence]]

_LINE = re.compile(rf"[^\r\n]*(?:{LINE_END.pattern})|[^\r\n]+")
_ROW = re.compile(r"\s*\d+([-.]\d+)?\s*(\t[^\t]*){9}")
_SNIFF_BLOCKS = 100


def is_conllu(source: Source, *, encoding: str | None = None) -> bool:
    """Whether a source, from `open_sources`, is CoNLL-U. The source can still be read in full.

    The first text that is no comment decides, so a person typing into a pipe is not kept waiting.
    """
    if conllu.has_suffix(source.name):
        return True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CorpusWarning)  # the real reading gives them
        for block in islice(Decoder(source.preview(), encoding), _SNIFF_BLOCKS):
            lines = [x for x in clean_lines(block) if x.strip() and not conllu.is_comment(x)]
            if lines:
                return any(map(_ROW.match, lines[: TITLE_LINES + 1]))
    return False


def fill_conllu(
    path: Input, out: BinaryIO, annotate: Annotate, *, encoding: str | None = None
) -> None:
    """Copy CoNLL-U to `out`, with the UPOS, XPOS and FEATS that `annotate` gives.

    `annotate` takes the words of each sentence and yields a Sentence for each, in order; it may
    read ahead. A column that it leaves as None keeps what the file had.
    """
    for source in open_sources(path):
        _Filler(source, encoding).run(out, annotate)


class _Filler:
    """Holds the lines that have been parsed and not yet written, exactly as they were read."""

    def __init__(self, source: Source, encoding: str | None) -> None:
        self._name = source.name
        self._decoder = Decoder(source, encoding)
        self._raw: deque[str] = deque()
        self._numbers: deque[list[int]] = deque()  # each waiting sentence's lines of words

    def run(self, out: BinaryIO, annotate: Annotate) -> None:
        written = 0
        for sentence in annotate(self._words()):
            text = []
            for i, number in enumerate(self._numbers.popleft()):
                text += [self._raw.popleft() for _ in range(number - written - 1)]
                text.append(self._fill(self._raw.popleft(), number, sentence, i))
                written = number
            out.write(self._encode(text, written))
        out.write(self._encode(self._raw, written))

    def _lines(self) -> Iterator[str]:
        for block in self._decoder:
            self._raw += _LINE.findall(block)
            yield from clean_lines(block)

    def _words(self) -> Iterator[list[str]]:
        for block in conllu.blocks(Lines(self._name, self._lines())):
            self._numbers.append(block.numbers)
            yield [cells[conllu.FORM] for cells in block.rows]

    def _fill(self, line: str, number: int, sentence: Sentence, i: int) -> str:
        row = line.lstrip()
        cells = row.split("\t")
        if len(cells) < conllu.WIDTH:
            message = "the cells are not separated by tabs, so they cannot be filled. Use tabs."
            raise error(self._name, number, message)
        for attr, at in conllu.COLUMNS.items():
            if (labels := sentence.column(attr)) is not None:
                cells[at] = labels[i] or "_"
        return line.removesuffix(row) + "\t".join(cells)

    def _encode(self, lines: Iterable[str], number: int) -> bytes:
        try:
            return "".join(lines).encode(self._decoder.encoding)
        except UnicodeEncodeError:
            message = f"a label cannot be written in {self._decoder.encoding}. Save it as UTF-8."
            raise error(self._name, number, message) from None
