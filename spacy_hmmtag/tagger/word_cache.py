"""From tokens to the entries of a lattice, remembering each word so that it is looked up once.

A *type* is a distinct token. Its *parts* are the types that stand for it in a lattice: itself,
none for whitespace, or several for a contraction. An *entry* is a type's candidates in one mode.
Number 0 is no type, and the boundary's entry. Arrays only grow, so a lattice stays valid.

For example, the two sentences "I don't" and "Go", with a line break between them, are read as:

    tokens        I   don't   (line break)   Go
    positions     1   2       0              6

    position      0   1       2        3        4   5   6       7   8
    type's text       I       do       n't              Go
    mode              FIRST   MIDDLE   MIDDLE           FIRST

The blank positions are boundaries, with entry 0 and type 0.

This is the numpy reference for the kernel's class of the same name.
"""

from collections.abc import Callable
from itertools import chain, filterfalse, repeat
from typing import Any

import numpy as np

from ..store.arrays import Bools, Floats, Ints, distinct, offsets, put
from .candidates import CandidatePicker
from .decode.lattice import Candidates
from .models.default.sentence_cues import N_CUES
from .models.default.token_variants import QUOTES, pair_quotes
from .models.words import MIDDLE, N_MODES, Words
from .tables import TaggerTables

_STEPS = np.array([1, 3])  # to the next word's position, within a sentence and across two


class WordCache:
    """The types that have been met, and their candidates in the modes that they were met in."""

    def __init__(self, tables: TaggerTables, pick: CandidatePicker) -> None:
        self._tables, self._pick = tables, pick
        self._type_of: dict[Any, int] = {}  # by a word, or by its key
        self.given = [""]  # [types], each one's text
        self.n_characters = 0
        self._texts = [""]  # [types], without typography
        # [types, 3]: its two ids in Words, and its row of the tables' `scored_entries`. That row is
        # 0, which has no entries, for a type whose labels are restricted.
        self._ids: Ints = np.zeros((1, 3), np.int64)
        self._parts: dict[int, list[int]] = {}  # of the types that are not their own only part
        self._has_parts: Bools = np.zeros(1, bool)  # [types], whether it is one of those
        self._cues: Floats = np.zeros((1, N_CUES))  # [types, cues]
        self._entries: Ints = np.zeros(N_MODES, np.int64)  # [types x modes], 0 until it is needed
        self.candidates = tables.scored.take(np.zeros(1, int))
        self._n_entries = self.n_candidates = 1
        self._quotes = self._types(QUOTES)

    def read(
        self, words: list[str] | Ints, marks: Ints, spell: Callable[[Any], str]
    ) -> tuple[Ints, Ints, Ints, Ints]:
        """Lay a batch of tokens out as the positions of a lattice. The arguments are as in Batch.

        Return each position's entry, type and mode, and each token's position: 0 for whitespace.
        """
        emissions = self._tables.emissions
        types = self._types(words if isinstance(words, list) else words.tolist(), spell)
        has_parts = self._has_parts[types]
        first_words = None
        if np.count_nonzero(has_parts):
            types, marks, first_words = _into_parts(types, marks, has_parts, self._parts)

        starts = marks == 1
        if emissions.sentence_cues and len(types):
            cues = self._cues.take(types, axis=0)
            starts, modes = emissions.sentence_cues.read(cues, starts, marks)
        else:
            modes = starts.astype(np.int64)  # FIRST or MIDDLE
        if emissions.token_variants and emissions.token_variants.has_directions:
            pair_quotes(types, starts, self._quotes)
        entries = self._entries_at(types * N_MODES + modes)

        # Each sentence gets a boundary before it and another after it, and one more comes last.
        positions = np.add.accumulate(_STEPS.take(starts.view(np.uint8)))
        positions -= 2  # the first word is at position 1
        n_positions = positions[-1] + 3 if len(positions) else 2
        by_position = np.zeros((3, n_positions), np.int64)
        for row, by_word in enumerate([entries, types, modes]):
            by_position[row][positions] = by_word
        if first_words is not None:
            positions = np.append(positions, 0)[first_words]  # whitespace's -1 picks the 0
        return by_position[0], by_position[1], by_position[2], positions

    def _types(self, words: list[Any], spell: Callable[[Any], str] = str) -> Ints:
        """The type of each word or key. Those that have not been met are added."""
        types = np.fromiter(map(self._type_of.get, words, repeat(0)), np.int64, len(words))
        misses = (types == 0).nonzero()[0]
        if len(misses):
            missed_words = list(map(words.__getitem__, misses.tolist()))
            new_keys = dict.fromkeys(missed_words)
            texts = list(map(spell, new_keys))
            # A key may be new although its text is not.
            self._add_types(list(filterfalse(self._type_of.__contains__, texts)))
            new_types = map(self._type_of.__getitem__, texts)
            self._type_of.update(zip(new_keys, new_types, strict=True))
            types[misses] = list(map(self._type_of.__getitem__, missed_words))
        return types

    def _add_types(self, given: list[str]) -> None:
        """Number some new, distinct tokens, and then their parts. None has an entry yet."""
        first, n = len(self.given), len(given)
        if not n:
            return
        words = self._pick.words(given, MIDDLE)
        is_restricted = np.fromiter(map(self._pick.restricted.__contains__, given), bool, n)
        scored_rows = words.ids * ~is_restricted
        ids = np.array([words.ids, words.lower_ids, scored_rows])
        self._ids = put(self._ids, first, ids.T)
        self._has_parts = put(self._has_parts, first, np.zeros(n, bool))
        if sentence_cues := self._tables.emissions.sentence_cues:
            self._cues = put(self._cues, first, sentence_cues.cues(words))
        self._entries = put(self._entries, first * N_MODES, np.zeros(n * N_MODES))
        self.given += given
        self._texts += words.texts
        self._type_of.update(zip(given, range(first, first + n), strict=True))
        self.n_characters += sum(map(len, given))

        # Letters and digits alone are one word, unless the corpus has them as a multiword token.
        parts = {
            number: self._pick.parts(text)
            for number, text in enumerate(words.texts, first)
            if not text.isalnum() or text in self._pick.multiwords
        }
        split = {number: texts for number, texts in parts.items() if texts is not None}
        if split:
            self._types(list(chain.from_iterable(split.values())))  # adds the new parts
            for number, texts in split.items():
                self._parts[number] = list(map(self._type_of.__getitem__, texts))
            self._has_parts[list(split)] = True

    def entries_of(self, words: list[str], mode: int) -> Ints:
        """The entry of each word in one mode, without splitting any into its parts."""
        return self._entries_at(self._types(words) * N_MODES + mode)

    def _entries_at(self, slots: Ints) -> Ints:
        """The entry in each slot, made if need be. A slot is type x N_MODES + mode."""
        entries = self._entries[slots]
        if np.count_nonzero(entries) == len(entries):
            return entries
        new_slots = distinct(slots[entries == 0])
        types, modes = np.divmod(new_slots, N_MODES)

        # Copy the entries of the words that were scored in advance.
        scored_entries = self._tables.scored_entries[self._ids[types, 2], modes]
        is_scored = scored_entries > 0
        if np.count_nonzero(is_scored):
            copied = self._tables.scored.take(scored_entries[is_scored])
            self._entries[new_slots[is_scored]] = self.add(copied)

        # Score the others now.
        is_unscored = ~is_scored
        types = types[is_unscored]
        if len(types):
            numbers = types.tolist()
            texts = [self._texts[i] for i in numbers]
            given = [self.given[i] for i in numbers]
            ids, lower_ids, _ = self._ids[types].T
            known, speller = self._tables.known, self._pick.speller
            words = Words(texts, modes[is_unscored], ids, lower_ids, known, speller)
            blocks = self._pick.candidates(words, given)
            self._entries[new_slots[is_unscored]] = list(chain.from_iterable(map(self.add, blocks)))
        return self._entries[slots]

    def add(self, candidates: Candidates) -> list[int]:
        """Append a table of candidates to the cache's. Return the numbers that its entries get."""
        first_entry = self._n_entries
        moved = candidates._replace(first=candidates.first + self.n_candidates)
        # Where each field ends so far: three have a row for each entry, four for each candidate.
        ends = [self._n_entries] * 3 + [self.n_candidates] * 4
        self.candidates = Candidates(*map(put, self.candidates, ends, moved))
        self._n_entries += len(candidates.sizes)
        self.n_candidates += len(candidates.labels)
        return list(range(first_entry, self._n_entries))

    def add_relabelled(self, source: int, copies: list[tuple[int, int]]) -> int:
        """Add an entry, given each new label and the candidate of `source` that it copies."""
        plain = self.candidates.take(np.array([source]))
        labels, candidates = np.array(copies).T
        fields = (field[candidates] for field in (plain.scores, plain.label_rows, plain.word_rows))
        return self.add(plain.of(np.array([len(labels)]), plain.word_columns, labels, *fields))[0]


def _into_parts(
    types: Ints, marks: Ints, has_parts: Bools, parts: dict[int, list[int]]
) -> tuple[Ints, Ints, Ints]:
    """Replace tokens with their parts, which are the lattice's words.

    Return the words' types and marks, and each token's first word, or -1 if it has none.
    """
    replacements = list(map(parts.__getitem__, types[has_parts].tolist()))
    n_words = np.ones(len(types), np.int64)  # [tokens]
    n_words[has_parts] = list(map(len, replacements))
    first_words = offsets(n_words)[:-1]
    has_words = n_words > 0

    word_types = types.repeat(n_words)
    word_types[has_parts.repeat(n_words)] = list(chain.from_iterable(replacements))

    word_marks = np.full(len(word_types) + 1, -1)  # one to spare, for whitespace at the very end
    word_marks[first_words[has_words]] = marks[has_words]
    word_marks[first_words[marks == 1]] = 1  # a start at whitespace moves to the next word
    return word_types, word_marks[:-1], np.where(has_words, first_words, -1)
