"""Lemmas by counting: a known word takes its counted lemma, and a new one a counted edit rule.

P(rule | label, capitalisation, ending) is smoothed by Witten-Bell from each ending to the next
longer one. Each (word, lemma) teaches once, as it is rare words that resemble new ones.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Container
from itertools import takewhile
from operator import eq, itemgetter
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
        word = _lower(word) if lower else word
        kept = len(lemma) if word.startswith(lemma) else sum(takewhile(bool, map(eq, word, lemma)))
        return cls(lower, word[kept:].lower(), lemma[kept:])

    def apply(self, word: str) -> str:
        """The result is "" where the rule does not fit, or would leave nothing of the word."""
        word = _lower(word) if self.lower else word
        kept = len(word) - len(self.strip)
        return word[:kept] + self.add if kept > 0 and word[kept:].lower() == self.strip else ""


class EndingNode:
    """The teaching words that end in some letters, and what they say. It grows when asked."""

    def __init__(
        self, taught: list[tuple[str, Rule]], depth: int, wider: dict[Rule, float]
    ) -> None:
        """`taught` has the words backwards, in lower case and sorted."""
        self._taught, self._depth = taught, depth
        self._longer: dict[str, EndingNode | None] = {}
        counts = Counter(map(itemgetter(1), taught))
        k = SMOOTHING * len(counts) * bool(wider)
        total = len(taught) + k
        shares = {r: (counts[r] + k * wider.get(r, 0)) / total for r in {**wider, **counts}}
        ranked = sorted(shares.items(), key=lambda item: (-item[1], item[0]))
        self.probabilities = {rule: p for rule, p in ranked if p > NEGLIGIBLE * ranked[0][1]}
        # Once one rule is all there is, and outweighs any other, more letters change nothing.
        best, second = [*self.probabilities.values(), 0, 0][:2]
        is_settled = len(counts) == 1 and best > KNOWN_LEMMA_ODDS * second
        is_settled |= depth == 0 and best > UNINFLECTED
        self._is_last = depth == ENDING_LETTERS or (is_settled and ranked[0][0] in counts)

    def longest(self, backwards: str) -> "EndingNode":
        ending = self
        for letter in backwards:
            if ending._is_last:
                break
            if letter not in ending._longer:
                ending._longer[letter] = ending._grow(backwards[: ending._depth], letter)
            if not (longer := ending._longer[letter]):
                break
            ending = longer
        return ending

    def _grow(self, letters: str, letter: str) -> "EndingNode | None":
        start = bisect_left(self._taught, (letters + letter,))
        stop = bisect_left(self._taught, (letters + letter + "\U0010ffff",), start)
        taught = self._taught[start:stop]
        return EndingNode(taught, self._depth + 1, self.probabilities) if taught else None


class Lemmas:
    """What was counted for the words with one label."""

    def __init__(self, counted: list[tuple[str, str]], known_lemmas: Container[str]) -> None:
        """`counted` has each (word, lemma) once, the rarest first."""
        self._counted, self._known_lemmas = counted, known_lemmas
        self.of_word = dict(counted)
        self._endings: dict[int, EndingNode] = {}

    def __call__(self, word: str) -> str:
        return self.of_word.get(word) or self.of_word.get(_lower(word)) or self._guess(word)

    def _guess(self, word: str) -> str:
        if (case := _case(word)) not in self._endings:
            self._endings[case] = self._learn(case)
        ending = self._endings[case].longest(word[: -ENDING_LETTERS - 1 : -1].lower())
        best, best_score = word, 0.0
        for rule, probability in ending.probabilities.items():
            if probability * KNOWN_LEMMA_ODDS <= best_score:
                break
            if lemma := rule.apply(word):
                score = probability * (KNOWN_LEMMA_ODDS if lemma in self._known_lemmas else 1)
                best, best_score = (lemma, score) if score > best_score else (best, best_score)
        return best

    def _learn(self, case: int) -> EndingNode:
        pairs = [pair for pair in self._counted if _case(pair[0]) == case] or self._counted
        same = Rule(False, "", "")
        taught = [(w[::-1].lower(), same if w == x else Rule.between(w, x)) for w, x in pairs]
        general = [each for each in taught if len(each[1].add) <= len(each[1].strip) + MAX_GROWTH]
        return EndingNode(sorted(general) or [("", same)], 0, {})


def _case(word: str) -> int:
    """0 in lower case, 1 with a capital, and 2 in capitals."""
    return 0 if not word[0].isupper() else 1 + (len(word) > 1 and word.isupper())


def _lower(word: str) -> str:
    return word.replace("İ", "i").lower()  # `lower` would keep its dot as an accent
