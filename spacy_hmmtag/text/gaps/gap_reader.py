"""The log odds of a cut at each gap between some words."""

from collections.abc import Callable, Sequence
from typing import Any

from ..respeller import Respeller
from ..word_table import Word, WordTable
from .log_odds import Contexts, GapTables, hashes_of
from .scorer import gap_scorer
from .windows import NOTHING, REACH

UNIT_BYTES = 120


class GapReader:
    """`describe` gives a unit's traits. A unit is a word, with any space that follows it."""

    def __init__(
        self, contexts: Contexts, tables: GapTables, describe: Callable[[str], Sequence[str]]
    ) -> None:
        self._score, self._describe = gap_scorer(contexts, tables.evidence), describe
        self._units, self._hashes = tables.units.finder, tables.hashes
        self._respeller = Respeller(tables.spellings)
        self._margin = hashes_of(describe(NOTHING)) * (REACH - 1)

    def scores(self, table: WordTable, words: list[Word], spaces: bytearray) -> Any:
        """[gaps, 2]: after a gap that was not cut, and after one that was.

        Whitespace follows the last word, as it does that of any paragraph.
        """
        known, parts = table.column(self), [self._margin]
        words = self._respeller.in_text(table, words)
        for i in range(len(words)):
            word, has_space = words[i], spaces[i] == 1 or i + 1 == len(words)
            hashes = known.get(2 * word.number + has_space)
            if hashes is None:
                hashes = self._hashes_of(word.text.strip() + " " * has_space)
                known.set(2 * word.number + has_space, hashes)
                table.n_bytes += UNIT_BYTES
            parts.append(hashes)
        parts.append(self._margin)
        return self._score(b"".join(parts))

    def count(self, word: str) -> int:
        """How often the corpus had a word, in any case."""
        return self._respeller.count(word)

    def _hashes_of(self, unit: str) -> bytes:
        number = self._units.id(unit)
        if number == self._units.unknown:
            return hashes_of(self._describe(unit))
        return self._hashes[number].tobytes()
