"""A user's lexicon: on each line, a word and the tags that it may take."""

import re
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from .formats import names
from .formats.base import Lines
from .formats.cells import split_cells
from .messages import error, quote
from .text import read_lines

_TAG_LIST = re.compile(r"(?<=\w)[,;] ")  # "NN, VB" in one cell, where a comma alone is a tag


class Entry(NamedTuple):
    line: int
    word: str
    tags: list[str]


def read_entries(path: Path, encoding: str | None) -> list[Entry]:
    """A word that contains spaces must be followed by a tab, or be a cell of a CSV file."""
    lines = Lines(str(path), map(str.strip, read_lines(path, encoding=encoding)))
    usual = _separator(lines)

    def cells_of(line: str) -> list[str]:
        return split_cells(line, "\t" if "\t" in line else usual)

    lines.skip_title(lambda line: _is_header(cells_of(line)))
    rows = [(number, cells) for number, line in lines if (cells := cells_of(line))]
    if rows and _is_header(rows[0][1]):
        del rows[0]
    entries = []
    for number, (word, *rest) in rows:
        if not rest:
            raise lines.error(number, f"{quote(word)} has no tags. Add a tab and some.")
        if not word:
            raise lines.error(number, "the word is empty. Fill it in, or delete the row.")
        entries.append(Entry(number, word, _TAG_LIST.sub(" ", " ".join(rest)).split()))
    return entries


def _is_header(cells: list[str]) -> bool:
    return bool(names.find(names.WORD, cells[:1]) and names.find(names.TAG, cells[1:2]))


def _separator(lines: Lines) -> str:
    """A comma or a semicolon, if in most lines that is what follows the first word."""
    is_csv = lines.name.lower().endswith(".csv")
    for separator in ",;":
        rows = [split_cells(line, separator) for line in lines.sample if line.strip(",;")]
        fitting = sum(
            len(row) > 1 and bool(row[0]) and (is_csv or " " not in row[0]) for row in rows
        )
        if fitting > len(rows) / 2:
            return separator
    return " "


def to_lexicon(entries: list[Entry], path: Path, known: Container[str]) -> dict[str, list[str]]:
    lexicon: dict[str, list[str]] = {}
    for line, word, tags in entries:
        for tag in tags:
            if tag not in known:
                remedy = "Correct it, or remove the line if it is a header or a comment."
                raise error(str(path), line, f"the model has never seen {quote(tag)}. {remedy}")
        lexicon.setdefault(word, []).extend(tags)
    return lexicon
