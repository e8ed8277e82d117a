"""Remembering each word's candidates, so that a word is scored once however often it occurs.

A *type* is a distinct token. Its *parts* are the types that stand for it in a lattice: itself,
none for whitespace, or several for a contraction. An *entry* is a type's candidates in one mode.
Number 0 is no type, and the boundary's entry. Arrays only grow, so a lattice stays valid.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import chain, compress, filterfalse, islice, repeat
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints, distinct, offsets, put
from ..counts import Label
from ..decode.lattice import Affinity, Candidates
from ..models.emissions.neighbours import TermRows
from ..models.emissions.other_tokens import QUOTES
from ..models.emissions.sentence_cues import N_CUES
from ..models.emissions.words import MIDDLE, N_MODES, Words
from ..models.statistics import Statistics
from ..text.typography import without_typography
from .candidates import CandidatePicker, Scored

# A cache is started afresh once it holds about this much.
MAX_BYTES = 64_000_000
TYPE_BYTES, CANDIDATE_BYTES = 330, 60
# Words are scored in blocks of this many words x labels, which takes a few megabytes.
BLOCK_CELLS = 200_000
SHORTCUTS = 2**17


class Keyed(NamedTuple):
    """Words as a Doc holds them, so that only the new ones need be spelt out."""

    keys: Ints  # [tokens] uint64, equal for equal strings
    spell: Callable[[list[int]], list[str]]


class Numbered(NamedTuple):
    """Words as places in a list, so that one which recurs need be looked up only once."""

    texts: list[str]
    ids: Ints  # [tokens]

    def spelt(self) -> list[str]:
        return np.array(self.texts, object).take(self.ids).tolist()


class WordCache:
    def __init__(self, pick: CandidatePicker, statistics: Statistics) -> None:
        self._pick, self._statistics = pick, statistics
        self._neighbours, self._sentence_cues = pick.tables.neighbours, pick.tables.sentence_cues
        self._other_tokens = pick.tables.other_tokens
        self._n_bytes = 0

        self._type_of_text: dict[str, int] = {}
        self._type_of_key: dict[int, int] = {}
        self._shortcuts = np.zeros(SHORTCUTS, np.int64)  # the first type whose key has these bits
        self._keys: Ints = np.zeros(1, np.uint64)  # [types], 0 until the type comes with a key
        self.given = [""]  # [types]
        self.texts = [""]  # [types], without typography
        self._ids: Ints = np.zeros((1, 2), np.int64)  # [types, 2], as in Words
        self.parts: dict[int, list[int]] = {}  # of the types that are not their own only part
        self.has_parts: Bools = np.zeros(1, bool)  # [types], whether it is one of those
        self.cues: Floats = np.zeros((1, N_CUES))  # [types, cues]

        self._entries: Ints = np.zeros(N_MODES, np.int64)  # [types x modes], 0 until it is needed
        self._preset_entries: dict[tuple[int, Label], int] = {}
        self.candidates = Candidates.boundary(
            len(self._neighbours.pairs) if self._neighbours else 0
        )
        self._n_entries = self._n_candidates = 1
        self.affinity: Affinity | None = None
        if neighbours := self._neighbours:
            self._n_cells = neighbours.label_width
            # [rows of the last term of tags], where they are in `by_label`; 0 until needed
            self._shared_rows = np.zeros(len(neighbours.by_tag[-1][0].constants), np.int64)
            by_label = np.zeros(self._n_cells, np.float32)
            self.affinity = Affinity(by_label, 2 * neighbours.label_kinds, neighbours.by_word)

    @property
    def is_full(self) -> bool:
        return self._n_bytes > MAX_BYTES

    # From tokens to types

    @cached_property
    def quotes(self) -> Ints:
        return self.types(QUOTES)

    def types(self, words: list[str] | Keyed | Numbered) -> Ints:
        """[tokens]"""
        if isinstance(words, Keyed):
            return self._types_of_keys(words)
        if isinstance(words, Numbered):
            return self.types(words.texts).take(words.ids)
        types = np.fromiter(map(self._type_of_text.get, words, repeat(0)), np.int64, len(words))
        if len(missed := (types == 0).nonzero()[0]):
            new = list(map(words.__getitem__, missed.tolist()))
            self._add_types(list(dict.fromkeys(new)))
            types[missed] = list(map(self._type_of_text.__getitem__, new))
        return types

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
        first, n = len(self.texts), len(given)
        texts = [text if text.isascii() else without_typography(text) for text in given]
        words = Words.of(texts, MIDDLE, self._statistics)
        self._keys = put(self._keys, first, np.zeros(n, np.uint64))
        self._ids = put(self._ids, first, np.column_stack([words.ids, words.lower_ids]))
        self.has_parts = put(self.has_parts, first, np.zeros(n, bool))
        if self._sentence_cues:
            self.cues = put(self.cues, first, self._sentence_cues.cues(words))
        self._entries = put(self._entries, first * N_MODES, np.zeros(n * N_MODES))
        self.given += given
        self.texts += texts
        self._type_of_text.update(zip(given, range(first, first + n), strict=True))
        self._n_bytes += TYPE_BYTES * n + sum(map(len, texts))

        parts = self._other_tokens.parts(texts) if self._other_tokens else {}
        parts |= {i: [] for i in compress(range(n), map(str.isspace, texts))}
        if parts:
            types = iter(self.types(list(chain.from_iterable(parts.values()))).tolist())
            self.parts |= {first + i: list(islice(types, len(parts[i]))) for i in parts}
            self.has_parts[first + np.array(list(parts))] = True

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
            texts = list(map(self.texts.__getitem__, types.tolist()))
            words = Words(texts, modes, self._ids[types, 0], self._ids[types, 1], self._statistics)
            given = list(map(self.given.__getitem__, types.tolist()))
            self._append(self._pick(words, given, presets and presets[start : start + step]))
        return np.arange(first, self._n_entries)

    def _append(self, scored: Scored) -> None:
        owners, labels, terms, rows = scored
        sizes = np.bincount(owners)
        first, scores = self._n_candidates + offsets(sizes)[:-1], np.sum([*terms.values()], axis=0)
        if rows is None:
            rows = TermRows([], np.zeros((len(labels), 0), int), np.zeros((len(sizes), 0), int))
        label_rows = self._label_rows(rows.tags) if rows.tags else np.zeros_like(labels)
        new = Candidates(first, sizes, rows.columns, labels, scores, label_rows, rows.pairs)
        ends = [self._n_entries] * 3 + [self._n_candidates] * 4  # of each field
        self.candidates = Candidates(*map(put, self.candidates, ends, new))
        self._n_entries += len(sizes)
        self._n_candidates += len(labels)
        self._n_bytes += CANDIDATE_BYTES * len(labels)

    def _label_rows(self, rows: list[Ints]) -> Ints:
        """[candidates]: where `affinity.by_label` has the sum of each one's terms of tags.

        The last term's rows are shared. A candidate that has a row in another gets its own copy.
        """
        assert self._neighbours is not None and self.affinity is not None
        *finer, coarsest = rows
        width = self._neighbours.label_width
        new = distinct(coarsest[(coarsest > 0) & (self._shared_rows[coarsest] == 0)])
        cells = np.zeros((len(new), width), np.float32)
        self._neighbours.add_by_label(len(finer), new, cells)
        self._shared_rows[new] = self._add_cells(cells)
        result = self._shared_rows[coarsest]
        for term, own_rows in enumerate(finer):
            own = own_rows.nonzero()[0]
            cells = self.affinity.by_label.reshape(-1, width).take(result[own] // width, axis=0)
            self._neighbours.add_by_label(term, own_rows[own], cells)
            result[own] = self._add_cells(cells)
        return result

    def _add_cells(self, cells: Floats) -> Ints:
        assert self.affinity is not None
        first = self._n_cells
        by_label = put(self.affinity.by_label, first, cells.ravel())
        self.affinity = self.affinity._replace(by_label=by_label)
        self._n_cells += cells.size
        self._n_bytes += cells.nbytes
        return np.arange(first, self._n_cells, cells.shape[1])
