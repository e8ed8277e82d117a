"""CoNLL-U, and its kin whose rows also begin with a word's number: Plus, CoNLL-X and CoNLL-2009."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...text.surface import Multiword
from ..files import limits
from ..files.messages import quote
from ..sentence import TAG_ATTRS, Sentence, clean_lemmas
from .base import HEAD_LINES, TITLE_LINES, ColumnRequest, Lines, Located, describe_columns, share
from .cells import EMPTY_WORD, SEPARATORS, blank_cell, find_grid, split_cells

WIDTH = 10
FORM, LEMMA = 1, 2
COLUMNS = {"pos": 3, "tag": 4, "morph": 5}

_ROW = re.compile(r'\s*"?\d+([-.]\d+)?"?\s*[\t,;| ]')
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = re.compile(r"\d+\.[1-9]\d*")
_DECLARATION = re.compile(r"\W*#\s*global\.columns\s*=(.*)")
_NEW_PARAGRAPH = re.compile(r"#\s*new(par|doc)\b")
_NO_SPACE = "SpaceAfter=No"
_NAMES = {"word": "FORM", "tag": "XPOS", "pos": "UPOS", "morph": "FEATS", "lemma": "LEMMA"}


class Dialect(NamedTuple):
    """A member of the CoNLL family: its name in messages, and the names of its columns."""

    title: str
    columns: list[str]
    ragged: bool = False  # more columns follow, as many as the sentence needs


def _split_names(text: str) -> list[str]:
    return re.findall(r"[\w:]+", text.upper())


CONLLU = Dialect("CoNLL-U", _split_names("ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC"))
CONLL_2009 = Dialect(
    "CoNLL-2009",
    _split_names("ID FORM LEMMA PLEMMA POS PPOS FEAT PFEAT HEAD PHEAD DEPREL PDEPREL"),
    ragged=True,
)


class Block(NamedTuple):
    """One sentence as it stands in the file."""

    numbers: list[int]  # the line of each word
    rows: list[list[str]]  # the cells of each word
    ranges: list[list[str]]  # the cells of each multiword token
    starts_paragraph: bool


def matches(lines: Lines) -> bool:
    if columns := declared_columns(lines):
        return _has_ids(columns)
    rows = [line for line in lines.sample if not is_comment(line) and line.strip(",;")]
    if share(_ROW.match, rows) < 0.5 and not has_suffix(lines.name):
        return False
    grid = find_grid(rows)
    return grid is not None and grid.width == WIDTH


def matches_2009(lines: Lines) -> bool:
    """Whether a file is CoNLL-2009.

    Its heads come two columns later than CoNLL-U's, after a second column of lemmas.
    """

    def is_row(line: str) -> bool:
        cells = line.split("\t" if "\t" in line else None)
        if len(cells) < len(CONLL_2009.columns) or not cells[0].strip().isdecimal():
            return False
        feats, head = cells[6].strip(), cells[8].strip()
        has_two_lemmas = cells[2] == cells[3] != "_"
        return not feats.isdecimal() and (head.isdecimal() or (head == "_" and has_two_lemmas))

    return not declared_columns(lines) and share(is_row, lines.sample) >= 0.5


def has_suffix(name: str) -> bool:
    return name.lower().removesuffix(".gz").endswith((".conllu", ".conllup"))


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", '"#'))


def declared_columns(lines: Lines) -> list[str] | None:
    """The columns that CoNLL-U Plus names, in a comment above the first row."""
    for i, (_, line) in enumerate(islice(lines.peek(), HEAD_LINES)):
        if columns := _declared(line):
            return columns
        if _ROW.match(line) or (i >= TITLE_LINES and not is_comment(line)):
            break
    return None


def read(lines: Lines, wanted: ColumnRequest) -> Iterator[Located]:
    dialect = CONLLU
    columns = declared_columns(lines)
    if columns and columns != CONLLU.columns:
        if not _has_ids(columns):
            message = "global.columns lacks ID first, or FORM. Give --input-format columns."
            raise lines.error(None, message)
        dialect = Dialect("this CoNLL-U Plus file", columns)
    return _read(lines, wanted, dialect, _NAMES)


def read_2009(lines: Lines, wanted: ColumnRequest) -> Iterator[Located]:
    names = {"word": "FORM", wanted.attr: "POS", "morph": "FEAT", "lemma": "LEMMA"}
    return _read(lines, wanted, CONLL_2009, names)


def _read(
    lines: Lines, wanted: ColumnRequest, dialect: Dialect, names: dict[str, str]
) -> Iterator[Located]:
    """Read the sentences of any dialect. `names` has the column for each of our attributes."""
    header = dialect.columns
    if wanted.column and wanted.column > len(header):
        message = f"there is no column {wanted.column}: {dialect.title} has {len(header)}."
        raise lines.error(None, message)
    at = {key: header.index(name) for key, name in names.items() if name in header} | wanted.chosen
    if dialect is not CONLLU or wanted.column:
        lines.reading.columns = describe_columns(at, header)
    lines.reading.ends = "where the word numbers restart"
    form, misc = at["word"], header.index("MISC") if "MISC" in header else -1
    selected = [*(at.get(key, -1) for key in _NAMES), misc]  # the last column is a blank one
    tree = [*map(header.index, ("HEAD", "DEPREL"))] if {"HEAD", "DEPREL"} <= set(header) else None
    for numbers, rows, ranges, starts_paragraph in blocks(lines, dialect):
        table = [*zip(*rows, strict=True), ("_",) * len(rows)]
        words, tags, pos, morphs, lemmas, notes = [list(table[i]) for i in selected]
        if "_" in tags:
            tags = ["" if tag == "_" else tag for tag in tags]
        if not all(morphs):
            morphs = [morph or "_" for morph in morphs]
        if "_" in pos or not all(pos):
            pos = ["" if tag == "_" else tag for tag in pos]
            # FEATS `_` means "no features" only on a word that somebody has labelled.
            labels = zip(morphs, tags, pos, strict=True)
            morphs = ["" if row == ("_", "", "") else row[0] for row in labels]
        spaces = [_NO_SPACE not in note for note in notes]
        multiwords: list[Multiword] = []
        for cells in ranges:
            start, last = (int(word_id) - int(rows[0][0]) for word_id in cells[0].split("-"))
            if start < last < len(words):
                # Close up "do" + "n't", but not "de" + "el", which do not spell their token "del".
                if "".join(words[start : last + 1]) == cells[form]:
                    spaces[start:last] = [False] * (last - start)
                spaces[last] = _NO_SPACE not in cells[misc]
                if not multiwords or multiwords[-1].end <= start:
                    multiwords.append(Multiword(start, last + 1, cells[form]))
        sentence = Sentence(words, tags, pos, morphs, spaces, clean_lemmas(words, lemmas))
        if tree and table[tree[0]][0] != "_":
            sentence.tree = "\t".join(table[tree[0]]), "\t".join(table[tree[1]])
        if dialect is not CONLLU:
            for attr in TAG_ATTRS:
                if attr not in at:
                    sentence = sentence.with_column(attr, None)
            if misc < 0:
                sentence = sentence._replace(spaces=None)
        yield numbers, sentence.laid_out(multiwords, starts_paragraph)


def blocks(lines: Lines, dialect: Dialect = CONLLU) -> Iterator[Block]:
    """Group rows into sentences by their IDs, so that blank lines make no difference.

    If `lines.live`, a blank line ends a sentence too, and no line after it is waited for.
    """
    lines.skip_title(lambda line: _ROW.match(line) or is_comment(line) or _is_header(line))
    width, form = len(dialect.columns), dialect.columns.index("FORM")
    numbers: list[int] = []
    rows: list[list[str]] = []
    ranges: list[list[str]] = []
    expected, longest = 1, limits.SENTENCE_WORDS
    starts_paragraph = is_announced = False  # this sentence, and the next
    for number, line in lines.with_blanks() if lines.live else lines:
        if not line:
            if rows:
                yield Block(numbers, rows, ranges, starts_paragraph)
                numbers, rows, ranges = [], [], []
            continue
        if line[0] == "#":
            is_announced = is_announced or bool(_NEW_PARAGRAPH.match(line))
            if "global.columns" in line and _declared(line) not in (None, dialect.columns):
                raise lines.error(
                    number,
                    f"global.columns differs from the columns of {dialect.title}. Keep each "
                    "layout in a file of its own, and to tag one, add --format jsonl.",
                )
            continue
        cells = line.split("\t")
        if len(cells) != width or " " in line or '"' in line or "\xa0" in line or not cells[form]:
            cells = _untidy_cells(lines, number, line, dialect)
            if not cells:
                continue
        word_id = cells[0]
        if word_id != f"{expected}":
            if word_id == "1" or word_id.startswith("1-"):
                if rows:
                    yield Block(numbers, rows, ranges, starts_paragraph)
                    numbers, rows, ranges = [], [], []
                expected = 1
            span = _RANGE.fullmatch(word_id)
            if span and int(span[1]) == expected:
                ranges.append(cells)
            elif word_id != "1" and not _EMPTY_NODE.fullmatch(word_id) and not _is_header(line):
                cause = f"the ID is {quote(word_id)} where {expected} should be."
                raise lines.error(number, f"{cause} Restore the missing row, or correct the ID.")
            if word_id != "1":
                continue
        elif not rows and expected > 1:
            lines.warn(None, "on a pipe, a blank line inside a sentence splits it. Remove it.")
        if not rows:
            starts_paragraph, is_announced = is_announced, False
        numbers.append(number)
        rows.append(cells)
        if expected > longest:
            lines.check_length(numbers)
        expected += 1
    if rows:
        yield Block(numbers, rows, ranges, starts_paragraph)


def _declared(line: str) -> list[str] | None:
    match = _DECLARATION.match(line)
    return _split_names(match[1]) if match else None


def _has_ids(columns: list[str]) -> bool:
    return columns[0] == "ID" and "FORM" in columns


def _is_header(line: str) -> bool:
    return bool(re.match(r"\W*id\W+(form|word|token)\b", line, re.IGNORECASE))


def _untidy_cells(lines: Lines, number: int, line: str, dialect: Dialect) -> list[str]:
    """The cells of a row that is padded, quoted or not tab-separated; none for a comment."""
    if is_comment(line) or not line.strip(',;|" \t'):
        return []
    width, form = len(dialect.columns), dialect.columns.index("FORM")
    for separator in SEPARATORS:
        cells = split_cells(line.lstrip(), separator)
        if len(cells) == width or (dialect.ragged and len(cells) > width):
            cells[form] = cells[form] or blank_cell(line.lstrip(), separator, form)
            if not cells[form]:
                raise lines.error(number, EMPTY_WORD)
            return cells[:width]
    found = max(len(split_cells(line, each)) for each in ("\t" if "\t" in line else SEPARATORS))
    remedy = "Separate the cells with tabs, and write _ in an empty one."
    cause = f"{dialect.title} has {width} columns, and this row has {found}."
    raise lines.error(number, f"{cause} {remedy}")
