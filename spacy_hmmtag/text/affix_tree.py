"""P(rule | a word's ending), or its beginning, smoothed by Witten-Bell from short to long.

The lemmatizer and the splitter of multiword tokens both guess with it what to do to a new word.
Each counted word teaches once, as it is rare words that resemble new ones.
"""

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

    def find(self, depth: int, letter: int, low: int, high: int) -> int:
        """The first of some words that has this letter or a later one there, or else `high`."""
        while low < high:
            middle = (low + high) >> 1
            if self.letters[depth, middle] < letter:
                low = middle + 1
            else:
                high = middle
        return low

    def count(self, start: int, stop: int) -> dict[int, int]:
        """How many of some words have each rule. Neighbours mostly have the same."""
        counts: dict[int, int] = {}
        while start < stop:
            rule, end = self.rules[start], start + 1
            while end < stop and self.rules[end] == rule:
                end += 1
            counts[rule] = counts.get(rule, 0) + (end - start)
            start = end
        return counts


class AffixNode:
    """The example words that share an affix, and what they say. The tree grows when asked."""

    def __init__(
        self, examples: Examples, start: int, stop: int, depth: int, wider: dict[int, float]
    ) -> None:
        self._examples, self._start, self._stop, self._depth = examples, start, stop, depth
        self._longer: dict[int, AffixNode] = {}  # by the next letter
        counts = examples.count(start, stop)
        k = SMOOTHING * len(counts) if wider else 0.0
        ranked = []
        for rule in wider | counts:
            weight = counts.get(rule, 0) + k * wider.get(rule, 0)
            ranked.append((-weight / (stop - start + k), rule))
        ranked.sort()
        best = -ranked[0][0]
        self.probabilities = {rule: -p for p, rule in ranked if -p > NEGLIGIBLE * best}
        # Once one rule is all there is, and outweighs any other, more letters change nothing.
        second = -ranked[1][0] if len(self.probabilities) > 1 else 0.0
        is_only = len(counts) == 1 and ranked[0][1] in counts
        is_settled = is_only and best > examples.most_odds * second
        is_enough = depth == 0 and best > examples.enough
        self._is_last = depth == AFFIX_LETTERS or is_settled or is_enough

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
