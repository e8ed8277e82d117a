"""Remembering each word's candidates, so that a word is scored once however often it occurs."""

from collections.abc import Callable
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ints, offsets
from ..counts import Label
from ..decode.lattice import Candidates
from ..models.emissions.base import N_MODES, Words
from ..models.emissions.layout import N_CUES
from ..models.statistics import Statistics
from ..plain import plain
from .candidates import Scorer

# A cache is started afresh once it is this large: some tens of megabytes.
MAX_TYPES = 200_000
MAX_CANDIDATES = 2_000_000
# Words are scored in blocks of this many words x labels, which fit the processor's cache.
BLOCK_CELLS = 60_000

Texts = Callable[[list[int]], list[str]]  # the strings that some keys stand for


class WordCache:
    """A type is a distinct token, and an entry is a type's candidates in one mode.

    Arrays are only ever appended to or replaced, so a lattice stays valid while they grow.
    """

    def __init__(self, scorer: Scorer, statistics: Statistics) -> None:
        self._scorer, self._statistics = scorer, statistics
        self._neighbours, self._layout = scorer.emitter.neighbours, scorer.emitter.layout
        self._types: dict[int, int] = {}
        self._keys = np.zeros(1, np.uint64)  # [types]; type 0 is unused
        self.is_word = np.zeros(1, bool)  # [types], false for whitespace
        self.cues = np.zeros((1, N_CUES))  # [types, cues]
        self._entries = np.zeros(N_MODES, np.int64)  # [types x modes], 0 until it is needed
        self._preset_entries: dict[tuple[int, Label], int] = {}
        self.candidates = Candidates.boundary(
            self._neighbours.first_word if self._neighbours else 0
        )
        self._n_entries = self._n_candidates = 1

    @property
    def is_full(self) -> bool:
        size = len(self._types) + len(self._preset_entries)
        return size > MAX_TYPES or self._n_candidates > MAX_CANDIDATES

    def types(self, keys: Ints, texts: Texts) -> Ints:
        listed = keys.tolist()
        types = np.fromiter(map(self._types.get, listed, repeat(0)), np.int64, len(listed))
        if not types.all():
            missing = np.flatnonzero(types == 0)
            new, which = np.unique(keys[missing], return_inverse=True)
            types[missing] = self._add_types(new, texts) + which
        return types

    def entries(self, types: Ints, modes: Ints, texts: Texts) -> Ints:
        slots = types * N_MODES + modes
        entries = self._entries[slots]
        if not entries.all():
            new = np.unique(slots[entries == 0])
            self._entries[new] = self._add_entries(new, texts)
            entries = self._entries[slots]
        return entries

    def preset_entries(self, types: Ints, modes: Ints, presets: list[Label], texts: Texts) -> Ints:
        """Entries for tokens of which some attributes are already decided."""
        wanted = list(zip((types * N_MODES + modes).tolist(), presets, strict=True))
        new = [key for key in dict.fromkeys(wanted) if key not in self._preset_entries]
        if new:
            slots, labels = zip(*new, strict=True)
            entries = self._add_entries(np.array(slots), texts, list(labels))
            self._preset_entries.update(zip(new, entries.tolist(), strict=True))
        return np.array([self._preset_entries[key] for key in wanted])

    def _words(self, keys: Ints, modes: Ints, texts: Texts) -> Words:
        return Words(list(map(plain, texts(keys.tolist()))), modes, self._statistics)

    def _add_types(self, keys: Ints, texts: Texts) -> int:
        first = len(self._types) + 1
        words = self._words(keys, np.zeros(len(keys), np.int64), texts)
        self._keys = _put(self._keys, first, keys)
        self.is_word = _put(self.is_word, first, np.array([bool(w.strip()) for w in words.texts]))
        if self._layout:
            self.cues = _put(self.cues, first, self._layout.cues(words))
        self._entries = _put(self._entries, first * N_MODES, np.zeros(len(keys) * N_MODES))
        self._types.update(zip(keys.tolist(), range(first, first + len(keys)), strict=True))
        return first

    def _add_entries(self, slots: Ints, texts: Texts, presets: list[Label] | None = None) -> Ints:
        first = self._n_entries
        step = max(BLOCK_CELLS // self._statistics.n_labels, 64)
        for start in range(0, len(slots), step):
            types, modes = np.divmod(slots[start : start + step], N_MODES)
            words = self._words(self._keys[types], modes, texts)
            self._append(words, presets and presets[start : start + step])
        return np.arange(first, self._n_entries)

    def _append(self, words: Words, presets: list[Label] | None) -> None:
        owners, labels, terms = self._scorer(words, presets)
        sizes = np.bincount(owners)
        rows: Ints = np.zeros_like(labels)
        word_columns: Ints = np.zeros_like(sizes)
        if neighbours := self._neighbours:
            rows = neighbours.rows(words.lower_ids[owners], labels) * neighbours.width
            word_columns = neighbours.word_columns(words.lower_ids)
        first = self._n_candidates + offsets(sizes)[:-1]
        new = first, sizes, word_columns, labels, np.sum(list(terms.values()), axis=0), rows
        places = [self._n_entries] * 3 + [self._n_candidates] * 3
        self.candidates = Candidates(*map(_put, self.candidates, places, new))
        self._n_entries += len(sizes)
        self._n_candidates += len(labels)


def _put(array: NDArray[Any], at: int, values: NDArray[Any]) -> NDArray[Any]:
    """Write `values` from index `at`, into a copy of twice the size if they do not fit."""
    end = at + len(values)
    if end > len(array):
        array, old = np.zeros((2 * end, *array.shape[1:]), array.dtype), array
        array[:at] = old[:at]
    array[at:end] = values
    return array
