"""The corpus formats, and how a file's format is told from its first lines."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from . import columns, conllu, inline, jsonl, penn_treebank
from .base import ColumnRequest, Lines, Located


class TextFormat(NamedTuple):
    """A format's two functions: one tells it from a file's first lines, and one reads it."""

    matches: Callable[[Lines], bool]
    read: Callable[[Lines, ColumnRequest], Iterator[Located]]


# In the order in which they are tried: the most distinctive first.
TEXT_FORMATS = {
    "brown": TextFormat(inline.matches_brown, inline.BROWN.read),
    "conllu": TextFormat(conllu.matches, conllu.read),
    "conll-2009": TextFormat(conllu.matches_2009, conllu.read_2009),
    "jsonl": TextFormat(jsonl.matches, jsonl.read),
    "penn-mrg": TextFormat(penn_treebank.matches_trees, penn_treebank.read_trees),
    "penn-pos": TextFormat(penn_treebank.matches_chunks, penn_treebank.read_chunks),
    "slash": TextFormat(inline.SLASH.matches, inline.SLASH.read),
    "underscore": TextFormat(inline.UNDERSCORE.matches, inline.UNDERSCORE.read),
    "columns": TextFormat(columns.matches, columns.read),
    "tokens": TextFormat(lambda lines: False, inline.read_tokens),
}
FORMATS = tuple(sorted([*TEXT_FORMATS, "spacy", "xml"]))


def detect(lines: Lines, wanted: ColumnRequest) -> str:
    """Name the format of a text file."""
    if not lines.head:
        return "tokens"
    for name, text_format in TEXT_FORMATS.items():
        if text_format.matches(lines):
            return name
    if conllu.has_suffix(lines.name) or all(line.startswith("# ") for line in lines.sample):
        return "conllu"  # whose reader can say what is wrong with it, if anything is
    if not wanted.attrs:
        a_word_a_line = all(len(line.split()) == 1 for line in lines.sample)
        return "columns" if a_word_a_line else "tokens"
    raise lines.error(
        lines.first_number,
        "this does not look like tagged text. If it is, name its format with --input-format "
        f"({', '.join(name for name in FORMATS if name != 'tokens')}).",
    )
