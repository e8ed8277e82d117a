"""Where sentences end, in a file that gives its words one by one.

A format notes each `EndMark` that stands between two words, such as a blank line or markup.
`sentences` then chooses which of them to believe.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from enum import Enum
from itertools import chain, islice
from typing import TypeAlias, TypeVar

from ...text.sentences.punctuation_rules import BareWords
from ..files import limits
from ..reading import Reader


class EndMark(Enum):
    """A sign that a sentence may end, the surest first. Its value says where."""

    ID = "where the sentence ID changes"
    ELEMENT = "at sentence elements"
    RESTART = "where the word numbers restart"
    BLANK = "at blank lines"
    COMMENT = "at comments"
    BLOCK = "with paragraphs and documents"  # ends a sentence, but may hold many
    STOP = "at final punctuation"


_SENTENCE = "s|sent|sentence|satz"
_BLOCK = (
    r"p|para|paragraph|ab|head|title|item|cell|l|lg|u|sp|turn|seg|div\d?|section|chapter|"
    "article|body|text|doc|document|file|corpus"
)
_NAMED = {
    EndMark.ELEMENT: re.compile(_SENTENCE, re.IGNORECASE),
    EndMark.BLOCK: re.compile(_BLOCK, re.IGNORECASE),
}

_TAG = r"<[/?!]?[A-Za-z-][\w:.-]*(?: [^<>\t]*|/)?>"
_NAME = re.compile(r"</?([\w:.-]+)")
_MARKUP_LINE = re.compile(rf"(?:\s*{_TAG})+")
# Among tagged words markup stands by itself, except that a line of whole sentence elements may
# have their tags touch the words.
_ALONE = rf"(?<!\S){_TAG}(?!\S)"
_OPENS, _CLOSES = rf"(?i:<(?:{_SENTENCE})(?: [^<>\t]*)?>)", rf"(?i:</(?:{_SENTENCE})>)"
_ITEM = re.compile(f"({_ALONE})")
_TOUCHING_ITEM = re.compile(rf"({_ALONE}|(?<![^\s>]){_OPENS}(?![/_])|{_CLOSES}(?![^\s<]))")


def is_markup(line: str) -> bool:
    """Whether a line is nothing but tags, such as `<s id="1">` or `</p></text>`."""
    return line.endswith(">") and bool(_MARKUP_LINE.fullmatch(line))


def split_markup(line: str) -> list[str]:
    """A line of tagged words as text, markup, text and so on, ending in text."""
    if "<" not in line:
        return [line]
    return (_TOUCHING_ITEM if line.endswith(">") else _ITEM).split(line)


def element_marks(name: str) -> set[EndMark]:
    """What an element's start or end is a sign of. Most, such as `<name>`, are of nothing."""
    return {mark for mark, names in _NAMED.items() if names.fullmatch(name)}


def markup_marks(markup: str) -> set[EndMark]:
    """The marks that the tags in a piece of markup stand for."""
    return {mark for name in _NAME.findall(markup) for mark in element_marks(name)}


_HEAD_WORDS = 1_000
# IDs and elements name sentences, and are always believed. These may divide either sentences or
# documents.
_AMBIGUOUS = (EndMark.RESTART, EndMark.BLANK, EndMark.COMMENT)
_STOPS_PER_MARK = 4  # with more unmarked stops than this, they divide documents

T = TypeVar("T")

# A word's line, the word, its labels in the reader's own form, and what stands before it.
Token: TypeAlias = tuple[int, str, T, Collection[EndMark]]


def sentences(
    reader: Reader, tokens: Iterator[Token[T]]
) -> Iterator[tuple[list[int], list[str], list[T]]]:
    """Yield each sentence's lines, words and labels. One rule, chosen early, holds to the end."""
    head = list(islice(tokens, _HEAD_WORDS))
    first_words = [token[1] for token in head]
    punctuation = BareWords.suited_to(first_words)
    rule = _rule([token[3] for token in head], punctuation.starts(first_words))
    by_stops = EndMark.STOP in rule
    used: set[EndMark] = set()
    numbers: list[int] = []
    words: list[str] = []
    labels: list[T] = []
    for number, word, label, marks in chain(head, tokens):
        end = next((mark for mark in rule if mark in marks), None) if marks else None
        if by_stops and not end and punctuation.ends_before(words, word):
            end = EndMark.STOP
            if end not in used:
                reader.warn(number, "no blank lines between sentences, so they end at . ! and ?")
        if end and words:
            used.add(end)
            yield numbers, words, labels
            numbers, words, labels = [], [], []
        numbers.append(number)
        words.append(word)
        labels.append(label)
        if len(words) > limits.SENTENCE_WORDS:
            reader.check_length(numbers)
    reader.reading.ends = " and ".join(mark.value for mark in EndMark if mark in used)
    if words:
        yield numbers, words, labels


def _rule(marks: list[Collection[EndMark]], stops: list[int]) -> list[EndMark]:
    """The marks that end a file's sentences, given those before its first words.

    Punctuation ends them too, if it would begin sentences at many `stops` that have no mark.
    """
    seen = Counter(chain.from_iterable(marks[1:]))
    if seen[EndMark.ID] or (marks and EndMark.ID in marks[0]):
        return [EndMark.ID]
    rule = [EndMark.ELEMENT, EndMark.RESTART, EndMark.BLANK, EndMark.BLOCK]
    if seen[EndMark.ELEMENT] or (marks and EndMark.ELEMENT in marks[0]):
        return rule
    for mark in filter(seen.get, _AMBIGUOUS):
        if sum(mark not in marks[i] for i in stops) <= _STOPS_PER_MARK * (seen[mark] + 1):
            return [*rule, mark]
    return [*rule, EndMark.STOP]
