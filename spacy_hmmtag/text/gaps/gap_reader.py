"""The log odds of a cut at each gap between some words."""

from collections.abc import Callable, Sequence
from typing import Any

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
        self._margin = hashes_of(describe(NOTHING)) * (REACH - 1)

    def scores(self, table: WordTable, words: list[Word], spaces: bytearray) -> Any:
        """[gaps, 2]: after a gap that was not cut, and after one that was."""
        known, parts = table.column(self), [self._margin]
        for i in range(len(words)):
            word = words[i]
            hashes = known.get(2 * word.number + spaces[i])
            if hashes is None:
                hashes = self._hashes_of(word.text.strip() + " " * spaces[i])
                known.set(2 * word.number + spaces[i], hashes)
                table.n_bytes += UNIT_BYTES
            parts.append(hashes)
        parts.append(self._margin)
        return self._score(b"".join(parts))

    def _hashes_of(self, unit: str) -> bytes:
        number = self._units.id(unit)
        if number == self._units.unknown:
            return hashes_of(self._describe(unit))
        return self._hashes[number].tobytes()
