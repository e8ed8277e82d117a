"""A user's word lists: a lexicon of words and their tags, and a dictionary of their lemmas."""

import re
from collections.abc import Container
from pathlib import Path
from typing import Any, NamedTuple

from spacy.parts_of_speech import IDS as POS_IDS

from .files.lines import read_lines
from .files.messages import error, quote
from .formats import names
from .formats.base import Lines
from .formats.cells import split_cells

_TAG_LIST = re.compile(r"(?<=\w)[,;] ")  # "NN, VB" in one cell, where a comma alone is a tag
_MOST_TAGS = 50  # of one word
_WORD, _LEMMA, _TAG = names.WORD, names.LEMMA, names.TAG


class Entry(NamedTuple):
    """A line of a lexicon."""

    line: int
    word: str
    tags: list[str]


def read_entries(path: Path, encoding: str | None) -> list[Entry]:
    """The entries of a lexicon file, which has a word and its tags on each line.

    A word that contains spaces must be followed by a tab, or be a cell of a CSV file.
    """
    entries = []
    for number, (word, *rest) in _rows(path, encoding, [_WORD, _TAG]):
        if not any(rest):
            raise error(str(path), number, f"{quote(word)} has no tags. Add a tab and some.")
        if not word:
            raise error(str(path), number, "the word is empty. Fill it in, or delete the row.")
        entries.append(Entry(number, word, _TAG_LIST.sub(" ", " ".join(rest)).split()))
    return entries


def read_lemma_rows(path: Path, encoding: str | None) -> list[tuple[str, str, str]]:
    """Each line's form, lemma and POS. The POS may be left out, and a lemma may stand alone."""
    found = []
    for number, cells in _rows(path, encoding, [_WORD, _LEMMA, _TAG]):
        if _is_remark(cells):
            continue
        if len(cells) > 3 or not cells[0]:
            remedy = "Write a form, its lemma and perhaps its POS, with tabs between."
            raise error(str(path), number, f"{quote(' '.join(cells))} is no entry. {remedy}")
        form, lemma, pos = [*cells, "", ""][:3]
        found.append((form, lemma or form, pos.strip("_")))
    if not found:
        raise error(str(path), None, "it has no entries. Check the path.")
    if all(form in POS_IDS for form, _, _ in found):
        remedy = "Put the form first, or add a header that names the columns: pos, lemma, form."
        raise error(str(path), None, f"its first column holds POS values. {remedy}")
    return found


def _is_remark(cells: list[str]) -> bool:
    """Whether a line is a comment or a Markdown fence. "#" may also be a form and its lemma."""
    line = " ".join(cells)
    return line.startswith(("# ", "```")) and not line.startswith("# #")


def _rows(path: Path, encoding: str | None, columns: list[Any]) -> list[tuple[int, list[str]]]:
    """Each line's number and cells. Under a header, the cells are those of `columns`, in order.

    `columns` has the names that each may go by. A header must name the first two, or
    a lemma and its POS.
    """
    lines = Lines(str(path), (line.strip(" ") for line in read_lines(path, encoding=encoding)))
    usual = _separator(lines)

    def cells_of(line: str) -> list[str]:
        return split_cells(line, "\t" if "\t" in line.strip() else usual) if line.strip() else []

    def places_in(header: list[str]) -> list[int]:
        """The cells to read, or none if this is no header."""
        named = [
            [i for i, cell in enumerate(header) if names.find(each, [cell])] for each in columns
        ]
        if len(columns) == 3 and named[1] and named[2] and not named[0]:
            named[0] = named[1]  # a list of lemmas, each of which is its own form
        if not (named[0] and named[1]):
            return []
        if len(columns) == 2:  # a lexicon's tags may fill several columns
            return [named[0][0], *named[1], *range(len(header), len(header) + _MOST_TAGS)]
        return [places[0] for places in named if places]

    lines.skip_title(lambda line: bool(places_in(cells_of(line))))
    rows = [(number, cells_of(line)) for number, line in lines]
    rows = [(number, cells) for number, cells in rows if cells]
    places = places_in(rows[0][1]) if rows else []
    if places:
        return [(n, [cells[i] if i < len(cells) else "" for i in places]) for n, cells in rows[1:]]
    return rows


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
    """Each word's tags, all of which must be `known`. `path` is for the error message."""
    lexicon: dict[str, list[str]] = {}
    for line, word, tags in entries:
        for tag in tags:
            if tag not in known:
                remedy = "Correct it, or remove the line if it is a header or a comment."
                raise error(str(path), line, f"the model has never seen {quote(tag)}. {remedy}")
        lexicon.setdefault(word, []).extend(tags)
    return lexicon
