"""P(rule | a word's ending), or its beginning, smoothed by Witten-Bell from short to long.

The lemmatizer and the splitter of multiword tokens both guess with it what to do to a new word.
Each counted word teaches once, as it is rare words that resemble new ones.
"""

import numpy as np

from ..store.arrays import Ints

AFFIX_LETTERS = 8
SMOOTHING = 2.0
NEGLIGIBLE = 1e-3


def ending(word: str) -> str:
    """The letters that may decide a rule for the word's end, from the last."""
    return word[: -AFFIX_LETTERS - 1 : -1].lower()


def beginning(word: str) -> str:
    return word[:AFFIX_LETTERS].lower()


class Examples:
    """The words that one tree learns from, sorted by their affixes. See `Affixes.tree`."""

    def __init__(self, letters: Ints, rules: Ints, most_odds: float, enough: float) -> None:
        self.letters, self.rules = letters.data, rules.data  # [AFFIX_LETTERS, words], [words]
        self.most_odds, self.enough = most_odds, enough
        self._tally = np.zeros(rules.max() + 1, np.int32).data  # scratch space: see `estimate`
        self._tallied: list[int] = []  # the rules whose tally may not be 0

    def find(self, depth: int, letter: int, low: int, high: int) -> int:
        """The first of some words that has this letter or a later one there, or else `high`."""
        while low < high:
            middle = (low + high) >> 1
            if self.letters[depth, middle] < letter:
                low = middle + 1
            else:
                high = middle
        return low

    def estimate(self, start: int, stop: int, wider: dict[int, float]) -> dict[int, float]:
        """P(rule) among some words: the likeliest first, and at a tie the lowest rule."""
        for rule in self._tallied:
            self._tally[rule] = 0
        seen = self._tallied = []
        for word in range(start, stop):
            rule = self.rules[word]
            if not self._tally[rule]:
                seen.append(rule)
            self._tally[rule] += 1
        k = SMOOTHING * len(seen) if wider else 0.0
        total, own = stop - start + k, []
        for rule in seen:
            prior = wider.get(rule, 0.0)
            own.append(((self._tally[rule] + k * prior) / total, -rule))
        own.sort()
        # The rules that these words lack keep their order, so the two lists need only be merged.
        merged, best, next_own = {}, own[-1][0], own[-1][0]
        for rule, prior in wider.items():
            if self._tally[rule]:
                continue
            probability = k * prior / total
            best = max(best, probability)
            if probability <= NEGLIGIBLE * best:
                break
            while next_own > probability or (next_own == probability and -own[-1][1] < rule):
                merged[-own.pop()[1]] = next_own
                next_own = own[-1][0] if own else 0.0
            merged[rule] = probability
        for probability, minus_rule in reversed(own):
            if probability > NEGLIGIBLE * best:
                merged[-minus_rule] = probability
        return merged

    def all_have(self, rule: int, start: int, stop: int) -> bool:
        while start < stop and self.rules[start] == rule:
            start += 1
        return start == stop


class AffixNode:
    """The example words that share an affix, and what they say. The tree grows when asked."""

    def __init__(
        self, examples: Examples, start: int, stop: int, depth: int, wider: dict[int, float]
    ) -> None:
        self._examples, self._start, self._stop, self._depth = examples, start, stop, depth
        self._longer: dict[int, AffixNode] = {}  # by the next letter
        self._estimate(wider)

    def _estimate(self, wider: dict[int, float]) -> None:
        self.probabilities = self._examples.estimate(self._start, self._stop, wider)
        ranked = iter(self.probabilities.values())
        best, second = next(ranked), next(ranked, 0.0)
        # Once one rule is all there is, and outweighs any other, more letters change nothing.
        is_only = self._examples.all_have(next(iter(self.probabilities)), self._start, self._stop)
        is_settled = is_only and best > self._examples.most_odds * second
        is_enough = self._depth == 0 and best > self._examples.enough
        self._is_last = self._depth == AFFIX_LETTERS or is_settled or is_enough

    def rules_for(self, affix: str) -> dict[int, float]:
        """The probabilities at the longest part of the affix that has been seen, highest first."""
        node = self
        for letter in affix:
            longer = None if node._is_last else node._next(ord(letter))
            if longer is None:
                break
            node = longer
        return node.probabilities

    def _next(self, letter: int) -> "AffixNode | None":
        """The node for an affix that is one letter longer, if any example has that."""
        longer = self._longer.get(letter)
        if longer is None:
            start = self._examples.find(self._depth, letter, self._start, self._stop)
            stop = self._examples.find(self._depth, letter + 1, start, self._stop)
            if start < stop:
                longer = AffixNode(self._examples, start, stop, self._depth + 1, self.probabilities)
                self._longer[letter] = longer
        return longer
