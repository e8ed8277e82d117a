"""A user's lexicon: on each line, a word and the tags that it may take."""

from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from .formats.cells import split_cells
from .messages import error, quote
from .text import read_lines


class Entry(NamedTuple):
    line: int
    word: str
    tags: list[str]


def read_entries(path: Path, encoding: str | None) -> list[Entry]:
    """A word that contains spaces must be followed by a tab."""
    entries = []
    for number, line in enumerate(read_lines(path, encoding=encoding), 1):
        if cells := split_cells(line.strip(), "\t" if "\t" in line.strip() else " "):
            word, *rest = cells
            if not rest:
                raise error(str(path), number, f"{quote(word)} has no tags. Add a tab and some.")
            entries.append(Entry(number, word, " ".join(rest).split()))
    return entries


def to_lexicon(entries: list[Entry], path: Path, known: Container[str]) -> dict[str, list[str]]:
    lexicon: dict[str, list[str]] = {}
    for line, word, tags in entries:
        for tag in tags:
            if tag not in known:
                remedy = "Correct it, or remove the line if it is a header or a comment."
                raise error(str(path), line, f"the model has never seen {quote(tag)}. {remedy}")
        lexicon.setdefault(word, []).extend(tags)
    return lexicon
