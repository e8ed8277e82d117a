"""The Penn Treebank's bracketed trees (`.mrg`) and chunked, tagged text (`.pos`)."""

import re
from collections.abc import Iterator

from ...tagger.models.default.token_variants import PENN_BRACKETS
from ...text.sentences.punctuation_rules import BareWords
from ..files import limits
from ..files.messages import quote
from ..tagsets import SPELLINGS
from .base import ColumnRequest, Lines, Located, share
from .boundaries import is_markup
from .inline import split_item

_EMPTY_ELEMENT = "-NONE-"
_NOTICE = "*x*"  # begins each line of the copyright notice in the LDC's files
_RULES = ("=====", _NOTICE)

_TREE_LINE = re.compile(r"\s*(\(\s*(\(|[^\s()/_]+(\s|\(|$)|$)|\)[\s)]*$)")
_TREE_ITEM = re.compile(r"[()]|[^\s()]+")
_CHUNK_LINE = re.compile(r"\s*(\[ \S+/\S.* \]|={10,})$")


def matches_trees(lines: Lines) -> bool:
    rows = [line for line in lines.sample if not line.startswith(_NOTICE)]
    return share(_TREE_LINE.match, rows) >= 0.5


def read_trees(lines: Lines, wanted: ColumnRequest) -> Iterator[Located]:
    """The leaves of each bracketed tree, as a sentence."""
    lines.skip_title(lambda line: line.lstrip().startswith(("(", "<", _NOTICE)))
    lines.reading.ends = "with their trees"
    tokens = _Tokens(lines, wanted)
    depth = opened = 0  # the present tree's depth, and its first line
    atoms: list[str] | None = None  # what follows the last bracket, if that was an opening one
    for number, line in lines:
        if not depth and (line.startswith((_NOTICE, "#")) or is_markup(line)):
            continue
        for item in _TREE_ITEM.findall(line):
            if item == "(":
                if atoms and len(atoms) > 1:
                    raise lines.error(number, _outside_leaf(atoms[1]))
                opened = opened if depth else number
                depth, atoms = depth + 1, []
                if depth > limits.BRACKET_DEPTH:
                    cause = f"brackets nest past the limit of {limits.BRACKET_DEPTH:,}."
                    raise lines.error(opened, f"{cause} Look for a missing ')'.")
            elif item != ")":
                if atoms is None or len(atoms) == 2:
                    raise lines.error(number, _outside_leaf(item))
                atoms.append(item)
            elif not depth:
                raise lines.error(number, "a ')' closes nothing. Balance the brackets.")
            else:
                if atoms:
                    if len(atoms) == 1:
                        raise lines.error(number, _outside_leaf(atoms[0]))
                    tokens.add(number, word=atoms[1], tag=atoms[0])
                depth, atoms = depth - 1, None
                if not depth:
                    yield from tokens.flush()
    if depth:
        raise lines.error(opened, "the tree that opens here is never closed. Add the missing ')'.")


def _outside_leaf(item: str) -> str:
    return f"{quote(item)} is not part of a (TAG word) pair. Give each word its own, as .mrg does."


def matches_chunks(lines: Lines) -> bool:
    return share(_CHUNK_LINE.match, lines.sample) >= 0.1 and any("/" in x for x in lines.sample)


def read_chunks(lines: Lines, wanted: ColumnRequest) -> Iterator[Located]:
    """The sentences of a `.pos` file.

    Blank lines also fall inside sentences here, so rules (`=====`) and punctuation end them.
    """
    lines.skip_title(lambda line: "/" in line or line.lstrip().startswith(_RULES))
    lines.reading.ends = "at rules and at final punctuation"
    tokens = _Tokens(lines, wanted)
    for number, line in lines:
        if line.lstrip().startswith(_RULES) or is_markup(line):
            yield from tokens.flush()
            continue
        for item in line.split():
            if item in ("[", "]"):
                continue
            word, tag = split_item(item, "/")
            if tag is None:
                raise lines.error(number, f"{quote(item)} has no tag. Write it as word/TAG.")
            if BareWords(is_cased=True).ends_before(tokens.words, word):
                yield from tokens.flush()
            tokens.add(number, word, tag)
    yield from tokens.flush()


class _Tokens:
    """The sentence being read, with the Treebank's escapes undone."""

    def __init__(self, lines: Lines, wanted: ColumnRequest) -> None:
        self._lines, self._wanted = lines, wanted
        self.words: list[str] = []
        self._tags: list[str] = []
        self._numbers: list[int] = []

    def add(self, number: int, word: str, tag: str) -> None:
        if tag == _EMPTY_ELEMENT:
            return
        tag = tag.partition("|")[0] or tag  # of two tags that an annotator allowed, the first
        self.words.append(PENN_BRACKETS.get(word) or word.replace("\\/", "/").replace("\\*", "*"))
        self._tags.append(SPELLINGS.get(tag, tag))
        self._numbers.append(number)
        self._lines.check_length(self._numbers)

    def flush(self) -> Iterator[Located]:
        if self.words:
            yield self._numbers, self._wanted.sentence(self.words, self._tags)
            self.words, self._tags, self._numbers = [], [], []
