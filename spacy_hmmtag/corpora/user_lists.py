"""A user's word lists: a lexicon of words and their tags, and a dictionary of their lemmas."""

import re
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from spacy.glossary import GLOSSARY
from spacy.parts_of_speech import IDS as POS_IDS

from .files.decoding import read_lines
from .files.messages import error, quote
from .formats import names
from .formats.base import TITLE_LINES, Lines
from .formats.cells import EMPTY_WORD, split_cells

_TAG_LIST = re.compile(r"(?<=\w)[,;] ")  # "NN, VB" in one cell, where a comma alone is a tag
_MOST_TAGS = 50  # of one word
_POS_NAMES = {name.lower(): pos for pos in POS_IDS if pos for name in (pos, GLOSSARY.get(pos, pos))}
_POS_NAMES |= {"n": "NOUN", "v": "VERB"}  # as in printed dictionaries, whatever a corpus means
_SEPARATOR_LINE = re.compile(r'"?sep=(.?)"?[,;]*', re.IGNORECASE)  # which spreadsheets obey
_RULE = re.compile(r"[-=:|+ ]{4,}")  # under a table's header
_ARROWS = "=", "->", "=>", "→", "-", ":"
_STRAY_SEPARATOR = re.compile(r'[^\W\d]([,;|=→]|->|:$)|^"\w[^"]*$|^[{\[]"|":$')

Rows = list[tuple[int, list[str]]]  # each line's number and cells


class LexiconLine(NamedTuple):
    """A line of a lexicon."""

    line: int
    word: str
    tags: list[str]


class LemmaRow(NamedTuple):
    """A line of a dictionary."""

    line: int
    form: str
    lemma: str
    pos: str  # or a tag, or ""


def read_entries(path: Path, encoding: str | None) -> list[LexiconLine]:
    """The entries of a lexicon file, which has a word and its tags on each line.

    A word that contains spaces must be followed by a tab, or be a cell of a CSV file.
    """
    entries = []
    for number, (word, *rest) in _rows(path, encoding, [names.WORD, names.TAG]):
        if not any(rest):
            raise error(str(path), number, f"{quote(word)} has no tags. Add a tab and some.")
        if not word:
            raise error(str(path), number, EMPTY_WORD)
        entries.append(LexiconLine(number, word, _TAG_LIST.sub(" ", " ".join(rest)).split()))
    return entries


def read_lemma_rows(path: Path, encoding: str | None) -> list[LemmaRow]:
    """The POS may be left out, and so may a lemma that is the form itself."""
    rows = _rows(path, encoding, [names.WORD, names.LEMMA, names.TAG])
    rows = [(number, cells) for number, cells in rows if not _is_remark(cells)]
    if not rows:
        raise error(str(path), None, "it has no entries. Check the path.")
    first_number, first_cells = rows[0]
    if all(cells[0] in POS_IDS for _, cells in rows if cells[0]) and first_cells[0]:
        remedy = "Put the form first, or add a header that names the columns: pos, lemma, form."
        raise error(str(path), first_number, f"its first column holds POS values. {remedy}")
    is_pos_second = all(_has_pos_second(cells) for _, cells in rows)
    is_counted = all(len(c) > 1 and c[1].isdecimal() and not c[0].isdecimal() for _, c in rows)
    found = []
    for number, cells in rows:
        form, lemma, pos = [*cells, "", ""][:3]
        if is_pos_second or (not pos and _has_pos_second(cells)):
            lemma, pos = pos, lemma
        if len(cells) > 3 or not form or is_counted or _is_unsplit(cells):
            remedy = "Write a form, its lemma and perhaps its POS, with tabs between."
            remedy += " To have other columns, name these in a header." * (len(cells) > 3)
            raise error(str(path), number, f"{quote(' '.join(cells))} is no entry. {remedy}")
        pos = _POS_NAMES.get(pos.lower(), pos.strip("_"))
        found.append(LemmaRow(number, form, lemma if lemma not in ("", "_") else form, pos))
    return found


def _has_pos_second(cells: list[str]) -> bool:
    """As in TreeTagger's lists. In "verbs verb", it is a lemma."""
    form, second, third = [*map(str.lower, cells), "", ""][:3]
    is_pos = second in _POS_NAMES and (len(second) > 1 or cells[1].isupper())
    return is_pos and third not in _POS_NAMES and not form.startswith(second)


def _is_unsplit(cells: list[str]) -> bool:
    """Whether something parts its cells that the other lines lack, or a quoted cell is cut."""
    is_arrow = len(cells) > 1 and cells[0].isalpha() and cells[1] in _ARROWS
    return is_arrow or (len(cells) < 3 and any(map(_STRAY_SEPARATOR.search, cells)))


def _is_remark(cells: list[str]) -> bool:
    """Whether a line is a comment or a Markdown fence. "#" may also be a form and its lemma."""
    line = " ".join(cells)
    return line.startswith(("# ", "```")) and not line.startswith("# #")


def _rows(path: Path, encoding: str | None, columns: list[tuple[str, ...]]) -> Rows:
    """Under a header, the cells are those of `columns`, in order.

    `columns` has the names that each may go by. A header must name two of them.
    """
    lines = Lines(str(path), (line.strip(" ") for line in read_lines(path, encoding=encoding)))
    declared = _SEPARATOR_LINE.fullmatch(lines.head[0][1]) if lines.head else None
    if declared:
        del lines.head[0]
    usual = (declared[1] or "\t") if declared else _separator(lines)

    def cells_of(line: str) -> list[str]:
        if not line.strip() or _RULE.fullmatch(line):
            return []
        return split_cells(line, "\t" if "\t" in line.strip() else usual)

    def places_in(header: list[str]) -> list[int]:
        """The cells to read, or none if this is no header."""
        cells = list(enumerate(map(names.plain, header)))
        named = [[i for i, cell in cells if cell in each] for each in columns]
        if len(columns) == 3 and named[1] and not named[0]:
            # The forms are under a name in another language, or else each lemma is its own.
            others = [i for i in range(named[1][0]) if not names.find(names.KNOWN, [header[i]])]
            named[0] = others[-1:] or (named[1] if named[2] or len(header) == 1 else [])
        if len(columns) == 3 and named[0] and named[2] and not named[1]:
            named[1] = named[0]
        if not (named[0] and named[1]):
            return []
        if len(columns) == 2:  # a lexicon's tags may fill several columns
            return [named[0][0], *named[1], *range(len(header), len(header) + _MOST_TAGS)]
        return [places[0] for places in named if places]

    lines.skip_title(lambda line: bool(places_in(cells_of(line))))
    rows = [(number, cells_of(line)) for number, line in lines]
    rows = [(number, cells) for number, cells in rows if cells]
    first_number, header = rows[0] if rows else (0, [])
    places = places_in(header)
    if places:
        if not names.find(names.KNOWN, [header[places[0]]]):
            lines.warn(first_number, f"skipped {quote(' '.join(header))} as a header.")
        return [(n, [cells[i] if i < len(cells) else "" for i in places]) for n, cells in rows[1:]]
    return _without_margin(_without_title(rows, lines))


def _without_title(rows: Rows, lines: Lines) -> Rows:
    """Above a table with no header, it is a line or so of text without the table's separator."""
    separator = next((s for s in "\t,;|" if s in lines.head[-1][1].strip(s)), "") if rows else ""
    has_it = (i for i, (_, line) in enumerate(lines.head) if separator in line.strip(separator))
    above = lines.head[: next(has_it, 0)]
    top = [(n, line) for n, line in above if line.strip(separator) and not _is_remark([line])]
    if 0 < len(top) <= TITLE_LINES and all(not line[0].islower() for _, line in top):
        for number, line in top:
            lines.warn(number, f"skipped {quote(line)} as a title.")
        return [row for row in rows if row[0] > top[-1][0]]
    return rows


def _without_margin(rows: Rows) -> Rows:
    """A table may have empty columns on its left, or one that numbers its rows."""
    while rows and all(len(cells) > 1 for _, cells in rows):
        firsts = [cells[0] for _, cells in rows]
        numberings = ([str(i + start) for i in range(len(rows))] for start in (0, 1))
        is_numbering = len(rows) > 1 and firsts in numberings
        has_room = all(len(cells) > 2 + (cells[-1].lower() in _POS_NAMES) for _, cells in rows)
        if any(firsts) and not (is_numbering and has_room):
            break
        rows = [(number, cells[1:]) for number, cells in rows]
    return rows


def _separator(lines: Lines) -> str:
    """A tab, a comma, a semicolon or a bar, if in half the lines that follows the first word."""
    is_csv = lines.name.lower().endswith(".csv")
    for separator in "\t,;|":
        filled = (line.lstrip(separator) for line in lines.sample if line.strip(",;"))
        rows = [split_cells(line, separator) for line in filled]
        fitting = sum(len(row) > 1 and (is_csv or " " not in row[0]) for row in rows)
        if fitting >= len(rows) / 2:
            return " " if separator == "\t" else separator
    return " "


def to_lexicon(
    entries: list[LexiconLine], path: Path, known: Container[str]
) -> dict[str, list[str]]:
    """Each word's tags, all of which must be `known`. `path` is for the error message."""
    lexicon: dict[str, list[str]] = {}
    for line, word, tags in entries:
        for tag in tags:
            if tag not in known:
                remedy = "Correct it, or remove the line if it is a header or a comment."
                raise error(str(path), line, f"the model has never seen {quote(tag)}. {remedy}")
        lexicon.setdefault(word, []).extend(tags)
    return lexicon
