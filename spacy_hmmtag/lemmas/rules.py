"""Lemmas by counting: a known word takes its counted lemma, and a new one a counted edit rule.

P(rule | label, capitalisation, ending) is smoothed by Witten-Bell from each ending to the next
longer one. Each (word, lemma) teaches once, as it is rare words that resemble new ones.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from operator import eq
from typing import NamedTuple

ENDING_LETTERS = 8
KNOWN_LEMMA_ODDS = 50  # a rule counts this many times if its result is a known lemma of that POS
MAX_GROWTH = 2  # a rule that adds more letters spells out an abbreviation, and teaches nothing
SMOOTHING = 2.0
UNINFLECTED = 0.955  # where one rule has this share of a label, the others mend typing errors
NEGLIGIBLE = 1e-3


class Rule(NamedTuple):
    """How to edit a word's end."""

    lower: bool  # first put it in lower case
    strip: str
    add: str

    @classmethod
    def between(cls, word: str, lemma: str) -> "Rule":
        lower = lemma[0] != word[0] or (lemma != word and lemma.islower())
        word = lower_case(word) if lower else word
        kept = len(lemma) if word.startswith(lemma) else sum(takewhile(bool, map(eq, word, lemma)))
        return cls(lower, word[kept:].lower(), lemma[kept:])

    def apply(self, word: str) -> str:
        """The result is "" where the rule does not fit, or would leave nothing of the word."""
        word = lower_case(word) if self.lower else word
        kept = len(word) - len(self.strip)
        return word[:kept] + self.add if kept > 0 and word[kept:].lower() == self.strip else ""


SAME = Rule(False, "", "")


class Taught(NamedTuple):
    """Teaching words, sorted by their letters from the last."""

    letters: list[Sequence[int]]  # [ENDING_LETTERS, words]: code points, and 0 past a word's start
    rules: list[int]  # [words], each one's rule


class EndingNode:
    """The teaching words that end in some letters, and what they say. It grows when asked."""

    def __init__(self, taught: Taught, rows: range, depth: int, wider: dict[int, float]) -> None:
        self._taught, self._rows, self._depth = taught, rows, depth
        self._longer: dict[str, EndingNode | None] = {}
        counts = Counter(taught.rules[rows.start : rows.stop])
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
        is_settled = len(counts) == 1 and best > KNOWN_LEMMA_ODDS * second
        is_settled |= depth == 0 and best > UNINFLECTED
        self._is_last = depth == ENDING_LETTERS or (is_settled and ranked[0][1] in counts)

    def longest(self, backwards: str) -> "EndingNode":
        """The node of the longest ending that has been seen."""
        ending = self
        for letter in backwards:
            if ending._is_last:
                break
            if letter not in ending._longer:
                ending._longer[letter] = ending._grow(ord(letter))
            if not (longer := ending._longer[letter]):
                break
            ending = longer
        return ending

    def _grow(self, letter: int) -> "EndingNode | None":
        letters, rows = self._taught.letters[self._depth], self._rows
        start = bisect_left(letters, letter, rows.start, rows.stop)
        rows = range(start, bisect_right(letters, letter, start, rows.stop))
        return EndingNode(self._taught, rows, self._depth + 1, self.probabilities) if rows else None


def case_of(word: str) -> int:
    """0 in lower case, 1 with a capital, and 2 in capitals."""
    return 0 if not word[0].isupper() else 1 + (len(word) > 1 and word.isupper())


def backwards(word: str) -> str:
    """The letters of a word that may decide its rule, from the last."""
    return word[: -ENDING_LETTERS - 1 : -1].lower()


def lower_case(word: str) -> str:
    return word.replace("İ", "i").lower()  # `lower` would keep its dot as an accent
