"""What can stand between two words of a file, and the markup among those marks."""

import re
from enum import Enum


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
