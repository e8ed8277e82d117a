"""P(rule | a word's ending), or its beginning, smoothed by Witten-Bell from short to long.

The lemmatizer and the splitter of multiword tokens both guess with it what to do to a new word.
Each counted word teaches once, as it is rare words that resemble new ones.
"""

from ..store.arrays import Ints

AFFIX_LETTERS = 8
SMOOTHING = 2.0
NEGLIGIBLE = 1e-3
NO_LIMIT = 2**30
N_CODE_POINTS = 0x110000


def ending(word: str) -> str:
    """The letters that may decide a rule for the word's end, from the last."""
    return word[: -AFFIX_LETTERS - 1 : -1].lower()


def beginning(word: str) -> str:
    return word[:AFFIX_LETTERS].lower()


class Examples:
    """The words that one tree learns from, sorted by their affixes. See `SortedAffixes`."""

    def __init__(
        self, letters: Ints, rules: Ints, members: Ints, most_odds: float, enough: float
    ) -> None:
        self._letters, self._rules, self.members = letters.data, rules.data, members.data
        self.most_odds, self.enough = most_odds, enough

    def letter(self, depth: int, word: int) -> int:
        return self._letters[depth, self.members[word]]

    def find(self, depth: int, letter: int, low: int, high: int) -> int:
        """The first of some words that has this letter or a later one there, or else `high`."""
        while low < high:
            middle = (low + high) >> 1
            if self.letter(depth, middle) < letter:
                low = middle + 1
            else:
                high = middle
        return low

    def count_rules(self, start: int, stop: int) -> dict[int, int]:
        """How many of some words have each rule. Neighbours mostly share one, so it counts runs."""
        counts: dict[int, int] = {}
        for end in range(start + 1, stop + 1):
            rule = self._rules[self.members[start]]
            if end == stop or self._rules[self.members[end]] != rule:
                counts[rule] = counts.get(rule, 0) + end - start
                start = end
        return counts


class Ranked:
    """A rule in a node's ranking, and how far the merge that makes the ranking had got."""

    def __init__(self, rule: int, probability: float, n_own: int, n_wider: int) -> None:
        self.rule, self.probability = rule, probability
        self.n_own, self.n_wider = n_own, n_wider


class AffixNode:
    """The example words that share an affix, and what they say. The tree grows when asked.

    A node holds only the rules of its own words. Any other has a share of its probability in the
    `wider` node, whose affix is a letter shorter. A rule far below the likeliest has none.
    """

    def __init__(
        self, examples: Examples, start: int, stop: int, depth: int, wider: "AffixNode | None"
    ) -> None:
        self._examples, self._start, self._stop, self._depth = examples, start, stop, depth
        self._wider, self._number = wider, 0  # its tree numbers it
        counts = self._examples.count_rules(start, stop)
        self._smoothing = 0.0 if wider is None else SMOOTHING * len(counts)
        self._total = stop - start + self._smoothing
        self._own: dict[int, float] = {}
        self._own_ranking: list[tuple[float, int]] = []
        for rule, count in counts.items():
            prior = 0.0 if self._wider is None else self._wider.probability(rule)
            self._own[rule] = (count + self._smoothing * prior) / self._total
            self._own_ranking.append((-self._own[rule], rule))
        self._own_ranking.sort()
        self._ranking: list[Ranked] = []
        self._least = 0.0
        best = self.ranked(0)
        assert best is not None
        self._least = NEGLIGIBLE * best.probability
        is_enough = depth == 0 and best.probability > examples.enough
        self._is_last = depth == AFFIX_LETTERS or is_enough or self._is_settled(best)

    def _is_settled(self, best: Ranked) -> bool:
        """Once one rule is all there is, and outweighs any other, more letters change nothing."""
        if len(self._own) > 1 or best.rule not in self._own:
            return False
        second = self.ranked(1)
        return second is None or best.probability > self._examples.most_odds * second.probability

    def probability(self, rule: int) -> float:
        probability = self._own.get(rule, 0.0)
        if not probability and self._wider is not None:
            probability = self._smoothing * self._wider.probability(rule) / self._total
        return probability if probability > self._least else 0.0

    def ranked(self, rank: int) -> Ranked | None:
        """The likeliest rule for 0, the next for 1, and so on. At a tie, the lowest is first."""
        while rank >= len(self._ranking):
            following = self._following()
            if following is None or following.probability <= self._least:
                return None
            self._ranking.append(following)
        return self._ranking[rank]

    def ranking(self) -> list[Ranked]:
        """All of it."""
        self.ranked(NO_LIMIT)
        return self._ranking

    def _following(self) -> Ranked | None:
        """The next step in merging its own ranking with that of the rules that its words lack."""
        n_own = n_wider = 0
        if self._ranking:
            last = self._ranking[-1]
            n_own, n_wider = last.n_own, last.n_wider
        other = None if self._wider is None else self._wider.ranked(n_wider)
        while self._wider is not None and other is not None and other.rule in self._own:
            n_wider += 1
            other = self._wider.ranked(n_wider)
        inherited = 0.0 if other is None else self._smoothing * other.probability / self._total
        if n_own < len(self._own_ranking):
            rule = self._own_ranking[n_own][1]
            own = self._own[rule]
            if other is None or own > inherited or (own == inherited and rule < other.rule):
                return Ranked(rule, own, n_own + 1, n_wider)
        return None if other is None else Ranked(other.rule, inherited, n_own, n_wider + 1)


class AffixTree:
    """It holds all its nodes, so that none refers to a longer one, which would make a cycle."""

    def __init__(self, examples: Examples) -> None:
        self._examples = examples
        self.root = AffixNode(examples, 0, len(self._examples.members), 0, None)
        self._nodes: dict[int, AffixNode] = {}  # by the wider node's number and the added letter

    def node_for(self, affix: str) -> AffixNode:
        """That of the longest part of the affix that has been seen."""
        node = self.root
        for letter in affix:
            if node._is_last:
                break
            key = node._number * N_CODE_POINTS + ord(letter)
            longer = self._nodes.get(key)
            if longer is None:
                start = self._examples.find(node._depth, ord(letter), node._start, node._stop)
                if start == node._stop or self._examples.letter(node._depth, start) != ord(letter):
                    break
                stop = self._examples.find(node._depth, ord(letter) + 1, start, node._stop)
                longer = AffixNode(self._examples, start, stop, node._depth + 1, node)
                longer._number = 1 + len(self._nodes)
                self._nodes[key] = longer
            node = longer
        return node
