"""Remembering each word's candidates, so that a word is scored once however often it occurs.

A *type* is a distinct token. An *entry* is a type's candidates in one mode. Number 0 is no type,
and the boundary's entry. Arrays only grow, so a lattice stays valid while they do.
"""

from collections.abc import Callable
from itertools import filterfalse
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints, distinct, offsets
from ..counts import Label
from ..decode.lattice import Affinity, Candidates
from ..models.emissions.neighbours import Neighbours
from ..models.emissions.sentence_cues import N_CUES
from ..models.emissions.words import MIDDLE, N_MODES, Words
from ..models.statistics import Statistics
from ..text.typography import without_typography
from .candidates import CandidatePicker

# A cache is started afresh once it holds about this much.
MAX_BYTES = 64_000_000
TYPE_BYTES, CANDIDATE_BYTES = 300, 40
# Words are scored in blocks of this many words x labels, which takes a few megabytes.
BLOCK_CELLS = 200_000
SHORTCUTS = 2**17


class Keyed(NamedTuple):
    """Words as a Doc holds them, so that only the new ones need be spelt out."""

    keys: Ints  # [tokens] uint64, equal for equal strings
    spell: Callable[[list[int]], list[str]]


class WordCache:
    def __init__(self, pick: CandidatePicker, statistics: Statistics) -> None:
        self._pick, self._statistics = pick, statistics
        self._neighbours, self._sentence_cues = pick.tables.neighbours, pick.tables.sentence_cues
        self._n_bytes = 0

        self._type_of_text: dict[str, int] = {}
        self._type_of_key: dict[int, int] = {}
        self._shortcuts = np.zeros(SHORTCUTS, np.int64)  # the first type whose key has these bits
        self._keys: Ints = np.zeros(1, np.uint64)  # [types], 0 until the type comes with a key
        self._texts = [""]  # [types], without typography
        self._ids: Ints = np.zeros((1, 2), np.int64)  # [types, 2], as in Words
        self.is_word: Bools = np.zeros(1, bool)  # [types], false for whitespace
        self.cues: Floats = np.zeros((1, N_CUES))  # [types, cues]

        self._entries: Ints = np.zeros(N_MODES, np.int64)  # [types x modes], 0 until it is needed
        self._preset_entries: dict[tuple[int, Label], int] = {}
        self.candidates = Candidates.boundary()
        self._n_entries = self._n_candidates = 1
        self.affinity: Affinity | None = None
        if neighbours := self._neighbours:
            self._n_cells = neighbours.label_width
            self._label_rows = np.zeros(neighbours.n_rows, np.int64)  # 0 until it is needed
            by_label = np.zeros(self._n_cells, np.float32)
            self.affinity = Affinity(by_label, 2 * neighbours.label_kinds, neighbours.by_word)

    @property
    def is_full(self) -> bool:
        return self._n_bytes > MAX_BYTES

    # From tokens to types

    def types(self, words: list[str] | Keyed) -> Ints:
        """[tokens]"""
        if isinstance(words, Keyed):
            return self._types_of_keys(words)
        if new := list(filterfalse(self._type_of_text.__contains__, dict.fromkeys(words))):
            self._add_types(new)
        return np.fromiter(map(self._type_of_text.__getitem__, words), np.int64, len(words))

    def _types_of_keys(self, words: Keyed) -> Ints:
        """Most keys are found by their low bits, all at once, and the rest in a dict."""
        types = self._shortcuts.take(words.keys.view(np.int64) & SHORTCUTS - 1)
        missed = (self._keys.take(types) != words.keys).nonzero()[0]
        if len(missed):
            keys = words.keys[missed].tolist()
            if new := list(filterfalse(self._type_of_key.__contains__, dict.fromkeys(keys))):
                self._add_keys(new, self.types(words.spell(new)))
            types[missed] = list(map(self._type_of_key.__getitem__, keys))
        return types

    def _add_keys(self, keys: list[int], types: Ints) -> None:
        self._type_of_key.update(zip(keys, types.tolist(), strict=True))
        self._keys[types] = np.array(keys, np.uint64)
        places = self._keys[types].view(np.int64) & SHORTCUTS - 1
        free = self._shortcuts[places] == 0
        self._shortcuts[places[free]] = types[free]

    def _add_types(self, given: list[str]) -> None:
        first, n = len(self._texts), len(given)
        texts = [text if text.isascii() else without_typography(text) for text in given]
        words = Words.of(texts, MIDDLE, self._statistics)
        self._keys = _put(self._keys, first, np.zeros(n, np.uint64))
        self._ids = _put(self._ids, first, np.column_stack([words.ids, words.lower_ids]))
        self.is_word = _put(self.is_word, first, ~np.fromiter(map(str.isspace, texts), bool))
        if self._sentence_cues:
            self.cues = _put(self.cues, first, self._sentence_cues.cues(words))
        self._entries = _put(self._entries, first * N_MODES, np.zeros(n * N_MODES))
        self._texts += texts
        self._type_of_text.update(zip(given, range(first, first + n), strict=True))
        self._n_bytes += TYPE_BYTES * n + sum(map(len, texts))

    # From types to entries. A slot is a type in a mode: type x N_MODES + mode.

    def entries(self, types: Ints, modes: Ints) -> Ints:
        """[words]"""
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

    def _add_entries(self, slots: Ints, presets: list[Label] | None = None) -> Ints:
        first = self._n_entries
        step = max(BLOCK_CELLS // self._statistics.n_labels, 64)
        for start in range(0, len(slots), step):
            types, modes = np.divmod(slots[start : start + step], N_MODES)
            texts = list(map(self._texts.__getitem__, types.tolist()))
            words = Words(texts, modes, self._ids[types, 0], self._ids[types, 1], self._statistics)
            self._append(self._score(words, presets and presets[start : start + step]))
        return np.arange(first, self._n_entries)

    def _score(self, words: Words, presets: list[Label] | None) -> Candidates:
        """The words' candidates, numbered to follow those that the cache has."""
        owners, labels, terms = self._pick(words, presets)
        sizes = np.bincount(owners)
        label_rows = word_rows = np.zeros_like(labels)
        if neighbours := self._neighbours:
            rows = neighbours.rows(words.lower_ids[owners], labels)
            label_rows, word_rows = self._dense_rows(neighbours, rows), rows * neighbours.word_width
        first, scores = self._n_candidates + offsets(sizes)[:-1], np.sum([*terms.values()], axis=0)
        return Candidates(first, sizes, 2 * words.lower_ids, labels, scores, label_rows, word_rows)

    def _append(self, new: Candidates) -> None:
        ends = [self._n_entries] * 3 + [self._n_candidates] * 4  # of each field
        self.candidates = Candidates(*map(_put, self.candidates, ends, new))
        self._n_entries += len(new.sizes)
        self._n_candidates += len(new.labels)
        self._n_bytes += CANDIDATE_BYTES * len(new.labels)

    def _dense_rows(self, neighbours: Neighbours, rows: Ints) -> Ints:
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
