"""The batch: some inputs laid end to end, as columns that the components fill in turn.

It has a row for each word. For the two texts "Don't" and "Du vin. Oui":

    words        Do    n't   De    le    vin   .     Oui
    spaces       0     0     1     1     0     1     0
    marks        1     -1    1     -1    -1    -1    1
    bounds       0           2                             7
    multiwords   (0, 2, "Don't") and (2, 4, "Du")
    fused        {2: (2, 4, "Du")}

The words, like their tags and lemmas, are held as their numbers in the word table.

A *fused* token is a multiword token that its words do not spell. It is one token of a Doc, where
each word of any other multiword token is a token of its own.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from ..store.int_list import IntList
from .surface import Multiword
from .word_table import BLANK, IS_SPACE, WordTable, current_table

# A word's mark says whether it starts a sentence. These are the low bytes of spaCy's 1, 0 and -1.
START, UNKNOWN, INSIDE = 1, 0, 255


class Batch:
    """Whoever adds words or labels holds `store.lock.LOCK`, as those go into the word table."""

    def __init__(self, table: WordTable | None = None) -> None:
        self.table = current_table() if table is None else table
        self.words = IntList()  # those of whitespace included
        self.spaces = bytearray()  # whether a space follows
        self.marks = bytearray()  # an input's first word has START
        self.bounds = [0]  # [inputs + 1]
        self.labels: dict[str, IntList] = {}  # by attribute, with BLANK where not set
        self.multiwords: list[Multiword] = []  # in order
        self.fused: dict[int, Multiword] = {}  # those of them that are fused, by their first row
        self.norms: dict[int, str] = {}  # by row, where a tokenizer's special case gives one
        self.confidences: list[float] | None = None
        # A word's tag in each of the best taggings, with that tagging's score.
        self.n_best: list[Any] | None = None

    def __len__(self) -> int:
        return len(self.words)

    # Filling

    def add(self, word: int, has_space: bool, mark: int) -> None:
        self.words.append(word)
        self.spaces.append(has_space)
        self.marks.append(mark)

    def add_blanks(self, n: int) -> None:
        """Add rows for the caller to fill."""
        self.words.pad(len(self.words) + n)
        self.spaces += bytes(n)
        self.marks += bytes(n)
        for values in self.labels.values():
            values.pad(len(self.words))

    def own_column(self, attr: str) -> IntList:
        """An attribute's column, for the caller to change."""
        return self.labels.setdefault(attr, self.column(attr))

    def add_multiword(self, start: int, end: int, text: str, is_fused: bool) -> None:
        self.multiwords.append(Multiword(start, end, text))
        if is_fused:
            self.fused[start] = self.multiwords[-1]

    def end_input(self) -> None:
        """The words that were added since the last call are one text, Doc or list of words."""
        if len(self.words) > self.bounds[-1]:
            self.marks[self.bounds[-1]] = START
        self.bounds.append(len(self.words))

    def set_sentences(self, texts: list[str], lengths: list[int]) -> None:
        """Give a new batch inputs that are each one sentence, from all their words."""
        self.words, row = self.table.numbers(texts), 0
        self.spaces, self.marks = bytearray([True]) * len(texts), bytearray([INSIDE]) * len(texts)
        for length in lengths:
            if length:
                self.marks[row] = START
            row += length
            self.bounds.append(row)

    def fill(self, attr: str, values: IntList, overwrite: bool) -> None:
        """Set an attribute where it is blank, or with `overwrite` wherever `values` is not."""
        had = self.labels.get(attr)
        if had is not None:
            for row in range(len(values)):
                if values.get(row) == BLANK or not (overwrite or had.get(row) == BLANK):
                    values.set(row, had.get(row))
        self.labels[attr] = values

    # Reading

    def column(self, attr: str) -> IntList:
        values = self.labels.get(attr)
        if values is None:
            values = IntList()
            values.pad(len(self.words))
        return values

    def texts(self) -> list[str]:
        return self.words.pick(self.table.texts)

    def values(self, attr: str) -> list[str]:
        """An attribute as strings, with "" where it is not set."""
        return self.column(attr).pick(self.table.texts)

    def has(self, attr: str) -> bool:
        """Whether any word has the attribute."""
        return any(self.labels.get(attr, ()))

    def as_written(self, attr: str) -> list[str]:
        """An attribute's values as files have them: features are in UD's order."""
        values = self.values(attr)
        return list(map(in_ud_order, values)) if attr == "morph" else values

    def columns(self) -> dict[str, list[str]]:
        """The attributes that are set, as they are written."""
        return {attr: self.as_written(attr) for attr in self.labels if self.has(attr)}

    def given_labels(self, attrs: Sequence[str]) -> dict[int, tuple[str, ...]]:
        """By row, the values of the words that have any of these attributes."""
        if self.labels.keys().isdisjoint(attrs):
            return {}
        labels = zip(*[self.values(attr) for attr in attrs], strict=True)
        return {row: label for row, label in enumerate(labels) if any(label)}

    def by_input(self, by_row: Any) -> Iterator[Any]:
        """Lazily, a column's part for each input."""
        return map(by_row.__getitem__, map(slice, self.bounds, self.bounds[1:]))

    def token_rows(self, number: int) -> list[int]:
        """[tokens + 1]: the first row of each token that a Doc has for one input, and the end."""
        row, stop = self.bounds[number], self.bounds[number + 1]
        if not self.fused:
            return list(range(row, stop + 1))
        rows = [row]
        while row < stop:
            row = self.fused[row].end if row in self.fused else row + 1
            rows.append(row)
        return rows

    def tokens(self, number: int) -> tuple[IntList, bytearray]:
        """The tokens that a Doc has for one input, and whether a space follows each."""
        first, stop = self.bounds[number], self.bounds[number + 1]
        if not self.fused:
            return self.words.part(first, stop), self.spaces[first:stop]
        tokens, spaces, row = IntList(), bytearray(), first
        while row < stop:
            fused = self.fused.get(row)
            tokens.append(self.words.get(row) if fused is None else self.table.number(fused.text))
            row = row + 1 if fused is None else fused.end
            spaces.append(self.spaces[row - 1])
        return tokens, spaces

    def token_starts(self) -> list[list[bool]]:
        """For each token of each input, whether it starts a sentence."""
        is_start, numbers = [mark == START for mark in self.marks], range(len(self.bounds) - 1)
        if not self.fused:
            return [is_start[self.bounds[number] : self.bounds[number + 1]] for number in numbers]
        return [[is_start[row] for row in self.token_rows(number)[:-1]] for number in numbers]

    def sentences(self) -> list[slice]:
        """Each sentence's rows. None is empty."""
        return [at for number in range(len(self.bounds) - 1) for at in self.sentences_of(number)]

    def sentences_of(self, number: int) -> list[slice]:
        """Those of one input."""
        start, sentences = self.bounds[number], []
        while start < self.bounds[number + 1]:
            stop = self.sentence_end(start)
            sentences.append(slice(start, stop))
            start = stop
        return sentences

    def sentence_end(self, row: int) -> int:
        """The row after the last of this one's sentence."""
        following = self.marks.find(START, row + 1)
        return len(self.words) if following < 0 else following

    def input_of(self, row: int) -> int:
        return bisect_right(self.bounds, row) - 1

    def multiwords_in(self, sentence: slice) -> list[Multiword]:
        """A sentence's multiword tokens, with places that count from its start."""
        first, stop, every = sentence.start, sentence.stop, self.multiwords
        own = every[bisect_right(every, (first,)) : bisect_right(every, (stop,))] if every else []
        return [Multiword(a - first, b - first, text) for a, b, text in own if b <= stop]

    def drop_whitespace(self) -> None:
        """Take out the tokens of whitespace. Each becomes a space after the word before it."""
        spaces = set()
        for row in range(len(self.words)):
            if not self.table.traits[self.words.get(row)] & IS_SPACE:
                continue
            spaces.add(row)
            if self.marks[row] != START:
                self.spaces[row - 1] = True
            elif row + 1 < len(self.words):
                self.marks[row + 1] = START
        if spaces:
            self._keep([row for row in range(len(self.words)) if row not in spaces])

    def _keep(self, rows: list[int]) -> None:
        def kept(column: Any) -> list[Any]:
            return [column[row] for row in rows]

        def moved(row: int) -> int:
            return bisect_right(rows, row - 1)

        self.words = IntList(kept(self.words))
        self.spaces, self.marks = bytearray(kept(self.spaces)), bytearray(kept(self.marks))
        self.labels = {attr: IntList(kept(values)) for attr, values in self.labels.items()}
        self.confidences = self.confidences and kept(self.confidences)
        self.n_best = self.n_best and kept(self.n_best)
        self.bounds = list(map(moved, self.bounds))
        self.norms = {moved(row): norm for row, norm in self.norms.items()}
        multiwords, fused = self.multiwords, self.fused
        self.multiwords, self.fused = [], {}
        for start, end, text in multiwords:
            self.add_multiword(moved(start), moved(end), text, start in fused)


@lru_cache(maxsize=2**14)
def in_ud_order(features: str) -> str:
    """Sort features and their values regardless of case, as UD does. spaCy puts capitals first."""
    pairs = [feature.partition("=") for feature in features.split("|")]
    if not all(equals for _, equals, _ in pairs):
        return features
    ordered = (f"{name}={','.join(sorted(of.split(','), key=str.lower))}" for name, _, of in pairs)
    return "|".join(sorted(ordered, key=str.lower))
