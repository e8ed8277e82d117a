"""The lines of a text file, the same however it was saved."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain

from .decoding import LINE_END, TextDecoder
from .sources import Input, open_sources

# A byte-order mark, which `cat` also leaves in the middle of a file, and DOS's end-of-file mark.
FILE_MARKS = re.compile("[\ufeff\x1a]")


def read_lines(path: Input, *, encoding: str | None = None) -> Iterator[str]:
    """Yield each line as it arrives, composed (NFC) and without its line end."""
    blocks = (block for source in open_sources(path) for block in TextDecoder(source, encoding))
    return chain.from_iterable(map(clean_lines, blocks))


def clean_lines(block: str) -> list[str]:
    """Split a block of whole lines."""
    lines = LINE_END.split(block) if "\r" in block else block.split("\n")
    if not lines[-1]:
        lines.pop()
    if "\ufeff" in block or "\x1a" in block:
        lines = [FILE_MARKS.sub("", line) for line in lines]
    elif unicodedata.is_normalized("NFC", block):
        return lines
    return list(map(compose, lines))


def compose(text: str) -> str:
    """Give each accented letter its one usual spelling (NFC)."""
    return unicodedata.normalize("NFC", text)
