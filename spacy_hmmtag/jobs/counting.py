"""Counting corpus files as a stream, without making Docs."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Literal, TypeVar

import numpy as np
from spacy.vocab import Vocab

from ..arrays import Ints, group, offsets
from ..corpora import Reading, Sentence, read_corpus
from ..counts import Accumulator, Counts, count
from ..counts.tables import BATCH_TOKENS, Tokens
from ..streams.batching import batches

T = TypeVar("T", bound=Hashable)


Wants = tuple[tuple[str, ...], int]  # the attributes and the history of a component's counts


@dataclass(frozen=True)
class CountFile:
    attrs: tuple[str, ...]  # those that the corpus must have
    wants: tuple[Wants, ...]
    require: Literal["all", "any"]
    format: str | None
    encoding: str | None
    column: int | None
    word_column: str | None

    def __call__(self, path: Path) -> tuple[list[Counts], list[Reading]]:
        readings: list[Reading] = []
        return count_for_each(self.read(path, readings), self.wants), readings

    def read(self, paths: Path | Iterable[Path], readings: list[Reading]) -> Iterator[Sentence]:
        """`readings` is given what each file was taken for."""
        options = {name: value for name, value in vars(self).items() if name != "wants"}
        return read_corpus(paths, on_read=readings.append, **options)


def count_sentences(sentences: Iterable[Sentence], attrs: tuple[str, ...], history: int) -> Counts:
    """The same counts as `HMMTagger.update` takes from the same sentences as Docs."""
    return count_for_each(sentences, [(attrs, history)])[0]


def count_for_each(sentences: Iterable[Sentence], wants: Sequence[Wants]) -> list[Counts]:
    """Count for several components in one reading."""
    return add_up(
        (
            [count(_flatten(batch, attrs), attrs, history) for attrs, history in wants]
            for batch in batches(sentences, BATCH_TOKENS, length=lambda each: len(each.words))
        ),
        wants,
    )


def add_up(parts: Iterable[list[Counts]], wants: Sequence[Wants]) -> list[Counts]:
    totals = [Accumulator(Counts.empty(*each)) for each in wants]
    for part in parts:
        for total, counts in zip(totals, part, strict=True):
            total.add(counts)
    return [total.total() for total in totals]


def _flatten(sentences: list[Sentence], attrs: tuple[str, ...]) -> Tokens:
    words, word_ids = _number(sentence.words for sentence in sentences)
    values, columns = [], []
    for attr in attrs:
        distinct, ids = _number(s.column(attr) or [""] * len(s.words) for s in sentences)
        if attr == "morph":  # spaCy sorts features in its own way
            normalise = Vocab().morphology.normalize_features
            distinct = [value and normalise(value) for value in distinct]
        values.append(distinct)
        columns.append(ids)
    examples, label_ids = group(*columns)
    labels = [tuple(v[c[i]] for v, c in zip(values, columns, strict=True)) for i in examples]
    starts = np.zeros(len(word_ids) + 1, bool)
    starts[offsets([len(sentence.words) for sentence in sentences])] = True
    return Tokens(words, labels, word_ids, label_ids, starts[:-1])


def _number(lists: Iterable[list[T]]) -> tuple[list[T], Ints]:
    items = list(chain.from_iterable(lists))
    numbers = {item: i for i, item in enumerate(dict.fromkeys(items))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, items), np.int64, len(items))
