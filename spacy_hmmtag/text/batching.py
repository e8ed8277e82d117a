"""Grouping a stream into batches, and checking what callers give as texts and words."""

from collections.abc import Callable, Iterable, Iterator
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


def text_lists(texts: Iterable[str]) -> Iterator[list[str]]:
    """Lazily, checked texts, as many at a time as suit a batch."""
    return batches(map(checked_text, texts), BATCH_TOKENS * CHARACTERS_PER_TOKEN, BATCH_TOKENS)


def word_lists(sentences: Iterable[Iterable[str]]) -> Iterator[list[list[str]]]:
    """The same for sentences that are lists of words. The caller may reuse its list."""
    lists = map(checked_words, _not_text(sentences, "a list of sentences"))
    return batches(lists, BATCH_TOKENS, BATCH_TOKENS)


def word_batches(sentences: Iterable[Iterable[str]]) -> Iterator[Batch]:
    return map(batch_of, word_lists(sentences))


def batch_of(sentences: Iterable[Iterable[str]]) -> Batch:
    batch = Batch()
    with LOCK:
        for words in sentences:
            batch.add_sentence(words)
    return batch


def checked_words(sentence: Iterable[str]) -> list[str]:
    """A copy of a sentence's words, if that is what they are."""
    words = list(_not_text(sentence, "a sentence's list of words"))
    try:
        checked_text("".join(words))  # the quickest way to see that all are strings
    except TypeError:
        odd = next(word for word in words if not isinstance(word, str))
        raise NotWords(
            f"The word {odd!r:.40} is of type {type(odd).__name__}. Give each word as a string."
        ) from None
    if not all(words):
        raise NotWords(f"A word of {words!r:.60} is an empty string. Leave it out.")
    return words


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
