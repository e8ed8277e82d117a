"""A word a row, with its tag beside it: CoNLL-2000 and 2003, TSV and CSV."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..messages import warn
from ..sentence import FIELDS, Sentence, clean_lemmas
from .base import TITLE_LINES, Lines, Located, Wanted
from .boundaries import ends_before
from .cells import Grid, find_grid, split_cells

# The names that a header row gives its columns. For each, the first found is taken.
_WORD_NAMES = ("word", "words", "form", "token", "tokens", "wordform", "text")
_LABEL_NAMES = {
    "tag": ("xpos", "xpostag", "postag", "pos", "tag", "tags", "label", "upos", "partofspeech"),
    "pos": ("upos", "upostag", "pos", "postag", "tag", "tags", "label", "partofspeech"),
    "morph": ("feats", "morph", "features", "morphology"),
    "lemma": ("lemma", "lemmas"),
}
_SENTENCE_NAMES = ("sentence", "sentenceid", "sent", "sentid", "sentenceno", "sentencenumber")

_SKIPPED = re.compile(
    r"""
    "?\#[ ]?[\w. ]{1,40}(\ =|\w:\ ) | "?\#\ new(doc|par)  # a comment that could pass for a row
    | -DOCSTART-                                         # CoNLL-2003
    | </?(s|p|doc|text)(\ [^>]*)?>$                      # the markup of "vertical" files
    """,
    re.VERBOSE,
)
_NOT_A_WORD = re.compile(r"\d+[-.]\d+")  # the ID of a multiword token or an empty node
_ROWS_TO_JUDGE = 5
_NO_LEMMA = ("<unknown>", "@card@", "@ord@")  # as TreeTagger writes them


class Layout(NamedTuple):
    """Which cell of a row holds what."""

    word: int
    labels: dict[str, int]
    word_id: int | None = None  # counts from 1 in each sentence
    sentence_id: int | None = None
    header: list[str] | None = None


def matches(lines: Lines) -> bool:
    grid = find_grid(lines.sample)
    if grid is None or grid.separator == "\t":
        return grid is not None
    # Lines of prose can have one width by chance. Tags, unlike words, are capitals or recur.
    rows = [split_cells(line, grid.separator) for line in lines.sample]
    rows = [row for row in rows if len(row) == grid.width]
    if any(_word_column(row) is not None for row in rows[:2]):
        return True
    return len(rows) > 1 and any(
        " " not in "".join(cells)
        and (len(set(cells)) <= 0.6 * len(cells) or "".join(cells[1:]).isupper())
        for cells in list(zip(*rows, strict=True))[1:]
    )


def read(lines: Lines, wanted: Wanted) -> Iterator[Located]:
    grid = find_grid(lines.sample) or Grid("\t", 2 if wanted.attrs else 1)
    _skip_title(lines, grid)
    head = list(_rows(lines.head, grid))
    if not head:
        return
    layout = _layout(lines, [cells for _, cells, _ in head], grid, wanted)
    width = len(layout.header) if layout.header else grid.width
    unmarked = layout.word_id is None and layout.sentence_id is None
    unmarked &= not any(gap for _, _, gap in head[2 if layout.header else 1 :])

    numbers: list[int] = []
    rows: list[list[str]] = []
    words: list[str] = []
    warned = False
    for number, cells, gap in _rows(lines, grid, layout.header):
        if len(cells) != width:
            cells = _mend(lines, number, cells, width, layout)
        if layout.word_id is not None and _NOT_A_WORD.fullmatch(cells[layout.word_id]):
            continue
        word = cells[layout.word]
        if not word:
            raise lines.error(number, "the word is empty. Fill it in, or delete the row.")
        unmarked &= not (gap and rows)
        if rows and (ends_before(words, word) if unmarked else _starts(cells, rows, gap, layout)):
            if unmarked and not warned:
                warn(lines.name, number, "no blank lines, so sentences end at . ! and ?")
                warned = True
            yield numbers, _sentence(words, rows, layout)
            numbers, rows, words = [], [], []
        numbers.append(number)
        rows.append(cells)
        words.append(word)
        lines.check_length(numbers)
    if rows:
        yield numbers, _sentence(words, rows, layout)


def _rows(
    lines: Iterable[tuple[int, str]], grid: Grid, header: list[str] | None = None
) -> Iterator[tuple[int, list[str], bool]]:
    """Yield each row's line and cells, and whether a line that is no row comes before it."""
    previous = 0
    for number, line in lines:
        cells = split_cells(line, grid.separator)
        if cells and cells != header and not _is_comment(line, cells, grid):
            yield number, cells, number > previous + 1
            previous = number


def _is_comment(line: str, cells: list[str], grid: Grid) -> bool:
    """A row for the word `#` or `#tag` is no comment: it has as many cells as any other."""
    if cells[0].startswith("#") and len(cells) != grid.width:
        return len(cells) > 1 or " " in cells[0]
    return bool(_SKIPPED.match(line))


def _skip_title(lines: Lines, grid: Grid) -> None:
    # One word directly above a row is not a title, but a row that has lost its tag.
    short_rows = {
        line
        for (number, line), (next_number, next_line) in pairwise(lines.head[: TITLE_LINES + 1])
        if len(line.split()) < grid.width
        and (grid.separator == " " or " " not in line)
        and next_number == number + 1
        and not line.startswith("sep=")
        and _word_column(split_cells(next_line, grid.separator)) is None
    }

    def is_data(line: str) -> bool:
        cells = split_cells(line, grid.separator)
        if not cells or _is_comment(line, cells, grid) or line in short_rows:
            return bool(cells)
        return len(cells) == grid.width or (grid.separator != " " and len(cells) > 1)

    lines.skip_title(is_data)

    # A title or an unfamiliar header can have a row's width, but not a tag's capitals.
    rows = [cells for _, cells, _ in _rows(lines.head, grid)]
    if len(rows) > _ROWS_TO_JUDGE and _word_column(rows[0]) is None:
        first, *others = ("".join(cells[1:]) for cells in rows)
        if first != first.upper() and "".join(others).isupper():
            lines.skip_title(lambda line: split_cells(line, grid.separator) == rows[1])


def _find(names: tuple[str, ...], header: list[str]) -> int | None:
    plain = [re.sub(r"[\W_]", "", cell.lower()) for cell in header]
    return next((plain.index(name) for name in names if name in plain), None)


def _word_column(row: list[str]) -> int | None:
    """Where the words are, if `row` is a header."""
    names_labels = any(_find(names, row) is not None for names in _LABEL_NAMES.values())
    return _find(_WORD_NAMES, row) if names_labels else None


def _layout(lines: Lines, head: list[list[str]], grid: Grid, wanted: Wanted) -> Layout:
    word = _word_column(head[0])
    header = None if word is None else head[0]
    body = head[1:] if header else head
    word_id = 0 if _counts_words([cells[0] for cells in body]) and grid.width > 1 else None
    labels: dict[str, int] = {}
    if word is None:
        word = 0 if word_id is None else 1
        if word_id is not None and grid.width > 3 and wanted.attrs and not wanted.column:
            message = f"any of columns 3 to {grid.width} could be the tags. Choose with --column."
            raise lines.error(lines.head[0][0], message)
        if word + 1 < grid.width:
            labels[wanted.attr] = word + 1
        if word + 2 < grid.width and _are_lemmas(body, word, word + 2):
            labels["lemma"] = word + 2
    else:
        for attr in dict.fromkeys([wanted.attr, *_LABEL_NAMES]):
            names = _LABEL_NAMES[attr]
            # A loose name such as "POS" stands only for the attribute that is asked for first.
            at = _find(names if attr == wanted.attr else names[:2], head[0])
            if at is not None:
                labels[attr] = at
    if wanted.column:
        if wanted.column > grid.width or wanted.column == word + 1:
            raise lines.error(
                lines.head[0][0],
                f"column {wanted.column} cannot be the tags: there are {grid.width} columns, "
                f"with the words in column {word + 1}. Correct --column.",
            )
        labels |= wanted.chosen
    sentence_id = _find(_SENTENCE_NAMES, header) if header else None
    return Layout(word, labels, None if sentence_id == 0 else word_id, sentence_id, header)


def _are_lemmas(rows: list[list[str]], word: int, at: int) -> bool:
    """In any language a good part of the words are their own lemmas, as no tag is."""
    same = [r[word].lower() == r[at].lower() for r in rows if len(r) > at and r[word].isalpha()]
    return sum(same) > len(same) / 4


def _counts_words(cells: list[str]) -> bool:
    """Whether a column runs 1, 2, 3 and so on, starting again from time to time."""
    ids = [cell for cell in cells if not _NOT_A_WORD.fullmatch(cell)]
    if len(ids) < 2 or not all(cell.isdecimal() and len(cell) < 10 for cell in ids):
        return False
    return all(b in (0, 1, a + 1) for a, b in pairwise(map(int, ids)))


def _mend(lines: Lines, number: int, cells: list[str], width: int, layout: Layout) -> list[str]:
    """Bring a row to the table's width, where that leaves no doubt about which cell is which."""
    if len(cells) > width and len(filled := [cell for cell in cells if cell]) == width:
        return filled  # lined up with extra tabs
    if layout.header and max([layout.word, *layout.labels.values()]) < len(cells) < width:
        return cells + [""] * (width - len(cells))
    raise lines.error(
        number,
        f"{len(cells)} column{'s' * (len(cells) != 1)} where the other rows have {width}. "
        "Complete the row; write _ for a missing tag.",
    )


def _starts(cells: list[str], rows: list[list[str]], gap: bool, layout: Layout) -> bool:
    """Whether a row begins a new sentence, after the rows of the present one."""
    if layout.sentence_id is not None:
        return cells[layout.sentence_id] not in ("", rows[0][layout.sentence_id])
    if layout.word_id is not None and rows[0][layout.word_id] in ("0", "1"):
        return gap or cells[layout.word_id] == rows[0][layout.word_id]
    return gap


def _sentence(words: list[str], rows: list[list[str]], layout: Layout) -> Sentence:
    columns: dict[str, list[str] | None] = {}
    for attr, at in layout.labels.items():
        missing = _NO_LEMMA if attr == "lemma" else () if attr == "morph" else ("_",)
        labels = ["" if row[at] in missing else row[at] for row in rows]
        columns[FIELDS[attr]] = clean_lemmas(words, labels) if attr == "lemma" else labels
    return Sentence(words, **columns)  # type: ignore[arg-type]
