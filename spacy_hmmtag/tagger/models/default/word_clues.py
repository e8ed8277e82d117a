"""What `part_guess` sees of a word, as strings. What follows a tab in one is not for showing.

A word's *relatives* are the known words that share the longest stem with it. If "parle" is new,
the known "parlez" gives such clues as "-e beside -ez", and the same with the label of "parlez".
"""

from typing import Any

from ..spelling import Kind, Speller
from ..words import CASELESS

SUFFIX_LETTERS, PREFIX_LETTERS, LONGEST_RUN, LONG = 7, 5, 4, 12
MOST_LETTERS = 40  # in which runs are looked for
N_RELATIVES, LEAST_STEM, LONGEST_ENDING = 2, 3, 6
_CAPITALS = int(Kind.CAPITALS)


class WordClues:
    def __init__(self, relatives: Any, speller: Speller) -> None:
        """`relatives` are `Relatives`."""
        self._words, self._speller = relatives.words.finder, speller
        self._labels, self._groups = relatives.labels.data, relatives.groups.data

    def of(self, text: str, mode: int, other_case: int) -> list[str]:
        """`other_case` is the commonest label of the word's other case forms, or 0."""
        spelt, lower = self._speller.spell(text), text.lower()
        n, is_caseless = len(lower), mode == CASELESS and spelt[0] <= _CAPITALS
        kind = f"{-1 if is_caseless else spelt[0]} {spelt[1]} {mode if spelt[0] == 1 else 0}"
        clues = ["", f"kind\t{kind}", f"length\t{min(n, LONG)}"]
        for column in (4, 5) if is_caseless else (2, 3):
            clues.append(f"shape\t{column} {spelt[column]}")
        if not is_caseless:
            clues.append(f"other case\t{kind} {other_case}")
        for length in range(1, min(n, SUFFIX_LETTERS) + 1):
            clues.append("-" + lower[n - length :])
        for length in range(1, min(n, PREFIX_LETTERS) + 1):
            clues.append(lower[:length] + "-")
        for length in range(2, LONGEST_RUN + 1):
            for start in range(1, min(n, MOST_LETTERS) - length):
                clues.append(f"-{lower[start : start + length]}-")
        relatives = self.relatives_of(lower)
        for _, _, number, stem, word in relatives:
            own, other, label = lower[stem:], word[stem:], self._labels[number]
            clues.append(f"-{own} beside -{other}")
            clues.append(f"-{own} beside -{other}\t{label}")
            clues.append(f"-{own} beside a relative\t{self._groups[label]}")
            clues.append(f"a relative\t{label}")
        return clues if relatives else [*clues, "no relative"]

    def relatives_of(self, lower: str) -> list[tuple[int, int, int, int, str]]:
        """Each with two keys to sort by, its number, and the length of the shared stem."""
        place, found = self._words.place_of(lower), []
        for number in range(
            max(place - N_RELATIVES, 0), min(place + N_RELATIVES + 1, self._words.unknown)
        ):
            word, stem = self._words.string(number), 0
            while stem < min(len(word), len(lower)) and word[stem] == lower[stem]:
                stem += 1
            if word != lower and stem >= max(LEAST_STEM, len(lower) - LONGEST_ENDING):
                found.append((-stem, len(word), number, stem, word))
        found.sort()
        return found[:N_RELATIVES]
