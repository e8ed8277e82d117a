"""P(rule | a word's ending), or its beginning, smoothed by Witten-Bell from short to long.

The lemmatizer and the splitter of multiword tokens both guess with it what to do to a new word.
Each counted word teaches once, as it is rare words that resemble new ones.

`kernel/affix_tree.pxi` has a compiled twin of `AffixNode`.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .. import kernel
from ..store.arrays import Bools, Ints, code_points

AFFIX_LETTERS = 8
SMOOTHING = 2.0
NEGLIGIBLE = 1e-3


def ending(word: str) -> str:
    """The letters that may decide a rule for the word's end, from the last."""
    return word[: -AFFIX_LETTERS - 1 : -1].lower()


def beginning(word: str) -> str:
    return word[:AFFIX_LETTERS].lower()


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
        places[order] = np.arange(len(order))
        return cls(letters.take(order, axis=1), np.array(rules, np.int32)[order], places)

    def tree(
        self,
        compiled: bool,
        words: Ints | Bools,
        default: int,
        most_odds: float,
        enough: float = 1.0,
    ) -> "AffixNode":
        """Learn from some of the words, or without any give the `default` rule.

        `most_odds` is the most by which other evidence can favour a rule. A rule that has
        `enough` of all these words is taken whatever the letters are. With `compiled`, the tree is
        the kernel's.
        """
        places = np.sort(self.places[words])
        places = places[self.rules[places] >= 0]
        letters, rules = self.letters.take(places, axis=1), self.rules[places]
        if not len(rules):
            letters, rules = np.zeros((AFFIX_LETTERS, 1), np.uint32), np.array([default], np.int32)
        if compiled:
            return kernel.extension.AffixTree(_Examples(letters, rules, most_odds, enough))
        # Python reads single items more quickly from these than from arrays.
        examples = _Examples([row.data for row in letters], rules.tolist(), most_odds, enough)
        return AffixNode(examples, range(len(rules)), 0, {})


class _Examples(NamedTuple):
    letters: Any  # [AFFIX_LETTERS, words]
    rules: Any  # [words]
    most_odds: float
    enough: float


class AffixNode:
    """The example words that share an affix, and what they say. The tree grows when asked."""

    def __init__(
        self, examples: _Examples, rows: range, depth: int, wider: dict[int, float]
    ) -> None:
        self._examples, self._rows, self._depth = examples, rows, depth
        self._longer: dict[str, AffixNode | None] = {}
        counts = Counter(examples.rules[rows.start : rows.stop])
        k = SMOOTHING * len(counts) * bool(wider)
        total = len(rows) + k
        ranked = sorted(
            (-(counts.get(rule, 0) + k * wider.get(rule, 0)) / total, rule)
            for rule in {**wider, **counts}
        )
        best = -ranked[0][0]
        self.probabilities = {rule: -p for p, rule in ranked if -p > NEGLIGIBLE * best}
        # Once one rule is all there is, and outweighs any other, more letters change nothing.
        second = [*self.probabilities.values(), 0][1]
        is_settled = len(counts) == 1 and best > examples.most_odds * second
        is_settled |= depth == 0 and best > examples.enough
        self._is_last = depth == AFFIX_LETTERS or (is_settled and ranked[0][1] in counts)

    def rules_for(self, affix: str) -> dict[int, float]:
        """The probabilities at the longest part of the affix that has been seen, highest first."""
        node = self
        for letter in affix:
            if node._is_last:
                break
            if letter not in node._longer:
                node._longer[letter] = node._grow(ord(letter))
            longer = node._longer[letter]
            if not longer:
                break
            node = longer
        return node.probabilities

    def _grow(self, letter: int) -> "AffixNode | None":
        letters, rows = self._examples.letters[self._depth], self._rows
        start = bisect_left(letters, letter, rows.start, rows.stop)
        rows = range(start, bisect_right(letters, letter, start, rows.stop))
        return (
            AffixNode(self._examples, rows, self._depth + 1, self.probabilities) if rows else None
        )
