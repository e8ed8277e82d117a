"""CoNLL-U, and CoNLL-X, which has its words and tags in the same columns."""

import re
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from .. import limits
from ..messages import quote
from ..sentence import Sentence, clean_lemmas
from .base import Lines, Located, Wanted, share
from .cells import SEPARATORS, find_grid, split_cells

WIDTH = 10
FORM, LEMMA, MISC = 1, 2, 9
COLUMNS = {"pos": 3, "tag": 4, "morph": 5}

_ROW = re.compile(r'\s*"?\d+([-.]\d+)?"?\s*[\t,;| ]')
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = re.compile(r"\d+\.[1-9]\d*")
_NO_SPACE = "SpaceAfter=No"


class Block(NamedTuple):
    """One sentence as it stands in the file."""

    numbers: list[int]  # the line of each word
    rows: list[list[str]]  # the cells of each word
    ranges: list[list[str]]  # the cells of each multiword token


def matches(lines: Lines) -> bool:
    rows = [line for line in lines.sample if not is_comment(line) and line.strip(",;")]
    if share(_ROW.match, rows) < 0.5 and not has_suffix(lines.name):
        return False
    grid = find_grid(rows)
    return grid is not None and grid.width == WIDTH


def has_suffix(name: str) -> bool:
    return name.lower().endswith((".conllu", ".conllu.gz"))


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", '"#'))


def read(lines: Lines, wanted: Wanted) -> Iterator[Located]:
    if wanted.column and wanted.column > WIDTH:
        raise lines.error(None, f"there is no column {wanted.column}: CoNLL-U has {WIDTH}.")
    at = {**COLUMNS, "lemma": LEMMA, **wanted.chosen}
    select = itemgetter(FORM, at["tag"], at["pos"], at["morph"], at["lemma"], MISC)
    for numbers, rows, ranges in blocks(lines):
        words, tags, pos, morphs, lemmas, misc = map(list, select([*zip(*rows, strict=True)]))
        if "_" in tags:
            tags = ["" if tag == "_" else tag for tag in tags]
        if not all(morphs):
            morphs = [morph or "_" for morph in morphs]
        if "_" in pos or not all(pos):
            pos = ["" if tag == "_" else tag for tag in pos]
            # FEATS `_` means "no features" only on a word that somebody has labelled.
            labels = zip(morphs, tags, pos, strict=True)
            morphs = ["" if row == ("_", "", "") else row[0] for row in labels]
        spaces = [_NO_SPACE not in cell for cell in misc]
        for cells in ranges:
            _space_multiword(cells, int(rows[0][0]), words, spaces)
        yield numbers, Sentence(words, tags, pos, morphs, spaces, clean_lemmas(words, lemmas))


def blocks(lines: Lines) -> Iterator[Block]:
    """Group rows into sentences by their IDs, so that blank lines make no difference.

    If `lines.live`, a blank line ends a sentence too, and no line after it is waited for.
    """
    lines.skip_title(lambda line: _ROW.match(line) or is_comment(line) or _is_header(line))
    numbers: list[int] = []
    rows: list[list[str]] = []
    ranges: list[list[str]] = []
    expected = 1
    for number, line in lines.with_blanks() if lines.live else lines:
        if not line:
            if rows:
                yield Block(numbers, rows, ranges)
                numbers, rows, ranges = [], [], []
            continue
        if line[0] == "#":
            continue
        cells = line.split("\t")
        if len(cells) != WIDTH or " " in line or '"' in line or "\xa0" in line or not cells[FORM]:
            cells = _untidy_cells(lines, number, line)
            if not cells:
                continue
        word_id = cells[0]
        if word_id == "1" or ("-" in word_id and word_id.startswith("1-")):
            if rows:
                yield Block(numbers, rows, ranges)
                numbers, rows, ranges = [], [], []
            expected = 1
        if word_id == f"{expected}":
            if not rows and expected > 1:
                lines.warn(None, "on a pipe, a blank line inside a sentence splits it. Remove it.")
            numbers.append(number)
            rows.append(cells)
            if expected > limits.SENTENCE_WORDS:
                lines.check_length(numbers)
            expected += 1
        elif (span := _RANGE.fullmatch(word_id)) and int(span[1]) == expected:
            ranges.append(cells)
        elif not _EMPTY_NODE.fullmatch(word_id) and not _is_header(line):
            raise lines.error(
                number,
                f"the ID is {quote(word_id)} where {expected} should be. "
                "Restore the missing row, or correct the ID.",
            )
    if rows:
        yield Block(numbers, rows, ranges)


def _is_header(line: str) -> bool:
    return bool(re.match(r"\W*id\W+(form|word|token)\b", line, re.IGNORECASE))


def _untidy_cells(lines: Lines, number: int, line: str) -> list[str]:
    """The ten cells of a row that is padded, quoted or not tab-separated; none for a comment."""
    if is_comment(line) or not line.strip(',;|" \t'):
        return []
    for separator in SEPARATORS:
        if len(cells := split_cells(line.lstrip(), separator)) == WIDTH:
            break
    else:
        found = max(len(split_cells(line, each)) for each in ("\t" if "\t" in line else SEPARATORS))
        raise lines.error(
            number,
            f"CoNLL-U has {WIDTH} columns, and this row has {found}. "
            "Separate the cells with tabs, and write _ in an empty one.",
        )
    if not cells[FORM]:
        raise lines.error(number, "the word is empty. Fill it in, or delete the row.")
    return cells


def _space_multiword(cells: list[str], start: int, words: list[str], spaces: list[bool]) -> None:
    """Close up "do" + "n't", but not "de" + "el", which do not spell their token "del"."""
    first, last = (int(word_id) - start + 1 for word_id in cells[0].split("-"))
    if first < last <= len(words):
        if "".join(words[first - 1 : last]) == cells[FORM]:
            spaces[first - 1 : last - 1] = [False] * (last - first)
        spaces[last - 1] = _NO_SPACE not in cells[MISC]
