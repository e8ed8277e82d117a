"""A word a row, with its tag beside it: CoNLL-2000 and 2003, vertical files, TSV and CSV."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TypeAlias

from ..files.messages import amount
from . import boundaries
from .base import TITLE_LINES, ColumnRequest, Lines, Located, labelled
from .boundaries import EndMark, Token, is_markup, markup_marks
from .cells import EMPTY_WORD, WIDE, Grid, blank_cell, find_grid, split_cells
from .conllu import declared_columns
from .layout import NOT_A_WORD, Layout, find_layout, has_header, looks_like_tags, names_columns

# A comment that could pass for a row.
_COMMENT = re.compile(r'"?#[ ]?[\w. ]{1,40}( =|\w: )|"?# new(doc|par)')
_DOCUMENT_START = "-DOCSTART-"  # CoNLL-2003
_BARE_TAG = re.compile(r"<\w+>")
_ROWS_TO_JUDGE = 5
_TOO_SHORT = "Complete the row; write _ for a missing tag."
_TOO_LONG = "Remove the extra cells, or quote a word that holds the separator."


# A row's line number, text and cells, and what stands between it and the row before.
Row: TypeAlias = tuple[int, str, list[str], tuple[EndMark, ...]]


def matches(lines: Lines) -> bool:
    grid = find_grid(lines.sample)
    if grid is None or grid.separator == "\t":
        return grid is not None
    # Lines of prose can have one width by chance, so look for a header or a column of tags.
    rows = [split_cells(line, grid.separator) for line in lines.sample]
    rows = [row for row in rows if len(row) == grid.width]
    if any(map(names_columns, rows[:2])) or (rows and has_header(rows)):
        return True
    return len(rows) > 1 and any(
        looks_like_tags(cells) or ("".join(cells[1:]).isupper() and " " not in "".join(cells))
        for cells in list(zip(*rows, strict=True))[1:]
    )


def read(lines: Lines, wanted: ColumnRequest) -> Iterator[Located]:
    grid = find_grid(lines.sample) or Grid("\t", 2 if wanted.attrs else 1)
    _skip_title(lines, grid, wanted)
    head = [cells for _, _, cells, _ in _rows(lines.head, grid)]
    if not head:
        return
    header = declared_columns(lines) or (head[0] if has_header(head, wanted.word_column) else None)
    width = len(header) if header else grid.width
    layout = find_layout(lines, header, [cells for cells in head if cells != header], width, wanted)
    lines.reading.columns = layout.describe(header)

    rows = _whole_rows(lines, _rows(lines, grid, header), grid, header, layout)
    for numbers, words, table in boundaries.sentences(lines, _tokens(lines, rows, grid, layout)):
        columns = {attr: [cells[at] for cells in table] for attr, at in layout.labels.items()}
        yield numbers, labelled(words, columns)


def _rows(
    lines: Iterable[tuple[int, str]], grid: Grid, header: list[str] | None = None
) -> Iterator[Row]:
    previous = 0
    marks: set[EndMark] = set()
    for number, line in lines:
        cells = split_cells(line, grid.separator)
        if number > previous + 1:
            marks.add(EndMark.BLANK)
        previous = number
        if cells == header:
            marks.add(EndMark.BLOCK)
            continue
        if not cells or cells[0][:1] in "#<-":
            line_marks = _marks_of_non_row(line, cells, grid)
            if line_marks is not None:
                marks |= line_marks
                continue
        yield number, line, cells, tuple(marks)
        marks.clear()


def _marks_of_non_row(line: str, cells: list[str], grid: Grid) -> set[EndMark] | None:
    """The marks that a blank line, a comment or markup stands for, or None if the line is a row."""
    if not cells:
        return {EndMark.BLANK}
    if cells[0].startswith(_DOCUMENT_START):
        return {EndMark.BLOCK}
    if cells[0].startswith("#"):
        return {EndMark.COMMENT} if _is_comment(line, cells, grid) else None
    text = cells[0] if len(cells) == 1 else line
    if cells[0].startswith("<") and is_markup(text):
        marks = markup_marks(text)
        is_word = grid.width == 1 and not marks and _BARE_TAG.fullmatch(text)  # such as <unk>
        return None if is_word else marks
    return None


def _is_comment(line: str, cells: list[str], grid: Grid) -> bool:
    """Whether a line that starts with `#` is a comment.

    A row for the word `#` or `#tag` is none, even if it has the wrong number of cells.
    """
    if _COMMENT.match(line):
        return True
    if len(cells) == grid.width:
        return False
    if grid.separator != " ":
        return " " in cells[0] or (len(cells) == 1 and len(cells[0]) > 1 and set(cells[0]) == {"#"})
    return len(cells) > 1 and not (cells[0].strip("#") and cells[1].isupper())


def _whole_rows(
    lines: Lines, rows: Iterator[Row], grid: Grid, header: list[str] | None, layout: Layout
) -> Iterator[Row]:
    """Bring rows to the table's width, where that leaves no doubt about which cell is which."""
    width = len(header) if header else grid.width
    needed = max([layout.word, layout.sentence_id or 0, *layout.labels.values()]) + 1
    is_ragged = not header and width >= WIDE  # as with a column for each of a sentence's verbs
    for i, (number, line, cells, marks) in enumerate(rows):
        if is_ragged and (marks or not i) and len(cells) >= max(WIDE, needed):
            width = len(cells)
        if len(cells) != width:
            filled = [cell for cell in cells if cell]  # it may be lined up with extra tabs
            if len(filled) != width and grid.separator == " ":
                filled = re.findall(r"[^ \t]+", line)  # a word may have a no-break space in it
            if len(filled) == width:
                cells = filled
            elif header and needed <= len(cells) < width:
                cells += [""] * (width - len(cells))
            else:
                found = amount(len(cells), "column")
                remedy = _TOO_LONG if len(cells) > width else _TOO_SHORT
                raise lines.error(number, f"{found} where the other rows have {width}. {remedy}")
        yield number, line, cells, marks


def _tokens(
    lines: Lines, rows: Iterator[Row], grid: Grid, layout: Layout
) -> Iterator[Token[list[str]]]:
    """Each row's word, with the marks that the columns of IDs give added to its own."""
    ids = dict.fromkeys(layout.document_ids, "")
    if layout.sentence_id is not None:
        ids[layout.sentence_id] = ""
    change = EndMark.BLOCK if layout.sentence_id is None else EndMark.ID
    carried: tuple[EndMark, ...] = ()  # from a row that is no word
    for number, line, cells, marks in rows:
        for at in ids:
            if cells[at] not in ("", ids[at]):  # an ID may be given on a sentence's first row only
                ids[at] = cells[at]
                marks += (change,)
        if layout.word_id is not None:
            marks, carried = (*carried, *marks), ()
            if NOT_A_WORD.fullmatch(cells[layout.word_id]):
                carried = tuple({*marks})
                continue
            if cells[layout.word_id] == layout.first_id:
                marks += (EndMark.RESTART,)
        word = cells[layout.word] or blank_cell(line, grid.separator, layout.word)
        if not word:
            raise lines.error(number, EMPTY_WORD)
        yield number, word, cells, marks


def _skip_title(lines: Lines, grid: Grid, wanted: ColumnRequest) -> None:
    # One word directly above a row is not a title, but a row that has lost its tag.
    short_rows = {
        line
        for (number, line), (next_number, next_line) in pairwise(lines.head[: TITLE_LINES + 1])
        if len(line.split()) < grid.width
        and (grid.separator == " " or " " not in line)
        and next_number == number + 1
        and not line.startswith("sep=")
        and not names_columns(split_cells(next_line, grid.separator))
    }

    def is_data(line: str) -> bool:
        cells = split_cells(line, grid.separator)
        if _marks_of_non_row(line, cells, grid) is not None or line in short_rows:
            return bool(cells)
        if grid.separator != " ":
            return len(cells) > 1 or grid.width == 1
        return len(cells) == grid.width or min(len(cells), grid.width) >= WIDE

    lines.skip_title(is_data)

    # A title or an unfamiliar header can have a row's width, but not a tag's capitals.
    rows = [cells for _, _, cells, _ in _rows(lines.head, grid)]
    if len(rows) > _ROWS_TO_JUDGE and not has_header(rows, wanted.word_column):
        first, *others = ("".join(cells[1:]) for cells in rows)
        if names_columns(rows[1]) or (first != first.upper() and "".join(others).isupper()):
            lines.skip_title(lambda line: split_cells(line, grid.separator) == rows[1])
