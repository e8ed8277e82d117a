"""Marking the sentences of a batch, by any set of rules."""

from typing import Any

from ...store.int_list import IntList
from ..batch import INSIDE, START, Batch
from ..word_table import WordTable


class Rules:
    """Decides where a text's sentences start. Most rules see only the kind of each token."""

    def kind(self, word: str) -> Any:
        """All that the rules ask of a word taken alone."""
        raise NotImplementedError

    def starts_among(self, kinds: list[Any], spaces: bytearray) -> list[int]:
        raise NotImplementedError

    def starts(self, table: WordTable, tokens: IntList, spaces: bytearray) -> list[int]:
        """The tokens after the first that start a sentence."""
        known, kinds = table.column(self), []
        for i in range(len(tokens)):
            kind = known.get(tokens.get(i))
            if kind is None:
                kind = known.set(tokens.get(i), self.kind(table.texts[tokens.get(i)]))
            kinds.append(kind)
        return self.starts_among(kinds, spaces)

    def mark(self, batch: Batch) -> None:
        """Give every word its mark. No sentence starts inside a multiword token."""
        batch.marks = marks = bytearray([INSIDE]) * len(batch.words)
        for number in range(len(batch.bounds) - 1):
            tokens, spaces = batch.tokens(number)
            if tokens:
                marks[batch.bounds[number]] = START
                starts = self.starts(batch.table, tokens, spaces)
                rows = batch.token_rows(number) if starts else []
                for token in starts:
                    marks[rows[token]] = START
        for start, end, _ in batch.multiwords:
            for row in range(start + 1, end):
                marks[row] = INSIDE
