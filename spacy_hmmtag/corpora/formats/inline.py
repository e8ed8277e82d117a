"""A sentence a line: `word/TAG`, `word_TAG`, Brown's `word/tag`, or bare words."""

import re
from collections.abc import Iterator

from ..messages import quote, warn
from ..sentence import Sentence
from .base import Lines, Located, Wanted, share

# Real corpora have a few items without a tag, mostly halves of a word with a space in it.
# Up to this share of a file they are read as unlabelled words; beyond it the file is at fault.
_UNTAGGED_SHARE = 0.02
_SAMPLE_LINES = 12
_CSV_ROW = re.compile(r"[^\s,;]+[,;]\S+")
_BROWN_NAME = re.compile(r"\bc[a-r]\d\d$")


def split_item(item: str, separator: str) -> tuple[str, str | None]:
    """Split at the last separator, so that a word may contain it. No tag gives None."""
    word, _, tag = item.rpartition(separator)
    if not tag and item.endswith(separator * 2):  # the separator is itself the tag
        word, tag = item[:-2], separator
    if not word or not tag:
        return item, None
    return word, "" if tag == "_" else tag


class Inline:
    """One way of joining a word to its tag."""

    def __init__(self, separator: str, *, upper: bool = False) -> None:
        self.separator, self.upper = separator, upper
        self._unit = f"{separator} ".encode()
        self._other_bytes = bytes(set(range(256)) - set(f"{separator}_ \t".encode()))

    def matches(self, lines: Lines) -> bool:
        sample = lines.sample[:_SAMPLE_LINES]
        rows = [line for line in sample if self._is_data(line)]
        # In a table, the separator may be in every cell but the first; in CSV, a row is one item.
        return (
            len(rows) >= len(sample) / 2
            and share(lambda line: self._is_data("".join(line.split()[:1])), rows) >= 0.5
            and not all(map(_CSV_ROW.fullmatch, rows))
        )

    def read(self, lines: Lines, wanted: Wanted) -> Iterator[Located]:
        lines.skip_title(self._is_data)
        total = untagged = 0
        first = (0, "")  # the line and text of the first item with no tag
        for number, line in lines:
            if line.startswith("# ") and not self._is_data(line):
                continue
            words, tags, bare = self._split(line)
            total += len(words)
            if bare:
                first = first if untagged else (number, bare[0])
                untagged += len(bare)
            if self.upper:
                tags = " ".join(tags).upper().split(" ")
            yield [number] * len(words), wanted.sentence(words, tags)
        if untagged and wanted.attrs:
            fault = f"{quote(first[1])} has no tag ({untagged:,} of {total:,} items have none)."
            if untagged > _UNTAGGED_SHARE * total:
                raise lines.error(first[0], f"{fault} Write each as word{self.separator}TAG.")
            warn(lines.name, first[0], f"{fault} They are read as unlabelled words.")

    def _split(self, line: str) -> tuple[list[str], list[str], list[str]]:
        """A line's words, their tags, and those of its items that have no tag."""
        # Where separators and spaces simply alternate, as on most lines, one split does it all.
        halves = line.replace(self.separator, " ").split()
        skeleton = line.lstrip().encode().translate(None, self._other_bytes) + b" "
        if len(skeleton) == len(halves) and skeleton == self._unit * (len(halves) // 2):
            return halves[::2], halves[1::2], []
        pairs = [split_item(item, self.separator) for item in line.split()]
        bare = [word for word, tag in pairs if tag is None]
        return [word for word, _ in pairs], [tag or "" for _, tag in pairs], bare

    def _is_data(self, line: str) -> bool:
        words, _, bare = self._split(line)
        return len(bare) <= len(words) / 2


SLASH = Inline("/")
UNDERSCORE = Inline("_")
BROWN = Inline("/", upper=True)


def matches_brown(lines: Lines) -> bool:
    """Brown is known by its file names, or by its lower-case tags for article and noun."""
    text = " ".join(lines.sample[:_SAMPLE_LINES]) + " "
    known = _BROWN_NAME.search(lines.name) or ("/at " in text and "/nn" in text)
    return bool(known) and BROWN.matches(lines)


def read_tokens(lines: Lines, wanted: Wanted) -> Iterator[Located]:
    for number, line in lines:
        words = line.split()
        yield [number] * len(words), Sentence(words)
