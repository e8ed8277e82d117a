"""Texts that come as records: JSON Lines, or a table with a header row."""

import csv
import json
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from ...corpora.files import limits
from ...corpora.files.decoding import LINE, TextDecoder, compose
from ...corpora.files.messages import error, quote, warn
from ...corpora.files.sources import Source
from ...corpora.formats.base import TITLE_LINES

FIELD = "text"
TABLES = ("csv", "tsv")

_SEPARATORS = "\t,;|"
_SUFFIX = re.compile(r"\.(csv|tsv|jsonl|ndjson|json)(\.gz)?$", re.IGNORECASE)
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"[^"]*"\s*:')
_NAME = re.compile(r"(\S{1,40}( \S{1,20}){0,3}(?<![.!,]))?")  # a column's, and not a clause
_SURROGATE = re.compile("[\ud800-\udfff]")
_AS_LINES = "To tag the lines as they are, give --input-format text."

NumberedLines = Iterator[tuple[int, str]]


class Record(NamedTuple):
    """A row of a table, or an object of JSON Lines."""

    number: int  # from 1
    text: str  # with any spaces at its start, as offsets count those
    fields: dict[str, Any]  # all but the text


class _Header(NamedTuple):
    separator: str
    names: list[str]
    column: int  # the text's


class _GivenLine(str):
    end = "\n"


def given_lines(source: Source, encoding: str | None) -> Iterator[str]:
    """Lines whose fields are as they were given: not composed, and with their own line ends."""
    for block in TextDecoder(source, encoding):
        for whole in LINE.findall(block):
            line = _GivenLine(whole.rstrip("\r\n").strip("\ufeff\x1a"))
            line.end = whole[len(whole.rstrip("\r\n")) :] or "\n"
            yield line


def record_format(name: str, head: Sequence[str], field: str | None) -> str | None:
    """Tell "jsonl" and "csv" from prose, by a file's name and first lines that are not blank.

    Unless the name or a `field` says that it is a table, only an unmistakable one is.
    """
    found = _SUFFIX.search(name)
    suffix = found[1].lower() if found else None
    if _JSON.match(head[0]) or (suffix and suffix not in TABLES):
        return "jsonl"
    if field or (suffix and any(_header(line, FIELD) for line in head[: TITLE_LINES + 1])):
        return "csv"
    if suffix:
        if any(_is_names(_split(head[0], separator)) for separator in _SEPARATORS):
            return "csv"  # whose reader will say which columns there are
        warn(name, None, f"no header has a {FIELD!r} column, so each line is tagged as it is.")
        return None
    header = _header(head[0], FIELD)
    if header and _is_names(header.names):
        if header.separator != "\t" and f"{header.separator} " in head[0]:
            return None  # "Images, text, video"
        widths = [len(_split(line, header.separator)) for line in head[1:2] if '"' not in line]
        if all(width == len(header.names) for width in widths):
            return "csv"
        warn(name, None, "read as plain text. If it is a table, give --input-format csv.")
    return None


def is_tokenised(head: Sequence[str], over_text: bool) -> bool:
    """Whether JSON Lines start with a list of words and, unless `over_text`, with no text."""
    try:
        record = json.loads(next(filter(_JSON.match, head), "{}"))
        words = record.get("words", record.get("tokens"))
    except (ValueError, RecursionError, AttributeError):
        return False  # the reader will say what is wrong
    has_text = _find(list(record), FIELD) is not None
    return isinstance(words, list) and (over_text or not has_text)


def read_jsonl(name: str, lines: Iterable[str], field: str | None) -> Iterator[Record]:
    """The records of JSON Lines. `field` names the key that has the text."""
    numbered = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
    for count, (number, line) in enumerate(numbered, 1):
        try:
            fields = json.loads(line.strip())
        except (ValueError, RecursionError):
            fields = None
        if not isinstance(fields, dict):
            message = f"not a JSON object. Write one whole object on each line. {_AS_LINES}"
            raise error(name, number, message)
        keys = list(fields)
        column = _find(keys, field or FIELD)
        if column is None:
            raise error(name, number, _no_field(keys, field))
        text = fields.pop(keys[column])
        if not isinstance(text, str | None):
            message = f"{keys[column]!r} is not a string. Name the text's field with --field."
            raise error(name, number, message)
        text = text or ""
        if _SURROGATE.search(text):
            raise error(name, number, "a \\u escape is half of a character. Complete or delete it.")
        yield Record(count, text, fields)


def read_table(name: str, lines: Iterable[str], field: str | None = None) -> Iterator[Record]:
    """The records of a CSV or TSV file, whose header shows which separator it has."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_CHARACTERS))
    numbered = enumerate(lines, 1)
    header = _read_header(name, numbered, field)
    if header is None:
        return
    keys, count = _distinct(header.names), 0
    for number, cells in _rows(name, numbered, header):
        is_header = [cell.lstrip(" ") for cell in cells] == header.names  # where files were joined
        if is_header or not any(map(str.strip, cells)):
            continue
        if len(cells) <= header.column or any(map(str.strip, cells[len(keys) :])):
            raise error(
                name,
                number,
                f"the header has {len(keys)} columns, and this row has {len(cells)}. Put quotes "
                f"around a cell that holds {header.separator!r} or a line break.",
            )
        fields = dict(zip(keys, chain(map(str.strip, cells), [""] * len(keys)), strict=False))
        count += 1
        del fields[keys[header.column]]
        yield Record(count, cells[header.column], fields)


def _read_header(name: str, lines: NumberedLines, field: str | None) -> _Header | None:
    titles: list[tuple[int, str]] = []
    filled = ((number, line) for number, line in lines if line.strip(f"{_SEPARATORS} "))
    for number, line in islice(filled, TITLE_LINES + 1):
        if header := _header(line, field or FIELD):
            for at, title in titles:
                warn(name, at, f"skipped {quote(title)} as a title.")
            return header
        titles.append((number, line))
    if titles:
        number, line = titles[0]
        names = max((_split(line, separator) for separator in _SEPARATORS), key=len)
        raise error(name, number, _no_field(names, field))
    return None


def _header(line: str, field: str) -> _Header | None:
    for separator in _SEPARATORS:  # a header of one name gets the tab, which is rare in text
        names = [name.strip() for name in _split(line, separator)]
        column = _find(names, field)
        if column is not None:
            return _Header(separator, names, column)
    return None


def _rows(name: str, lines: NumberedLines, header: _Header) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line and its cells. A row is handed on as soon as its last line is read."""
    separator, width = header.separator, len(header.names)
    again: deque[tuple[int, str]] = deque()  # lines that were taken for a row, and put back
    taken: list[tuple[int, str]] = []  # the lines of the present row

    def feed() -> Iterator[str]:
        n_quotes = 0
        while numbered := again.popleft() if again else next(lines, None):
            taken.append(numbered)
            _, line = numbered
            n_quotes += line.count('"')
            is_inside_quotes = n_quotes % 2
            yield (line if is_inside_quotes else line.rstrip(" ")) + getattr(line, "end", "\n")

    while True:
        taken.clear()
        reader = csv.reader(feed(), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            cells = None
        (number, first), *more = taken
        # TSV is often written with no quoting at all, and then a quote is part of the text.
        are_rows = width > 1 and more and all(line.count("\t") == width - 1 for _, line in taken)
        if separator == "\t" and (cells is None or are_rows):
            cells = first.split("\t")
            again.extendleft(reversed(more))
        if cells is None:
            message = 'a quoted cell does not end rightly. Close it, and write a " inside it as "".'
            raise error(name, number, message)
        yield number, _with_first_spaces(cells, [line for _, line in taken], separator)


def _with_first_spaces(cells: list[str], lines: list[str], separator: str) -> list[str]:
    """With the spaces after each separator, unless those stand before a cell's quotes."""
    if f"{separator} " in (row := separator + "\n".join(lines)):
        spaced = _split(row, separator, skips_spaces=False)[1:]
        for i, cell in enumerate(spaced if len(spaced) == len(cells) else ()):
            if cell.split() == cells[i].split() and not cells[i].startswith(" "):
                cells[i] = cell[: len(cell) - len(cell.lstrip(" "))] + cells[i]
    return cells


def _split(line: str, separator: str, skips_spaces: bool = True) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=skips_spaces))
    except csv.Error:  # far too long for a header
        return []


def _is_names(cells: list[str]) -> bool:
    return len(cells) > 1 and all(_NAME.fullmatch(cell.strip()) for cell in cells)


def _find(names: list[str], field: str) -> int | None:
    """The place of the very name, or else of one that differs in case."""
    if field in names:
        return names.index(field)
    return next((i for i, name in enumerate(names) if compose(name).lower() == field.lower()), None)


def _distinct(names: list[str]) -> list[str]:
    """The names, with its column's number added to a repeated one, so that no cell is lost."""
    first = {name: i for i, name in reversed(list(enumerate(names)))}
    return [name if first[name] == i else f"{name}.{i + 1}" for i, name in enumerate(names)]


def _no_field(names: list[str], field: str | None) -> str:
    known = ", ".join(map(quote, names[:20])) or "none"
    return (
        f"there is no field {field or FIELD!r} among {known}. "
        f"Name the text's field with --field. {_AS_LINES}"
    )
