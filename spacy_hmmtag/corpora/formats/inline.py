"""A sentence a line: `word/TAG`, `word_TAG`, Brown's `word/tag`, or bare words."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ..messages import quote, warn
from ..sentence import Sentence
from .base import Lines, Located, Wanted, share

# Real corpora have a few items without a tag, mostly halves of a word with a space in it.
# Up to this share of a file they are read as unlabelled words; beyond it the file is at fault.
_UNTAGGED_SHARE = 0.02
_SAMPLE_ITEMS = 100
_BROWN_NAME = re.compile(r"\bc[a-r]\d\d$")


def split_item(item: str, separator: str) -> tuple[str, str | None]:
    """Split at the last separator, so that a word may contain it. No tag gives None."""
    word, _, tag = item.rpartition(separator)
    if not tag and item.endswith(separator * 2):  # the separator is itself the tag
        word, tag = item[:-2], separator
    if not word or not tag:
        return item, None
    return word, "" if tag == "_" else tag


class Inline(NamedTuple):
    """One way of joining a word to its tag."""

    separator: str
    split: Callable[[str], tuple[str, str | None]]

    def matches(self, lines: Lines) -> bool:
        rows = [line for line in lines.sample[:20] if self._is_data(line)]
        return len(rows) >= len(lines.head[:20]) / 2 and self._tagged_share(" ".join(rows)) > 0.6

    def read(self, lines: Lines, wanted: Wanted) -> Iterator[Located]:
        lines.skip_title(self._is_data)
        total = untagged = 0
        first = (0, "")  # the line and text of the first item with no tag
        for number, line in lines:
            if line.startswith("# ") and not self._is_data(line):
                continue
            pairs = list(map(self.split, line.split()))
            words = [word for word, _ in pairs]
            tags: list = [tag for _, tag in pairs]
            total += len(words)
            if not all(tags) and None in tags:
                first = first if untagged else (number, words[tags.index(None)])
                untagged += tags.count(None)
                tags = [tag or "" for tag in tags]
            yield [number] * len(words), wanted.sentence(words, tags)
        if untagged and wanted.attrs:
            fault = f"{quote(first[1])} has no tag ({untagged:,} of {total:,} items have none)."
            if untagged > _UNTAGGED_SHARE * total:
                raise lines.error(first[0], f"{fault} Write each as word{self.separator}TAG.")
            warn(lines.name, first[0], f"{fault} They are read as unlabelled words.")

    def _tagged_share(self, line: str) -> float:
        items = line.split(maxsplit=_SAMPLE_ITEMS)[:_SAMPLE_ITEMS]
        return share(lambda item: self.split(item)[1] is not None, items)

    def _is_data(self, line: str) -> bool:
        return self._tagged_share(line) >= 0.5


def _splitter(separator: str, *, upper: bool = False) -> Callable[[str], tuple[str, str | None]]:
    @lru_cache(maxsize=2**17)  # most items recur, and then also share their strings
    def split(item: str) -> tuple[str, str | None]:
        word, tag = split_item(item, separator)
        return word, tag.upper() if tag and upper else tag

    return split


SLASH = Inline("/", _splitter("/"))
UNDERSCORE = Inline("_", _splitter("_"))
BROWN = Inline("/", _splitter("/", upper=True))


def matches_brown(lines: Lines) -> bool:
    """Brown is known by its file names, or by its lower-case tags for article and noun."""
    text = " ".join(lines.sample[:20]) + " "
    known = _BROWN_NAME.search(lines.name) or ("/at " in text and "/nn" in text)
    return bool(known) and BROWN.matches(lines)


def read_tokens(lines: Lines, wanted: Wanted) -> Iterator[Located]:
    for number, line in lines:
        words = line.split()
        yield [number] * len(words), Sentence(words)
