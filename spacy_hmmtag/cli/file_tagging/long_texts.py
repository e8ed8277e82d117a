"""Cutting a very long text into pieces that are tagged as they would be in the whole."""

from collections.abc import Iterable, Iterator

from ...pipeline.annotators import Annotator
from ...text.batch import START, Batch
from ...text.surface import surface_tokens

PIECE_CHARACTERS = 100_000
# How far to look to each side for a sentence's start: a little, and failing that a lot.
REACHES = (600, 10_000)
_TRIES = 3


def cut_text(parts: Iterable[str], annotator: Annotator) -> Iterator[str]:
    """Join the lines of a text, each with a space after it, and yield it in pieces.

    Only one line and one piece are held at a time.
    """
    held: list[str] = []
    size, step = 0, PIECE_CHARACTERS
    for part in parts:
        held.append(part)
        size += len(part) + 1
        if size > step + REACHES[-1]:
            text, start = " ".join(held), 0
            for near in range(step, len(text) - REACHES[-1], step):
                if end := _find_cut(text, near, annotator):
                    yield text[start:end]
                    start = end
            held, size = [text[start:]], len(text) - start
    yield " ".join([*held, ""])


def _find_cut(text: str, near: int, annotator: Annotator) -> int | None:
    """An offset close to `near` at which a cut changes no token, or None if none is found.

    It asks the pipeline itself, which knows its language's abbreviations and special cases. The
    start of a sentence is best, and then a token with a space before it.
    """
    for reach in REACHES:
        window = text[near - reach : near + reach]
        whole, candidates, end = _words([window], annotator), [], 0
        for i, _, word in surface_tokens(whole.texts(), whole.multiwords):
            start = window.find(word, end)
            if start < 0:  # a tokenizer may change the text
                continue
            starts_sentence = whole.marks[i] == START
            # The window's own edges make false tokens and sentences.
            if abs(start - reach) < 0.8 * reach and (starts_sentence or reach == REACHES[-1]):
                candidates.append((starts_sentence, start > end, start))
            end = start + len(word)
        for *_, start in sorted(candidates, reverse=True)[:_TRIES]:
            if _words([window[:start], window[start:]], annotator).texts() == whole.texts():
                return near - reach + start
    return None


def _words(texts: list[str], annotator: Annotator) -> Batch:
    batch = annotator.texts(texts)
    batch.drop_whitespace()
    return batch
