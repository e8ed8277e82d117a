"""A sentence a line: `word/TAG`, `word_TAG`, Brown's `word/tag`, or bare words."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from ...text.sentences.punctuation_rules import FINAL
from ..files.messages import quote
from ..sentence import Sentence
from . import boundaries
from .base import ColumnRequest, Lines, Located, share
from .boundaries import EndMark, is_markup, markup_marks, split_markup

# Real corpora have a few items without a tag, mostly halves of a word with a space in it.
# Up to this share of a file they are read as unlabelled words; beyond it the file is at fault.
_UNTAGGED_SHARE = 0.02
_SAMPLE_LINES = 12
_CSV_ROW = re.compile(r"[^\s,;]+[,;]\S+")
_BROWN_NAME = re.compile(r"\bc[a-r]\d\d$")
# The People's Daily corpus has a paragraph a line, after its ID, and brackets around names.
_PARAGRAPH_ID = re.compile(r"\d{8}-\d\d-\d{3}-\d{3}/m(\s+|$)")
_GROUP_END = re.compile(r"(.+/[A-Za-z]+)\]/?[A-Za-z]*")
_BLANK = EndMark.BLANK  # looking up a member is slow enough to show on every line of Brown


def split_item(item: str, separator: str) -> tuple[str, str | None]:
    """An item's word and its tag, which is None if it has none.

    It is split at the last separator, so that the word may contain one.
    """
    word, _, tag = item.rpartition(separator)
    if not tag and item.endswith(separator * 2):  # the separator is itself the tag
        word, tag = item[:-2], separator
    if not word or not tag:
        return item, None
    return word, "" if tag == "_" else tag


def _text(line: str) -> str:
    return " ".join(split_markup(line)[::2]).strip()


def _without_groups(line: str) -> str:
    """Remove the brackets of each `[word/n word/n]nt`. A bracket without its partner stays."""
    items = line.split()
    opened = []
    for i, item in enumerate(items):
        bare = item.lstrip("[")
        if not bare.startswith("/"):
            opened += [i] * (len(item) - len(bare))
        end = _GROUP_END.fullmatch(item) if opened else None
        if end:
            items[i] = end[1]
            start = opened.pop()
            items[start] = items[start][1:]
    return " ".join(items) if items != line.split() else line


class Inline:
    """A format that joins each word to its tag with `separator`. `upper` capitalises tags."""

    def __init__(self, separator: str, *, upper: bool = False) -> None:
        self.separator, self.upper = separator, upper
        self._unit = f"{separator} ".encode()
        self._other_bytes = bytes(set(range(256)) - set(f"{separator}_ \t".encode()))

    def matches(self, lines: Lines) -> bool:
        sample = [_text(line) for line in lines.sample[:_SAMPLE_LINES]]
        rows = [line for line in sample if line and self._is_data(line)]
        # In a table, the separator may be in every cell but the first; in CSV, a row is one item.
        return (
            len(rows) >= len(sample) / 2
            and share(lambda line: self._is_data("".join(line.split()[:1])), rows) >= 0.5
            and not all(map(_CSV_ROW.fullmatch, rows))
        )

    def read(self, lines: Lines, wanted: ColumnRequest) -> Iterator[Located]:
        lines.skip_title(lambda line: self._is_data(_text(line)))
        lines.reading.columns = f"word{self.separator}{wanted.attr}"
        runs = self._runs(lines, wanted)
        if self._has_a_sentence_a_line(lines.head):
            for number, words, tags, _ in runs:
                yield [number] * len(words), wanted.sentence(words, tags)
            return
        tokens = (
            (number, word, tag, () if i else marks)
            for number, words, tags, marks in runs
            for i, (word, tag) in enumerate(zip(words, tags, strict=True))
        )
        for numbers, words, tags in boundaries.sentences(lines, tokens):
            yield numbers, wanted.sentence(words, tags)

    def _has_a_sentence_a_line(self, head: list[tuple[int, str]]) -> bool:
        """Whether each line is a sentence.

        It is not if elements mark sentences, or if lines are paragraphs or single words.
        """
        markup = "".join(tag for _, line in head if "<" in line for tag in split_markup(line)[1::2])
        if EndMark.ELEMENT in markup_marks(markup) or (head and _PARAGRAPH_ID.match(head[0][1])):
            return False
        rows = (row for row in head if not is_markup(row[1]) and not self._is_comment(row[1]))
        top = list(islice(rows, _SAMPLE_LINES))
        if share(lambda line: len(line.split(maxsplit=1)) == 1, [line for _, line in top]) < 0.8:
            return True
        top += rows
        # Lines of one word may be sentences, unless they come in groups or some are full stops.
        adjacent = {b == a + 1 for (a, _), (b, _) in pairwise(top)}
        words = {split_item(line.strip(), self.separator)[0] for _, line in top}
        return adjacent != {True, False} and words.isdisjoint(FINAL)

    def _runs(
        self, lines: Lines, wanted: ColumnRequest
    ) -> Iterator[tuple[int, list[str], list[str], list[EndMark]]]:
        """The words of each line, or of each part that markup leaves, and the marks before them."""
        total = untagged = previous = 0
        first = (0, "")  # the line and text of the first item with no tag
        marks: list[EndMark] = []
        for number, line in lines:
            if number > previous + 1:
                marks.append(_BLANK)
            previous = number
            if line[0] == "#" and self._is_comment(line):
                continue
            paragraph = _PARAGRAPH_ID.match(line) if line[8:9] == "-" else None
            if paragraph:
                line, marks = line[paragraph.end() :], [EndMark.BLOCK]
            is_text = False
            for part in split_markup(line) if "<" in line else (line,):
                is_text = not is_text  # text and markup alternate
                if not is_text:
                    marks += markup_marks(part)
                    continue
                words, tags, bare = self._split(_without_groups(part) if "]" in part else part)
                total += len(words)
                if bare:
                    first = first if untagged else (number, bare[0])
                    untagged += len(bare)
                if words:
                    if self.upper:
                        tags = " ".join(tags).upper().split(" ")
                    yield number, words, tags, marks
                    marks = []
        if untagged and wanted.attrs:
            fault = f"{quote(first[1])} has no tag ({untagged:,} of {total:,} items have none)."
            if untagged > _UNTAGGED_SHARE * total:
                raise lines.error(first[0], f"{fault} Write each as word{self.separator}TAG.")
            lines.warn(first[0], f"{fault} They are read as unlabelled words.")

    def _is_comment(self, line: str) -> bool:
        return line.startswith("# ") and not self._is_data(line)

    def _split(self, line: str) -> tuple[list[str], list[str], list[str]]:
        """A line's words, their tags, and those of its items that have no tag."""
        # Where separators and spaces simply alternate, as on most lines, one split does it all.
        # The skeleton is the line less its words and tags: "a/DT b/NN" has b"/ / ".
        halves = line.replace(self.separator, " ").split()
        skeleton = line.lstrip().encode().translate(None, self._other_bytes) + b" "
        if len(skeleton) == len(halves) and skeleton == self._unit * (len(halves) // 2):
            return halves[::2], halves[1::2], []
        pairs = [split_item(item, self.separator) for item in line.split()]
        if not line.isascii() and any(tag is None for _, tag in pairs):
            whole = [split_item(item, self.separator) for item in re.findall(r"[^ \t]+", line)]
            # A word may have a no-break space in it.
            if all(tag and len(tag.split()) == 1 for _, tag in whole):
                pairs = whole
        bare = [word for word, tag in pairs if tag is None]
        return [word for word, _ in pairs], [tag or "" for _, tag in pairs], bare

    def _is_data(self, line: str) -> bool:
        words, _, bare = self._split(line)
        return len(bare) <= len(words) / 2


SLASH = Inline("/")
UNDERSCORE = Inline("_")
BROWN = Inline("/", upper=True)


def matches_brown(lines: Lines) -> bool:
    """Whether a file is Brown's, by its name or by its lower-case tags for article and noun."""
    text = " ".join(lines.sample[:_SAMPLE_LINES]) + " "
    known = _BROWN_NAME.search(lines.name) or ("/at " in text and "/nn" in text)
    return bool(known) and BROWN.matches(lines)


def read_tokens(lines: Lines, wanted: ColumnRequest) -> Iterator[Located]:
    """Read untagged text: a sentence a line, with whitespace between its words."""
    for number, line in lines:
        words = line.split()
        yield [number] * len(words), Sentence(words)
