"""The endings or the beginnings of counted words, as a flat table. `affix_tree` learns from it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..store.arrays import Bools, Ints, arange, code_points
from .affix_tree import AFFIX_LETTERS, AffixTree, Examples


@dataclass(frozen=True)
class Affixes:
    """The endings or the beginnings of some words, in sorted order, and each word's rule."""

    letters: Ints  # [AFFIX_LETTERS, words], uint32: code points, and 0 where a word has no more
    rules: Ints  # [words], int32: -1 for a word that teaches nothing
    places: Ints  # [words], int32: where the sort has put each of the words that were given

    @classmethod
    def of(cls, affixes: list[str], rules: Sequence[int]) -> "Affixes":
        letters = code_points(affixes, AFFIX_LETTERS).T
        order = np.lexsort(letters[::-1])
        places = np.empty(len(order), np.int32)
        places[order] = arange(len(order))
        return cls(letters.take(order, axis=1), np.array(rules, np.int32)[order], places)

    def tree(
        self, words: Ints | Bools, default: int, most_odds: float, enough: float = 1.0
    ) -> AffixTree:
        """Learn from some of the words, or without any give the `default` rule.

        `most_odds` is the most by which other evidence can favour a rule. A rule that has
        `enough` of all these words is taken whatever the letters are.
        """
        places = np.sort(self.places[words])
        places = places[self.rules[places] >= 0]
        letters, rules = self.letters.take(places, axis=1), self.rules[places]
        if not len(rules):
            letters, rules = np.zeros((AFFIX_LETTERS, 1), np.uint32), np.array([default], np.int32)
        return AffixTree(Examples(letters, rules, most_odds, enough))
