"""Counting corpus files as a stream, without making Docs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from spacy.vocab import Vocab

from ..store.arrays import group, offsets
from ..store.counts import Accumulator, Counts, CountSpec, count
from ..store.counts.counting import BATCH_TOKENS, SEGMENTS, Tokens
from ..store.counts.tallies import Tally, number
from ..tagger import chunker
from ..text.batching import batches
from ..text.sentences.sentence_model import count_sentence_ends
from ..text.tokens.by_counts.token_model import count_tokens
from .gold_chunks import gold_chunks
from .reading import Reading
from .sentence import Sentence

SAMPLE_SENTENCES = 300


class CountedFiles(NamedTuple):
    """What `CountFile` returns."""

    counts: list[Counts]  # for each component
    readings: list[Reading]  # what each file was taken for
    sample: list[Sentence]  # the first sentences


@dataclass(frozen=True)
class CountFile:
    """A job that counts corpus files for several components."""

    read: Callable[..., Iterator[Sentence]]  # `read_corpus`, with its options
    specs: tuple[CountSpec, ...]
    chunks_of: str | None = None  # see `count_for_each`

    def __call__(self, paths: Any, progress: Callable[..., Any] = iter) -> CountedFiles:
        readings: list[Reading] = []
        sentences = progress(self.read(paths, on_read=readings.append))
        sample = list(islice(sentences, SAMPLE_SENTENCES))
        counts = count_for_each(chain(sample, sentences), self.specs, self.chunks_of)
        return CountedFiles(counts, readings, sample)


def count_sentences(sentences: Iterable[Sentence], attrs: tuple[str, ...], history: int) -> Counts:
    """Count tagged sentences, as `HMMTagger.update` would count their Docs."""
    return count_for_each(sentences, [(attrs, history)])[0]


def count_for_each(
    sentences: Iterable[Sentence], specs: Sequence[CountSpec], chunks_of: str | None = None
) -> list[Counts]:
    """Count for several components in one reading.

    With a language as `chunks_of`, the first also gets the noun chunks that the trees show.
    """

    def count_batch(batch: list[Sentence]) -> list[Counts]:
        first, *others = [_count(batch, attrs, history) for attrs, history in specs]
        if chunks_of and (rows := list(_chunk_rows(batch, chunks_of))):
            first = replace(first, tallies=first.tallies | {chunker.TALLY: Tally.of(rows)})
        return [first, *others]

    each_batch = batches(sentences, BATCH_TOKENS, length=lambda each: len(each.words))
    return add_up(map(count_batch, each_batch), specs)


def _chunk_rows(sentences: list[Sentence], lang: str) -> Iterator[tuple[str, ...]]:
    for sentence in sentences:
        if (chunks := gold_chunks(sentence, lang)) is not None:
            yield from chunker.rows_of(sentence.words, sentence.pos or [], chunks)


def add_up(parts: Iterable[list[Counts]], specs: Sequence[CountSpec]) -> list[Counts]:
    """The total for each of `specs`. Each part has counts for all of them."""
    totals = [Accumulator(Counts.empty(*each)) for each in specs]
    for part in parts:
        for total, counts in zip(totals, part, strict=True):
            total.add(counts)
    return [total.total() for total in totals]


def count_segments(sentences: Iterable[Sentence], attrs: tuple[str, ...]) -> Counts:
    """What a tokenizer or a sentencizer learns. `attrs` has one of SEGMENTS."""
    count_gaps = count_tokens if attrs == ("tokens",) else count_sentence_ends
    return replace(Counts.empty(attrs, history=0), tallies=count_gaps(sentences))


def _count(sentences: list[Sentence], attrs: tuple[str, ...], history: int) -> Counts:
    if attrs[0] in SEGMENTS:
        return count_segments(sentences, attrs)
    return count(_flatten(sentences, attrs), attrs, history)


def _flatten(sentences: list[Sentence], attrs: tuple[str, ...]) -> Tokens:
    words, word_ids = number(sentence.words for sentence in sentences)
    values, columns = [], []
    for attr in attrs:
        distinct, ids = number(s.column(attr) or [""] * len(s.words) for s in sentences)
        if attr == "morph":  # spaCy sorts features in its own way
            normalise = Vocab().morphology.normalize_features
            distinct = [normalise(value) if value else value for value in distinct]
        values.append(distinct)
        columns.append(ids)
    examples, label_ids = group(*columns)
    labels = [tuple(v[c[i]] for v, c in zip(values, columns, strict=True)) for i in examples]
    starts = np.zeros(len(word_ids) + 1, bool)
    bounds = offsets([len(sentence.words) for sentence in sentences])
    starts[bounds] = True
    multiwords = [
        (first + start, first + end, text)
        for first, sentence in zip(bounds.tolist(), sentences, strict=False)
        for start, end, text in sentence.multiwords
    ]
    return Tokens(words, labels, word_ids, label_ids, starts[:-1], multiwords)
