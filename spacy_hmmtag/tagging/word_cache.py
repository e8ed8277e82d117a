"""From tokens to the entries of a lattice, remembering each word so that it is looked up once.

A *type* is a distinct token. Its *parts* are the types that stand for it in a lattice: itself,
none for whitespace, or several for a contraction. An *entry* is a type's candidates in one mode.
Number 0 is no type, and the boundary's entry. Arrays only grow, so a lattice stays valid.

This is the numpy reference for the kernel's class of the same name.
"""

from collections.abc import Callable
from itertools import chain, filterfalse, repeat
from typing import Any

import numpy as np

from ..arrays import Bools, Floats, Ints, distinct, offsets, put
from ..decode.lattice import Candidates
from ..models.default.sentence_cues import N_CUES
from ..models.default.token_variants import QUOTES, pair_quotes
from ..models.words import MIDDLE, N_MODES, Words
from .candidates import CandidatePicker
from .tables import TaggerTables

_STEPS = np.array([1, 3])  # to the next word's position, within a sentence and across two


class WordCache:
    def __init__(self, tables: TaggerTables, pick: CandidatePicker) -> None:
        self._tables, self._pick = tables, pick
        self._type_of: dict[Any, int] = {}  # by a word, or by its key
        self.given = [""]  # [types], each one's text
        self.n_characters = 0
        self._texts = [""]  # [types], without typography
        # [types, 3]: its two ids in Words, and its row of the scored entries
        self._ids: Ints = np.zeros((1, 3), np.int64)
        self._parts: dict[int, list[int]] = {}  # of the types that are not their own only part
        self._has_parts: Bools = np.zeros(1, bool)  # [types], whether it is one of those
        self._cues: Floats = np.zeros((1, N_CUES))  # [types, cues]
        self._entries: Ints = np.zeros(N_MODES, np.int64)  # [types x modes], 0 until it is needed
        self.candidates = tables.scored.take(np.zeros(1, int))
        self._n_entries = self.n_candidates = 1
        self._quotes = self._types(QUOTES)

    def read(
        self, words: list[Any], marks: Ints, spell: Callable[[Any], str]
    ) -> tuple[Ints, Ints, Ints, Ints]:
        """Each position's entry, type and mode, and each token's position: 0 for whitespace."""
        emissions, types, first_words = self._tables.emissions, self._types(words, spell), None
        if np.count_nonzero(has_parts := self._has_parts[types]):
            types, marks, first_words = _into_parts(types, marks, has_parts, self._parts)
        starts = marks == 1
        if emissions.sentence_cues and len(types):
            cues = self._cues.take(types, axis=0)
            starts, modes = emissions.sentence_cues.read(cues, starts, marks)
        else:
            modes = starts.astype(np.int64)  # FIRST or MIDDLE
        if emissions.token_variants and emissions.token_variants.has_directions:
            pair_quotes(types, starts, self._quotes)

        # Each sentence gets a boundary before it and another after it, and one more comes last.
        positions = np.add.accumulate(_STEPS.take(starts.view(np.uint8)))
        positions -= 2
        by_position = np.zeros((3, positions[-1] + 3 if len(positions) else 2), np.int64)
        for row, by_word in enumerate([self._entries_at(types * N_MODES + modes), types, modes]):
            by_position[row][positions] = by_word
        if first_words is not None:
            positions = np.append(positions, 0)[first_words]
        return by_position[0], by_position[1], by_position[2], positions

    def _types(self, words: list[Any], spell: Callable[[Any], str] = str) -> Ints:
        types = np.fromiter(map(self._type_of.get, words, repeat(0)), np.int64, len(words))
        if len(missed := (types == 0).nonzero()[0]):
            new = list(map(words.__getitem__, missed.tolist()))
            keys = dict.fromkeys(new)
            texts = list(map(spell, keys))
            self._add_types(list(filterfalse(self._type_of.__contains__, texts)))
            self._type_of.update(zip(keys, map(self._type_of.__getitem__, texts), strict=True))
            types[missed] = list(map(self._type_of.__getitem__, new))
        return types

    def _add_types(self, given: list[str]) -> None:
        first, n = len(self.given), len(given)
        if not n:
            return
        words = self._pick.words(given, MIDDLE)
        is_restricted = np.fromiter(map(self._pick.restricted.__contains__, given), bool, n)
        ids = np.array([words.ids, words.lower_ids, words.ids * ~is_restricted])
        self._ids = put(self._ids, first, ids.T)
        self._has_parts = put(self._has_parts, first, np.zeros(n, bool))
        if sentence_cues := self._tables.emissions.sentence_cues:
            self._cues = put(self._cues, first, sentence_cues.cues(words))
        self._entries = put(self._entries, first * N_MODES, np.zeros(n * N_MODES))
        self.given += given
        self._texts += words.texts
        self._type_of.update(zip(given, range(first, first + n), strict=True))
        self.n_characters += sum(map(len, given))

        parts = {
            number: self._pick.parts(text)
            for number, text in enumerate(words.texts, first)
            if not text.isalnum() or text in self._pick.multiwords
        }
        split = {number: some for number, some in parts.items() if some is not None}
        if split:
            self._types(list(chain.from_iterable(split.values())))
            for number, some in split.items():
                self._parts[number] = list(map(self._type_of.__getitem__, some))
            self._has_parts[list(split)] = True

    def entries_of(self, words: list[str], mode: int) -> Ints:
        return self._entries_at(self._types(words) * N_MODES + mode)

    def _entries_at(self, slots: Ints) -> Ints:
        """A slot is a type in a mode: type x N_MODES + mode."""
        entries = self._entries[slots]
        if np.count_nonzero(entries) == len(entries):
            return entries
        new = distinct(slots[entries == 0])
        types, modes = np.divmod(new, N_MODES)
        scored = self._tables.scored_entries[self._ids[types, 2], modes]
        if np.count_nonzero(is_scored := scored > 0):
            self._entries[new[is_scored]] = self.add(self._tables.scored.take(scored[is_scored]))
        if len(types := types[~is_scored]):
            numbers, (ids, lower_ids, _) = types.tolist(), self._ids[types].T
            texts, given = [self._texts[i] for i in numbers], [self.given[i] for i in numbers]
            known, speller = self._tables.known, self._pick.speller
            words = Words(texts, modes[~is_scored], ids, lower_ids, known, speller)
            blocks = self._pick.candidates(words, given)
            self._entries[new[~is_scored]] = list(chain.from_iterable(map(self.add, blocks)))
        return self._entries[slots]

    def add(self, candidates: Candidates) -> list[int]:
        """Return the numbers that their entries get."""
        first_entry = self._n_entries
        moved = candidates._replace(first=candidates.first + self.n_candidates)
        ends = [self._n_entries] * 3 + [self.n_candidates] * 4  # of each field
        self.candidates = Candidates(*map(put, self.candidates, ends, moved))
        self._n_entries += len(candidates.sizes)
        self.n_candidates += len(candidates.labels)
        return list(range(first_entry, self._n_entries))


def _into_parts(
    types: Ints, marks: Ints, has_parts: Bools, parts: dict[int, list[int]]
) -> tuple[Ints, Ints, Ints]:
    """From tokens to words. Return their types and marks, and each token's first word or -1."""
    replaced = list(map(parts.__getitem__, types[has_parts].tolist()))
    sizes = np.ones(len(types), np.int64)
    sizes[has_parts] = list(map(len, replaced))
    first = offsets(sizes)
    types = types.repeat(sizes)
    types[has_parts.repeat(sizes)] = list(chain.from_iterable(replaced))
    word_marks = np.full(len(types) + 1, -1)
    word_marks[first[:-1][sizes > 0]] = marks[sizes > 0]
    word_marks[first[:-1][marks == 1]] = 1  # a sentence that starts at whitespace, at the next word
    return types, word_marks[:-1], np.where(sizes > 0, first[:-1], -1)
