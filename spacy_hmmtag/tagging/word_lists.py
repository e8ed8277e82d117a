"""Sentences as lists of words, with no Doc."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ..arrays import Ints, offsets
from ..errors import HMMTagError
from ..streams.batching import batches

T = TypeVar("T")

BATCH_TOKENS = 30_000


class NotWords(HMMTagError, TypeError):
    """Also a TypeError, which is what callers of NLTK's taggers catch."""


class WordLists(NamedTuple):
    """A batch of sentences, laid end to end."""

    words: list[str]  # [tokens]
    bounds: Ints  # [sentences + 1]

    @property
    def marks(self) -> Ints:
        """[tokens]: 1 where a sentence starts, and -1 elsewhere."""
        marks = np.full(len(self.words) + 1, -1)
        marks[self.bounds] = 1
        return marks[:-1]

    def split(self, by_token: list[T]) -> list[list[T]]:
        return [by_token[start:stop] for start, stop in pairwise(self.bounds.tolist())]


def in_batches(sentences: Iterable[Iterable[str]]) -> Iterator[WordLists]:
    """Read only a batch ahead, and check each."""
    return map(_join, batches(each_list(sentences), BATCH_TOKENS, BATCH_TOKENS))


def each_list(sentences: Iterable[Iterable[str]]) -> Iterator[list[str]]:
    """A copy of each sentence, as its giver may reuse the list."""
    checked = _not_text(sentences, "a list of sentences")
    return (list(_not_text(sentence, "a sentence's list of words")) for sentence in checked)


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
    try:
        text.encode()
    except UnicodeEncodeError as error:
        raise HMMTagError(
            f"{text[error.start]!r} is half of a character. Decode the text with its own encoding."
        ) from None
    return text


def _join(sentences: list[list[str]]) -> WordLists:
    words = list(chain.from_iterable(sentences))
    try:
        whole_characters("".join(words))  # the quickest way to see that all are strings
    except TypeError:
        odd = next(word for word in words if not isinstance(word, str))
        raise NotWords(
            f"The word {odd!r:.40} is of type {type(odd).__name__}. Give each word as a string."
        ) from None
    if not all(words):
        sentence = next(sentence for sentence in sentences if not all(sentence))
        raise NotWords(f"A word of {sentence!r:.60} is an empty string. Leave it out.")
    return WordLists(words, offsets(list(map(len, sentences))))
