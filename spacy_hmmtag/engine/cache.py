"""Remembering each word's candidates, so that a word is scored once however often it occurs."""

from collections.abc import Callable
from itertools import filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints, distinct, offsets
from ..counts import Label
from ..decode.lattice import Affinity, Candidates
from ..models.emissions.base import MIDDLE, N_MODES, Words
from ..models.emissions.layout import N_CUES
from ..models.emissions.neighbours import Neighbours
from ..models.statistics import Statistics
from ..plain import plain
from .candidates import Scorer

# A cache is started afresh once it holds about this much.
MAX_BYTES = 64_000_000
TYPE_BYTES, CANDIDATE_BYTES = 300, 40
# Words are scored in blocks of this many words x labels, which takes a few megabytes.
BLOCK_CELLS = 200_000
SHORTCUTS = 2**17

Texts = Callable[[list[int]], list[str]]  # the strings that some keys stand for


class WordCache:
    """A type is a distinct token, and an entry is a type's candidates in one mode.

    Arrays are only ever appended to or replaced, so a lattice stays valid while they grow.
    """

    def __init__(self, scorer: Scorer, statistics: Statistics) -> None:
        self._scorer, self._statistics = scorer, statistics
        self._neighbours, self._layout = scorer.emitter.neighbours, scorer.emitter.layout
        self._types: dict[int, int] = {}  # by key; type 0 is unused
        self._shortcuts = np.zeros(SHORTCUTS, np.int64)  # the first type with these low bits
        self._keys: Ints = np.zeros(1, np.uint64)  # [types]
        self._texts = [""]
        self._ids: Ints = np.zeros((1, 2), np.int64)  # [types, 2], as in Words
        self.is_word: Bools = np.zeros(1, bool)  # [types], false for whitespace
        self.cues: Floats = np.zeros((1, N_CUES))  # [types, cues]
        self._entries: Ints = np.zeros(N_MODES, np.int64)  # [types x modes], 0 until it is needed
        self._preset_entries: dict[tuple[int, Label], int] = {}
        self.candidates = Candidates.boundary()
        self.affinity: Affinity | None = None
        self._n_entries = self._n_candidates = 1
        self._n_bytes = 0
        if neighbours := self._neighbours:
            self._n_cells = neighbours.label_width
            self._label_rows = np.zeros(neighbours.n_rows, np.int64)  # 0 until it is needed
            by_label = np.zeros(self._n_cells, np.float32)
            self.affinity = Affinity(by_label, 2 * neighbours.label_kinds, neighbours.by_word)

    @property
    def is_full(self) -> bool:
        return self._n_bytes > MAX_BYTES

    def types(self, keys: Ints, texts: Texts) -> Ints:
        types = self._shortcuts.take(keys.view(np.int64) & SHORTCUTS - 1)
        missed = (self._keys.take(types) != keys).nonzero()[0]
        if len(missed):
            listed = keys[missed].tolist()
            if new := list(filterfalse(self._types.__contains__, dict.fromkeys(listed))):
                self._add_types(new, texts(new))
            types[missed] = list(map(self._types.__getitem__, listed))
        return types

    def entries(self, types: Ints, modes: Ints) -> Ints:
        slots = types * N_MODES + modes
        entries = self._entries[slots]
        if np.count_nonzero(entries) < len(entries):
            new = distinct(slots[entries == 0])
            self._entries[new] = self._add_entries(new)
            entries = self._entries[slots]
        return entries

    def preset_entries(self, types: Ints, modes: Ints, presets: list[Label]) -> Ints:
        """Entries for tokens of which some attributes are already decided."""
        wanted = list(zip((types * N_MODES + modes).tolist(), presets, strict=True))
        new = [key for key in dict.fromkeys(wanted) if key not in self._preset_entries]
        if new:
            slots, labels = zip(*new, strict=True)
            entries = self._add_entries(np.array(slots), list(labels))
            self._preset_entries.update(zip(new, entries.tolist(), strict=True))
            self._n_bytes += TYPE_BYTES * len(new)
        return np.array([self._preset_entries[key] for key in wanted], np.int64)

    def _add_types(self, listed: list[int], texts: list[str]) -> None:
        first, keys = len(self._texts), np.array(listed, np.uint64)
        types = np.arange(first, first + len(keys))
        texts = [text if text.isascii() else plain(text) for text in texts]
        words = Words.of(texts, MIDDLE, self._statistics)
        self._keys = _put(self._keys, first, keys)
        self._ids = _put(self._ids, first, np.column_stack([words.ids, words.lower_ids]))
        self.is_word = _put(self.is_word, first, ~np.fromiter(map(str.isspace, texts), bool))
        if self._layout:
            self.cues = _put(self.cues, first, self._layout.cues(words))
        self._entries = _put(self._entries, first * N_MODES, np.zeros(len(keys) * N_MODES))
        self._texts += texts
        self._types.update(zip(listed, types.tolist(), strict=True))
        places = keys.view(np.int64) & SHORTCUTS - 1
        free = self._shortcuts[places] == 0
        self._shortcuts[places[free]] = types[free]
        self._n_bytes += TYPE_BYTES * len(keys) + sum(map(len, texts))

    def _add_entries(self, slots: Ints, presets: list[Label] | None = None) -> Ints:
        first = self._n_entries
        step = max(BLOCK_CELLS // self._statistics.n_labels, 64)
        for start in range(0, len(slots), step):
            types, modes = np.divmod(slots[start : start + step], N_MODES)
            texts = list(map(self._texts.__getitem__, types.tolist()))
            words = Words(texts, modes, self._ids[types, 0], self._ids[types, 1], self._statistics)
            self._append(words, presets and presets[start : start + step])
        return np.arange(first, self._n_entries)

    def _append(self, words: Words, presets: list[Label] | None) -> None:
        owners, labels, terms = self._scorer(words, presets)
        sizes = np.bincount(owners)
        label_rows: Ints = np.zeros_like(labels)
        word_rows = label_rows
        if neighbours := self._neighbours:
            rows = neighbours.rows(words.lower_ids[owners], labels)
            label_rows, word_rows = self._spell_out(neighbours, rows), rows * neighbours.word_width
        by_entry = self._n_candidates + offsets(sizes)[:-1], sizes, 2 * words.lower_ids
        by_candidate = labels, np.sum(list(terms.values()), axis=0), label_rows, word_rows
        places = [self._n_entries] * len(by_entry) + [self._n_candidates] * len(by_candidate)
        self.candidates = Candidates(*map(_put, self.candidates, places, by_entry + by_candidate))
        self._n_entries += len(sizes)
        self._n_candidates += len(labels)
        self._n_bytes += CANDIDATE_BYTES * len(labels)

    def _spell_out(self, neighbours: Neighbours, rows: Ints) -> Ints:
        """Where these sparse rows are in `affinity.by_label`, after adding the ones it lacks."""
        assert self.affinity is not None
        new = distinct(rows[(rows > 0) & (self._label_rows[rows] == 0)])
        cells = neighbours.by_label(new).ravel()
        by_label = _put(self.affinity.by_label, self._n_cells, cells)
        self.affinity = self.affinity._replace(by_label=by_label)
        self._label_rows[new] = self._n_cells + neighbours.label_width * np.arange(len(new))
        self._n_cells += len(cells)
        self._n_bytes += cells.nbytes
        return self._label_rows[rows]


def _put(array: NDArray[Any], at: int, values: NDArray[Any]) -> NDArray[Any]:
    """Write `values` from index `at`, into a larger copy if they do not fit."""
    end = at + len(values)
    if end > len(array):
        array, old = np.zeros((4 * end, *array.shape[1:]), array.dtype), array
        array[:at] = old[:at]
    array[at:end] = values
    return array
