"""Which column of a table holds what, judged from its header and its first rows."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..files.messages import quote
from . import names
from .base import ColumnRequest, Lines, describe_columns

NOT_A_WORD = re.compile(r"\d+[-.]\d+")  # the ID of a multiword token or an empty node

Rows = Sequence[list[str]]


class Layout(NamedTuple):
    """Which cell of a row holds what."""

    word: int
    labels: dict[str, int]
    sentence_id: int | None
    document_ids: list[int]  # sentence IDs may start again when one of these changes
    word_id: int | None = None  # numbers the words, in each sentence or straight through
    first_id: str = "1"

    def describe(self, header: list[str] | None) -> str:
        places = {"word": self.word, **self.labels}
        if self.sentence_id is not None:
            places["sentence ID"] = self.sentence_id
        return describe_columns(places, header)


def names_columns(row: list[str]) -> bool:
    """Whether a row is a header beyond doubt, since it names both words and labels."""
    return bool(names.find(names.WORD, row) and names.find(names.LABEL, row))


def has_header(rows: Rows, word_column: int | str | None = None) -> bool:
    """Whether the first row names the columns. One known name will do, if it is unlike a tag."""
    first, *body = rows
    is_named = isinstance(word_column, str) and names.find([names.plain(word_column)], first)
    if is_named or names_columns(first):
        return True
    known = [
        cell for cell in first if names.plain(cell) in names.KNOWN and any(map(str.isalpha, cell))
    ]
    has_tag = any(cell.isupper() and cell not in known for cell in first)
    if not known or (has_tag and not "".join(first).isupper()):
        return False
    for at, cell in enumerate(first):
        cells = _column(body, at)
        if not cells or cell in cells or (cell == "POS" and len(first) == 2):  # a Penn tag
            continue
        names_tags = names.plain(cell) in names.TAG
        stands_out = "".join(cells).isupper() and cell != cell.upper()
        if (stands_out and (at or names_tags)) or (at and names_tags and looks_like_tags(cells)):
            return True
    return False


def looks_like_tags(cells: Sequence[str]) -> bool:
    """Whether a column's cells are in capitals or recur, as tags do and words do not."""
    text = "".join(cells)
    return " " not in text and (len(set(cells)) <= 0.6 * len(cells) or text.isupper())


def find_layout(
    lines: Lines, header: list[str] | None, body: Rows, width: int, wanted: ColumnRequest
) -> Layout:
    """A table's layout, by its header if it has one, and with the columns that the user chose."""
    columns = [_column(body, at) for at in range(width)]
    word = _chosen_word_column(lines, header, width, wanted.word_column)
    if header:
        layout = _by_names(lines, header, columns, word, wanted)
    else:
        layout = _by_position(lines, body, columns, word, wanted)
    word = layout.word
    if wanted.column and (wanted.column > width or wanted.column == word + 1):
        raise lines.error(
            lines.first_number,
            f"column {wanted.column} cannot be the tags: there are {width} columns, "
            f"with the words in column {word + 1}. Correct --column, or give --word-column.",
        )
    labels = {attr: at for attr, at in layout.labels.items() if at != word} | wanted.chosen
    for at in reversed(range(word)):  # of several columns of numbers, the nearest is the words'
        if at not in (layout.sentence_id, *layout.document_ids) and _counts_words(columns[at]):
            layout = layout._replace(word_id=at, first_id="0" if "0" in columns[at] else "1")
            break
    return layout._replace(labels=labels)


def _by_names(
    lines: Lines, header: list[str], columns: Rows, word: int | None, wanted: ColumnRequest
) -> Layout:
    """The layout of a table with a header.

    A name that is not known is the words' or the tags', if they have none and it is alone.
    """
    labels = names.label_columns(header, columns.__getitem__, wanted.attr)
    unknown = [
        at
        for at, name in enumerate(header)
        if names.plain(name) not in names.KNOWN
        and not "".join(columns[at]).isdecimal()
        and at not in wanted.chosen.values()
    ]
    if word is None:
        found = names.find(names.WORD, header)
        if not found and len(unknown) != 1:
            raise lines.error(
                lines.first_number,
                f"the header {quote(', '.join(header))} does not say which column has the words. "
                "Name it with --word-column.",
            )
        word = (found or unknown)[0]
    spare = set(unknown) - {word}
    if labels.keys() <= {"lemma"} and len(spare) == 1:
        labels[wanted.attr] = spare.pop()
    sentence_id = next(iter(names.find(names.SENTENCE, header)), None)
    outer = [at for at in range(min(sentence_id or 0, word)) if at not in labels.values()]
    documents = names.find(names.DOCUMENT, header) + [a for a in outer if _is_steady(columns[a])]
    return Layout(word, labels, sentence_id, documents)


def _by_position(
    lines: Lines, body: Rows, columns: Rows, word: int | None, wanted: ColumnRequest
) -> Layout:
    """The layout of a table without a header: any column of numbers, the words, then the tags."""
    width = len(columns)
    numbered = width > 1 and _counts_words(columns[0])
    sentence_id = 0 if width > 2 and not numbered and _counts_sentences(columns[0]) else None
    start = int(numbered or sentence_id is not None)
    word = start if word is None else word
    if word and width > word + 2 and wanted.attrs and not wanted.column:
        message = f"any of columns {word + 2} to {width} could be the tags. Choose with --column."
        raise lines.error(lines.first_number, message)
    others = [*range(word + 1, width), *range(start, word)]
    labels = {wanted.attr: others[0]} if others else {}
    taken = (labels | wanted.chosen).values()
    if lemmas := [at for at in others if at not in taken and _are_lemmas(body, word, at)]:
        labels["lemma"] = lemmas[0]
    return Layout(word, labels, sentence_id, [])


def _chosen_word_column(
    lines: Lines, header: list[str] | None, width: int, chosen: int | str | None
) -> int | None:
    if chosen is None:
        return None
    if isinstance(chosen, int) and chosen <= width:
        return chosen - 1
    if isinstance(chosen, str) and (found := names.find([names.plain(chosen)], header or [])):
        return found[0]
    remedy = f"Give --word-column a name from the header, or a number from 1 to {width}."
    raise lines.error(lines.first_number, f"there is no column {chosen!r}. {remedy}")


def _column(rows: Rows, at: int) -> list[str]:
    return [cells[at] for cells in rows if at < len(cells)]


def _are_lemmas(rows: Rows, word: int, at: int) -> bool:
    """Whether column `at` holds lemmas: in any language, many words are their own lemmas."""
    pairs = [(cells[word], cells[at]) for cells in rows if max(word, at) < len(cells)]
    same = [word.lower() == lemma.lower() for word, lemma in pairs if word.isalpha()]
    return sum(same) > len(same) / 4


def _is_steady(cells: list[str]) -> bool:
    """Whether a column keeps its value from most rows to the next."""
    return sum(a != b for a, b in pairwise(filter(None, cells))) < len(cells) / 2


def _steps(cells: Sequence[str]) -> list[tuple[int, int]]:
    """Each number in a column with the next; none unless it is all numbers."""
    is_numeric = all(cell.isdecimal() and len(cell) < 10 for cell in cells)
    return list(pairwise(map(int, cells))) if is_numeric else []


def _counts_words(cells: list[str]) -> bool:
    """Whether a column runs 1, 2, 3 and so on, perhaps starting again from time to time."""
    steps = _steps([cell for cell in cells if not NOT_A_WORD.fullmatch(cell)])
    return bool(steps) and all(b in (0, 1, a + 1) for a, b in steps)


def _counts_sentences(cells: list[str]) -> bool:
    """Whether a column runs 1, 1, 1, 2, 2 and so on."""
    steps = _steps(cells)
    return bool(steps) and _is_steady(cells) and all(b in (0, 1) or b >= a for a, b in steps)
