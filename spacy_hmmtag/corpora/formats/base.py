"""What every text format is given, and what it yields."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from operator import itemgetter
from typing import Any, TypeAlias

from ..files.messages import quote
from ..reading import Reader
from ..sentence import FIELDS, Sentence, clean_lemmas
from .boundaries import is_markup

Located: TypeAlias = tuple[Sequence[int], Sentence]  # the line of each word, and the sentence

HEAD_LINES = 200
_HEAD_CHARACTERS = 10_000
TITLE_LINES = 3
_NO_LEMMA = ("<unknown>", "@card@", "@ord@")  # as TreeTagger writes them


@dataclass(frozen=True)
class ColumnRequest:
    """The attributes that the caller needs, and the column (from 1) that holds the first."""

    attrs: Sequence[str]
    column: int | None = None
    word_column: int | str | None = None  # from 1, or by its name in the header
    needs_all: bool = True  # or else any of `attrs` will do

    @cached_property
    def attr(self) -> str:
        """The attribute that a format with one label a word fills."""
        return next((attr for attr in self.attrs if attr != "lemma"), "tag")

    @property
    def chosen(self) -> dict[str, int]:
        """The attribute that `column` is for, and its index in a row; nothing without `column`."""
        return {self.attrs[0] if self.attrs else "tag": self.column - 1} if self.column else {}

    def sentence(self, words: list[str], labels: list[str]) -> Sentence:
        if self.attr == "tag":
            return Sentence(words, labels)
        return Sentence(words).with_column(self.attr, labels)


class Lines(Reader):
    """A file's lines, numbered and without trailing spaces. A blank line is a gap in numbers.

    Pass `live=source.live` to have each CoNLL-U sentence of a pipe at its closing blank line.
    """

    def __init__(self, name: str, lines: Iterable[str], *, live: bool = False) -> None:
        super().__init__(name)
        self.live = live
        self._all = enumerate(map(str.rstrip, lines), start=1)
        self._rest = filter(itemgetter(1), self._all)
        self._ahead: list[tuple[int, str]] = []  # lines that have been looked at

    def __iter__(self) -> Iterator[tuple[int, str]]:
        return chain(self._ahead, self._rest)

    def with_blanks(self) -> Iterator[tuple[int, str]]:
        """The numbered lines, with the blank ones that come after those already looked at."""
        return chain(self._ahead, self._all)

    def peek(self) -> Iterator[tuple[int, str]]:
        """Look at the first lines, waiting for no more of them than are asked for."""
        yield from self._ahead
        for line in self._rest:
            self._ahead.append(line)
            yield line

    @property
    def first_number(self) -> int:
        """That of the first line that has text."""
        number, _ = self.head[0]
        return number

    @cached_property
    def head(self) -> list[tuple[int, str]]:
        """The first lines, from which the layout is judged."""
        size = 0
        for count, (_, line) in enumerate(self.peek(), 1):
            size += len(line)
            if count == HEAD_LINES or (size > _HEAD_CHARACTERS and count > TITLE_LINES):
                break
        return self._ahead

    @property
    def sample(self) -> list[str]:
        """The text of the head, less its markup and with long lines cut."""
        lines = [line[:_HEAD_CHARACTERS] for _, line in self.head]
        return [line for line in lines if not is_markup(line)] or lines

    def skip_title(self, is_data: Callable[[str], object]) -> None:
        """Pass over a few lines that come before the data, and say so."""
        top = islice(self.peek(), TITLE_LINES + 1)
        count = next((i for i, (_, line) in enumerate(top) if is_data(line)), 0)
        for number, line in self._ahead[:count]:
            self.warn(number, f"skipped {quote(line)} as a title.")
        del self._ahead[:count]


def labelled(words: list[str], columns: dict[str, list[str]]) -> Sentence:
    """A sentence from each attribute's labels as a file spells them, with `_` for none."""
    fields: dict[str, Any] = {}
    for attr, labels in columns.items():
        if attr == "lemma":
            fields["lemmas"] = clean_lemmas(words, ["" if x in _NO_LEMMA else x for x in labels])
        else:
            fields[FIELDS[attr]] = ["" if x == "_" and attr != "morph" else x for x in labels]
    return Sentence(words, **fields)


def describe_columns(places: dict[str, int], header: Sequence[str] | None) -> str:
    """Say where each thing is found: by name if there is a header, else by number."""
    return ", ".join(
        f"{key} in {quote(header[at]) if header else f'column {at + 1}'}"
        for key, at in places.items()
    )


def share(test: Callable[[str], object], items: Sequence[str]) -> float:
    """The fraction of items that pass a test."""
    return sum(map(bool, map(test, items))) / len(items) if items else 0.0
