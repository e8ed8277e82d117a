"""The endings or the beginnings of counted words, as a flat table. `affix_tree` learns from it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..store.arrays import Ints, Sparse, arange, code_points, distinct, offsets
from .affix_tree import AFFIX_LETTERS, AffixTree, Examples


@dataclass(frozen=True)
class SortedAffixes:
    """The endings or the beginnings of some words in sorted order, and the trees that they form.

    A tree is a sorted list of words: those that share an affix lie together, and are one node.
    """

    letters: Ints  # [AFFIX_LETTERS, words], uint32: code points, and 0 where a word has no more
    rules: Ints  # [words], int32
    first: Ints  # [trees + 1]: tree i has the words `members[first[i] : first[i + 1]]`
    members: Ints  # int32

    @classmethod
    def of(
        cls, affixes: list[str], rules: Sequence[int], trees: Sparse | None = None
    ) -> "SortedAffixes":
        """`trees` is [trees, words], and by default one has all. A word with rule -1 is in none."""
        letters, given_rules = code_points(affixes, AFFIX_LETTERS).T, np.array(rules, np.int32)
        order = np.lexsort(letters[::-1])
        places = np.empty(len(order), np.int64)
        places[order] = arange(len(order))
        owners, words = (trees.rows, trees.columns) if trees else (0 * places, arange(len(order)))
        teaches = given_rules[words] >= 0
        owners, members = owners[teaches], places[words[teaches]]
        first = offsets(np.bincount(owners, minlength=trees.shape[0] if trees else 1))
        members = members[np.lexsort([members, owners])].astype(np.int32)
        return cls(letters.take(order, axis=1), given_rules[order], first, members)

    def members_of(self, trees: list[int]) -> Ints:
        parts = [self.members[self.first[tree] : self.first[tree + 1]] for tree in trees]
        return parts[0] if len(parts) == 1 else distinct(np.concatenate([self.members[:0], *parts]))

    def tree(
        self, trees: list[int], default: int, most_odds: float, enough: float = 1.0
    ) -> AffixTree:
        """Some of the trees as one. If it has no word, it gives the `default` rule.

        `most_odds` is the most by which other evidence can favour a rule. A rule that has
        `enough` of all its words is taken whatever the letters are.
        """
        members = self.members_of(trees)
        if not len(members):
            return SortedAffixes.of([""], [default]).tree([0], default, most_odds, enough)
        return AffixTree(Examples(self.letters, self.rules, members, most_odds, enough))
