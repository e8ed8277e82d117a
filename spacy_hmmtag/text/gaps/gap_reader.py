"""The log odds of a cut at each gap between some words."""

from collections.abc import Callable
from struct import pack
from typing import Any

from ...store import byte_spans
from ...store.int_list import IntList
from ..readings import Readings
from ..respeller import Respeller
from ..word_table import Column, WordTable
from .windows import NOTHING, REACH

# A *unit* is a word, with any space that follows it. This gives its traits, from those two.
Describe = Callable[[str, str], tuple[str, ...]]


def hashes_of(unit: str, describe: Describe, n_traits: int) -> bytes:
    """A unit's traits as uint64s."""
    if unit == NOTHING:
        return bytes(8 * n_traits)
    traits = describe(unit[:-1], " ") if unit.endswith(" ") else describe(unit, "")
    encoded = [trait.encode() for trait in traits]
    return pack("Q" * n_traits, *[byte_spans.checksum(data, 0, len(data)) for data in encoded])


class GapReader:
    def __init__(self, score: Callable[[bytes], Any], tables: Any, describe: Describe) -> None:
        """`score` is a `GapScorer`, and `tables` are `GapTables`."""
        self._score, self._describe, self._n_traits = score, describe, tables.hashes.shape[1]
        self._units, self._hashes = tables.units.finder, tables.hashes.ravel().data
        self._respeller = Respeller(tables.spellings)
        self._vocabulary = tables.spellings.forms.finder
        self._margin = hashes_of(NOTHING, describe, self._n_traits) * (REACH - 1)

    def scores(self, table: WordTable, words: IntList, spaces: bytearray) -> list[float]:
        """[gaps x 2]: after a gap that was not cut, and after one that was.

        Whitespace follows the last word, as it does that of any paragraph.
        """
        readings, known = table.kept_for(self, self._new_memos)
        words, parts = readings.in_text(table, words), [self._margin]
        for i in range(len(words)):
            word, has_space = words.get(i), spaces[i] == 1 or i + 1 == len(words)
            hashes = known.get(2 * word + has_space)
            if hashes is None:
                hashes = self._hashes_of(table.texts[word].strip() + " " * has_space)
                known.set(2 * word + has_space, hashes)
            parts.append(hashes)
        parts.append(self._margin)
        return self._score(b"".join(parts))

    def _new_memos(self) -> tuple[Readings, Column]:
        """The second has each word's hashes: without a space after it, and with one."""
        return Readings(self._vocabulary, self._respeller), Column()

    def count(self, word: str) -> int:
        """How often the corpus had a word, in any case."""
        return self._respeller.count(word)

    def _hashes_of(self, unit: str) -> bytes:
        number = self._units.id(unit)
        if number == self._units.unknown:
            return hashes_of(unit, self._describe, self._n_traits)
        return self._hashes[number * self._n_traits : (number + 1) * self._n_traits].tobytes()
