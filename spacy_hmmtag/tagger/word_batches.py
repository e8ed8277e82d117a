"""Sentences as lists of words, with no Doc."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ..errors import HMMTagError
from ..store.arrays import Ints

T = TypeVar("T")

BATCH_TOKENS = 30_000


class NotWords(HMMTagError, TypeError):
    """The input is not lists of words. It is a TypeError too, as NLTK's callers expect."""


class WordLists(NamedTuple):
    """A batch of sentences, laid end to end."""

    words: list[str]  # [tokens]
    bounds: list[int]  # [sentences + 1]

    @property
    def marks(self) -> Ints:
        return marks_of(self.bounds, len(self.words))

    def split(self, by_token: list[T]) -> Iterator[list[T]]:
        return (by_token[start:stop] for start, stop in pairwise(self.bounds))


def marks_of(starts: Iterable[int], n_tokens: int) -> Ints:
    """The int8 `marks` of a Batch: 1 at these starts, of which one may be the end, and else -1."""
    marks = bytearray(b"\xff") * (n_tokens + 1)
    for start in starts:
        marks[start] = 1
    return np.frombuffer(marks, np.int8, n_tokens)


def in_batches(sentences: Iterable[Iterable[str]]) -> Iterator[WordLists]:
    """Gather sentences into checked batches.

    It reads only a batch ahead. No sentence is kept, so the caller may reuse its list.
    """
    return _batches(_not_text(sentences, "a list of sentences"))


def _batches(sentences: Iterable[Iterable[str]]) -> Iterator[WordLists]:
    words, bounds = batch = WordLists([], [0])
    for sentence in sentences:
        words.extend(_not_text(sentence, "a sentence's list of words"))
        bounds.append(len(words))
        if len(words) >= BATCH_TOKENS or len(bounds) > BATCH_TOKENS:
            yield _checked(batch)
            words, bounds = batch = WordLists([], [0])
    if len(bounds) > 1:
        yield _checked(batch)


def _not_text(given: Iterable[T], wanted: str) -> Iterable[T]:
    if type(given) is list:
        return given
    if isinstance(given, str | bytes) or not (
        isinstance(given, Iterable) or hasattr(given, "__getitem__")
    ):
        raise NotWords(
            f"{given!r:.40} stands where {wanted} belongs. "
            'Give each sentence as a list, as ["It", "works"]; for raw text, call `nlp(text)`.'
        )
    return given


def whole_characters(text: str) -> str:
    """Return the text, or raise if it has a lone surrogate."""
    try:
        text.encode()
    except UnicodeEncodeError as error:
        raise HMMTagError(
            f"{text[error.start]!r} is half of a character. Decode the text with its own encoding."
        ) from None
    return text


def _checked(batch: WordLists) -> WordLists:
    words = batch.words
    try:
        whole_characters("".join(words))  # the quickest way to see that all are strings
    except TypeError:
        odd = next(word for word in words if not isinstance(word, str))
        raise NotWords(
            f"The word {odd!r:.40} is of type {type(odd).__name__}. Give each word as a string."
        ) from None
    if not all(words):
        sentence = next(sentence for sentence in batch.split(words) if not all(sentence))
        raise NotWords(f"A word of {sentence!r:.60} is an empty string. Leave it out.")
    return batch
