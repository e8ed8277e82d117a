"""What `part_guess` sees of a word, as hashed keys.

A word's *relatives* are the known words that share the longest stem with it. If "parle" is new,
the known "parlez" gives such clues as the endings "-e" and "-ez", with the label of "parlez".
"""

from typing import Any

import numpy as np

from ....typography import shared_letters
from ..spelling import Kind, Speller, Spelling
from ..words import CASELESS

SUFFIX_LETTERS, PREFIX_LETTERS, LONGEST_RUN, LONG = 7, 5, 4, 12
MOST_LETTERS = 40  # in which runs are looked for
MOST_CLUES = LONGEST_RUN * MOST_LETTERS  # of a word, besides those of a dictionary
N_RELATIVES, LEAST_STEM, LONGEST_ENDING = 2, 3, 6
_CAPITALISED, _CAPITALS = int(Kind.CAPITALISED), int(Kind.CAPITALS)
_MULTIPLIER, _MASK = 5_182_339, 2**40 - 1  # their product has room in 63 bits
# The types of clue, each with its name in an explanation.
ANY, KIND, LENGTH, SHAPE, OTHER_CASE, SUFFIX, PREFIX, RUN = range(8)
ENDINGS, RELATIVE, NO_RELATIVE, ENTRY = range(8, 12)
NAMES = ["", "kind", "length", "shape", "other case", "-{}", "{}-", "-{}-", "-{} beside a relative"]
NAMES += ["a relative's tag", "no relative", "the dictionary"]


class WordClues:
    """With `names`, it adds each clue's name to that list."""

    def __init__(self, relatives: Any, speller: Speller, names: list[str] | None = None) -> None:
        """`relatives` are `Relatives`."""
        self._words, self._speller, self._names = relatives.words.finder, speller, names
        self._labels, self._groups = relatives.labels.data, relatives.groups.data
        self.keys: Any = np.zeros(MOST_CLUES, np.int64).data  # scratch space

    def of(self, text: str, mode: int, other_case: int, of_entries: list[int]) -> list[int]:
        n_clues = self.read(text, mode, other_case, of_entries)
        return [self.keys[i] for i in range(n_clues)]

    def read(self, text: str, mode: int, other_case: int, of_entries: list[int]) -> int:
        """Write the keys of a word's clues into `keys`, and return how many they are.

        `other_case` is the commonest label of the word's other case forms, or 0. `of_entries` are
        the clues that a dictionary gives.
        """
        if len(self.keys) < MOST_CLUES + len(of_entries):
            self.keys = np.zeros(MOST_CLUES + len(of_entries), np.int64).data
        self._n_keys, lower = 0, text.lower()
        self._read_spelling(self._speller.spell(text), len(lower), mode, other_case)
        self._read_letters(lower)
        self._read_relatives(lower)
        for clue in of_entries:
            self._add(ENTRY, clue)
        return self._n_keys

    def _read_spelling(self, spelling: Spelling, length: int, mode: int, other_case: int) -> None:
        is_caseless = mode == CASELESS and spelling.kind <= _CAPITALS
        # One number for three things: the kind of spelling, a hyphen, and where a capital stands.
        kind = 0 if is_caseless else 1 + spelling.kind
        place = mode if spelling.kind == _CAPITALISED and not is_caseless else 0
        kind = 4 * (2 * kind + spelling.has_hyphen) + place
        self._add(ANY, 0)
        self._add(KIND, kind)
        self._add(LENGTH, min(length, LONG))
        if is_caseless:  # the low bits tell the four sorts of shape apart
            self._add(SHAPE, 8 * spelling.short_caseless_shape + 4)
            self._add(SHAPE, 8 * spelling.caseless_shape + 5)
        else:
            self._add(SHAPE, 8 * spelling.short_shape + 2)
            self._add(SHAPE, 8 * spelling.shape + 3)
            self._add(OTHER_CASE, 256 * other_case + kind)

    def _read_letters(self, lower: str) -> None:
        n = len(lower)
        for length in range(1, min(n, SUFFIX_LETTERS) + 1):
            self._add(SUFFIX, 0, lower, n - length, n)
        for length in range(1, min(n, PREFIX_LETTERS) + 1):
            self._add(PREFIX, 0, lower, 0, length)
        for length in range(2, LONGEST_RUN + 1):
            for start in range(1, min(n, MOST_LETTERS) - length):
                self._add(RUN, 0, lower, start, start + length)

    def _read_relatives(self, lower: str) -> None:
        relatives, n = self.relatives_of(lower), len(lower)
        for _, _, number, stem, word in relatives:
            label, ending = self._labels[number], hashed(_MULTIPLIER, word, stem, len(word))
            self._add(ENDINGS, ending, lower, stem, n)
            self._add(ENDINGS, joined(ending, label), lower, stem, n)
            self._add(ENDINGS, self._groups[label], lower, stem, n)
            self._add(RELATIVE, label)
        if not relatives:
            self._add(NO_RELATIVE, 0)

    def _add(self, type: int, value: int, text: str = "", start: int = 0, stop: int = 0) -> None:
        """A clue is of a type, and has a number and some letters."""
        if self._names is not None:
            self._names.append(NAMES[type].format(text[start:stop]))
        self.keys[self._n_keys] = 1 + type + 16 * hashed((value + 1) & _MASK, text, start, stop)
        self._n_keys += 1

    def relatives_of(self, lower: str) -> list[tuple[int, int, int, int, str]]:
        """Each with two keys to sort by, its number, and the length of the shared stem."""
        place, found = self._words.place_of(lower), []
        stop = min(place + N_RELATIVES + 1, self._words.unknown)
        for number in range(max(place - N_RELATIVES, 0), stop):
            word = self._words.string(number)
            stem = shared_letters(word, lower)
            if word != lower and stem >= max(LEAST_STEM, len(lower) - LONGEST_ENDING):
                found.append((-stem, len(word), number, stem, word))
        found.sort()
        return found[:N_RELATIVES]


def joined(first: int, second: int) -> int:
    """A hash of two numbers, each of up to 40 bits."""
    return (first * _MULTIPLIER + second) & _MASK


def hashed(seed: int, text: str, start: int, stop: int) -> int:
    for i in range(start, stop):
        seed = (seed * _MULTIPLIER + ord(text[i])) & _MASK  # `joined`, without the cost of a call
    return seed
