"""Grouping a stream into batches, and checking what callers give as texts and words."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from operator import length_hint
from typing import Any, TypeVar

from ..errors import HMMTagError
from ..store.lock import LOCK
from .batch import Batch

T = TypeVar("T")

BATCH_TOKENS = 30_000
CHARACTERS_PER_TOKEN = 5


class NotWords(HMMTagError, TypeError):
    """The input is not lists of words. It is a TypeError too, as NLTK's callers expect."""


def batches(
    items: Iterable[T], tokens: int, most: int | None = None, length: Callable[[Any], int] = len
) -> Iterator[list[T]]:
    """Lists of at `most` items, each ending as soon as it has this many tokens."""
    batch: list[T] = []
    total = 0
    for item in items:
        batch.append(item)
        total += length(item)
        if total >= tokens or len(batch) == most:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def text_lists(texts: Iterable[T], most: int = BATCH_TOKENS) -> Iterator[list[T]]:
    """Lazily, as many texts at a time as suit a batch."""
    return batches(texts, BATCH_TOKENS * CHARACTERS_PER_TOKEN, most, length_hint)


def word_batches(sentences: Iterable[Iterable[str]]) -> Iterator[Batch]:
    """Lazily, batches of sentences that are lists of words. The caller may reuse its list."""
    return _word_batches(_not_text(sentences, "a list of sentences"))


def _word_batches(sentences: Iterable[Iterable[str]]) -> Iterator[Batch]:
    words: list[str] = []
    lengths: list[int] = []
    for sentence in sentences:
        n_before = len(words)
        words += _not_text(sentence, "a sentence's list of words")
        lengths.append(len(words) - n_before)
        if len(words) >= BATCH_TOKENS or len(lengths) >= BATCH_TOKENS:
            yield _batch_of(words, lengths)
            words, lengths = [], []
    if lengths:
        yield _batch_of(words, lengths)


def batch_of(sentences: Iterable[Sequence[str]]) -> Batch:
    """One batch, however many the sentences are."""
    sentences = list(sentences)
    return _batch_of(list(chain.from_iterable(sentences)), list(map(len, sentences)))


def _batch_of(words: list[str], lengths: list[int]) -> Batch:
    try:
        checked_text("".join(words))  # the quickest way to see that all are strings
    except TypeError:
        odd = [word for word in words if not isinstance(word, str)][0]  # noqa: RUF015
        raise NotWords(
            f"The word {odd!r:.40} is of type {type(odd).__name__}. Give each word as a string."
        ) from None
    if not all(words):
        before = words[max(words.index("") - 5, 0) : words.index("")]
        raise NotWords(f"The word after {before!r:.60} is an empty string. Leave it out.")
    batch = Batch()
    with LOCK:
        batch.set_sentences(words, lengths)
    return batch


def checked_text(text: object) -> str:
    """Return the text, unless it is none or has a lone surrogate."""
    if not isinstance(text, str):
        raise NotWords(f"{text!r:.40} is not a string. For lists of words, use `annotate_words`.")
    try:
        text.isascii() or text.encode()
    except UnicodeEncodeError as error:
        raise HMMTagError(
            f"{text[error.start]!r} is half of a character. Decode the text with its own encoding."
        ) from None
    return text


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
