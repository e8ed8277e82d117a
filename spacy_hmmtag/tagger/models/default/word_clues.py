"""What `part_guess` sees of a word, as hashed keys.

A word's *relatives* are the known words that share the longest stem with it. If "parle" is new,
the known "parlez" gives such clues as the endings "-e" and "-ez", with the label of "parlez".
"""

from typing import Any

from ....typography import shared_letters
from ..spelling import Kind, Speller
from ..words import CASELESS

SUFFIX_LETTERS, PREFIX_LETTERS, LONGEST_RUN, LONG = 7, 5, 4, 12
MOST_LETTERS = 40  # in which runs are looked for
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

    def of(self, text: str, mode: int, other_case: int, of_entries: list[int]) -> list[int]:
        """`other_case` is the commonest label of the word's other case forms, or 0.

        `of_entries` are the clues that a dictionary gives.
        """
        spelt, lower = self._speller.spell(text), text.lower()
        n, is_caseless = len(lower), mode == CASELESS and spelt[0] <= _CAPITALS
        kind = spelt[1] + (0 if is_caseless else 2 + 2 * spelt[0])
        kind = 4 * kind + (mode if spelt[0] == _CAPITALISED and not is_caseless else 0)
        keys = [self._key(ANY, 0), self._key(KIND, kind), self._key(LENGTH, min(n, LONG))]
        for column in (4, 5) if is_caseless else (2, 3):
            keys.append(self._key(SHAPE, 8 * spelt[column] + column))
        if not is_caseless:
            keys.append(self._key(OTHER_CASE, 256 * other_case + kind))
        for length in range(1, min(n, SUFFIX_LETTERS) + 1):
            keys.append(self._key(SUFFIX, 0, lower, n - length, n))
        for length in range(1, min(n, PREFIX_LETTERS) + 1):
            keys.append(self._key(PREFIX, 0, lower, 0, length))
        for length in range(2, LONGEST_RUN + 1):
            for start in range(1, min(n, MOST_LETTERS) - length):
                keys.append(self._key(RUN, 0, lower, start, start + length))
        relatives = self.relatives_of(lower)
        for _, _, number, stem, word in relatives:
            label, ending = self._labels[number], hashed(_MULTIPLIER, word, stem, len(word))
            keys.append(self._key(ENDINGS, ending, lower, stem, n))
            keys.append(self._key(ENDINGS, joined(ending, label), lower, stem, n))
            keys.append(self._key(ENDINGS, self._groups[label], lower, stem, n))
            keys.append(self._key(RELATIVE, label))
        if not relatives:
            keys.append(self._key(NO_RELATIVE, 0))
        for clue in of_entries:
            keys.append(self._key(ENTRY, clue))
        return keys

    def _key(self, type: int, value: int, text: str = "", start: int = 0, stop: int = 0) -> int:
        """A clue is of a type, and has a number and some letters."""
        if self._names is not None:
            self._names.append(NAMES[type].format(text[start:stop]))
        return 1 + type + 16 * hashed((value + 1) & _MASK, text, start, stop)

    def relatives_of(self, lower: str) -> list[tuple[int, int, int, int, str]]:
        """Each with two keys to sort by, its number, and the length of the shared stem."""
        place, found = self._words.place_of(lower), []
        for number in range(
            max(place - N_RELATIVES, 0), min(place + N_RELATIVES + 1, self._words.unknown)
        ):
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
        seed = joined(seed, ord(text[i]))
    return seed
