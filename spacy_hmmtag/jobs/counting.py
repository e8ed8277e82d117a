"""Counting corpus files as a stream, without making Docs."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Literal, TypeVar

import numpy as np
from spacy.vocab import Vocab

from ..arrays import Ints, group, offsets
from ..corpora import Sentence, read_corpus
from ..counts import Accumulator, Counts, count
from ..counts.tables import BATCH_TOKENS, Tokens
from ..streams.batching import batches

T = TypeVar("T", bound=Hashable)


@dataclass(frozen=True)
class CountFile:
    attrs: tuple[str, ...]
    history: int
    require: Literal["all", "any"]
    format: str | None
    encoding: str | None
    column: int | None

    def __call__(self, path: Path) -> Counts:
        return count_sentences(self.read(path), self.attrs, self.history)

    def read(self, paths: Path | Iterable[Path]) -> Iterator[Sentence]:
        return read_corpus(
            paths,
            attrs=self.attrs,
            require=self.require,
            format=self.format,
            encoding=self.encoding,
            column=self.column,
        )


def count_sentences(sentences: Iterable[Sentence], attrs: tuple[str, ...], history: int) -> Counts:
    """The same counts as `HMMTagger.update` takes from the same sentences as Docs."""
    total = Accumulator(Counts.empty(attrs, history))
    for batch in batches(sentences, BATCH_TOKENS, length=lambda sentence: len(sentence.words)):
        total.add(count(_flatten(batch, attrs), attrs, history))
    return total.total()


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
