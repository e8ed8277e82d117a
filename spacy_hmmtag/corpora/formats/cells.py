"""Rows of cells, as editors and spreadsheets write them."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

SEPARATORS = ("\t", ",", ";", "|", " ")
WIDE = 8  # a table with this many columns may have more in some sentences than in others
EMPTY_WORD = "the word is empty. Fill it in, or delete the row."
_QUOTED = re.compile(r'"[^"]*(?:""[^"]*)*"')
_COMMENT = re.compile(r'"?#')


class Grid(NamedTuple):
    """How a table's cells are separated, and how many a row has."""

    separator: str
    width: int


def find_grid(lines: Sequence[str]) -> Grid | None:
    """The first separator that gives most rows one width, of two cells or more."""
    rows = [line for line in lines if not _COMMENT.match(line)] or lines
    for separator in SEPARATORS:
        widths = Counter(len(split_cells(row, separator)) for row in rows)
        del widths[0]
        # Prose has no tabs, so a few rows are enough; the others are then reported as short.
        needed = widths.total() * (0.3 if separator == "\t" else 0.6)
        del widths[1]
        if widths:
            width = max(widths, key=lambda width: (widths[width], width))
            if widths[width] >= needed:
                return Grid(separator, width)
    for separator in "\t", " ":
        sizes = [len(split_cells(row, separator)) for row in rows]
        steady = [a for a, b in pairwise(sizes) if a == b >= WIDE]
        if steady and len(steady) >= len(sizes) / 2:
            return Grid(separator, min(steady))
    return None


def split_cells(line: str, separator: str) -> list[str]:
    """A row's cells, unquoted and trimmed, less any empty ones at its end."""
    if separator == " ":
        return line.split()
    cells = [cell.strip() for cell in line.split(separator)]
    if '"' in line:
        cells = _unquote_tabbed(cells) if separator == "\t" else _parse_csv(line, separator, cells)
        cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def blank_cell(line: str, separator: str, at: int) -> str:
    """The whitespace in a cell that trimming has emptied: a word may be a no-break space."""
    cell = "".join(line.split(separator)[at : at + 1]).strip('"')
    if not cell.isspace():
        return ""
    return cell.strip(" ") or " "


def _parse_csv(line: str, separator: str, plain: list[str]) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:  # not quoting, but a quotation mark that is a word
        return plain


def _unquote_tabbed(cells: list[str]) -> list[str]:
    """Remove the quotes that a spreadsheet had a reason to add. Others are part of the word."""
    every = all(_QUOTED.fullmatch(cell) or cell.isdigit() or not cell for cell in cells)
    return [
        cell[1:-1].replace('""', '"')
        if _QUOTED.fullmatch(cell) and (every or not set(cell[1:-1]).isdisjoint('",; '))
        else cell
        for cell in cells
    ]
