"""Reading tokens that the corpus would have split or spelt otherwise."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ....store.arrays import Bools
from ..statistics import KnownWords, Statistics

MIN_CLITIC_COUNT = 5
MULTIWORD_ODDS = 10  # how many times more often than it was one word
MAX_CLITICS = 2  # as in shouldn't've
PENN_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
# The Penn tag that a quotation mark cannot have. Other tag sets do not tell the two apart.
WRONG_DIRECTION = dict.fromkeys([*"“‘„‚«‹", "``"], "''") | dict.fromkeys([*"”’»›", "''"], "``")
QUOTES = ['"', "“", "”"]  # straight, opening and closing


@dataclass(frozen=True)
class TokenVariants:
    """How the corpus splits contractions and multiword tokens, and how it tags quotation marks."""

    clitics: list[str]
    multiwords: dict[str, list[str]]  # the tokens that are hardly ever one word, and their words
    allowed: dict[str, Bools]  # [labels], by the quotation mark as it was given
    has_directions: bool  # whether the tags tell opening quotes from closing ones

    @classmethod
    def estimate(cls, statistics: Statistics) -> "TokenVariants":
        # A clitic, such as n't or 's, stands alone more often than it ends a longer word.
        alone: Counter[str] = Counter()
        attached: Counter[str] = Counter()
        for word in [word for word in statistics.words.strings if "'" in word]:
            count = statistics.known.count(word)
            alone[word.lower()] += count
            attached.update(dict.fromkeys(_possible_clitics(word), count))
        clitics = [c for c, n in alone.items() if n >= max(MIN_CLITIC_COUNT, attached[c])]
        allowed = {
            mark: np.array([tag not in label for label in statistics.labels])
            for mark, tag in WRONG_DIRECTION.items()
        }
        has_directions = not (allowed["“"].all() or allowed["”"].all())
        return cls(clitics, _multiwords(statistics), allowed, has_directions)

    def split(self, token: str, known: KnownWords) -> list[str]:
        """The words that the corpus would have for a token."""
        if token in self.multiwords:
            return self.multiwords[token]
        if bracket := PENN_BRACKETS.get(token):
            return [max(token, bracket, key=known.count)]
        word, clitics = token, list[str]()
        while 0 < word.count("'") <= MAX_CLITICS:
            clitic = next(filter(self.clitics.__contains__, _possible_clitics(word)), None)
            if clitic is None or known.count(word) >= MIN_CLITIC_COUNT:
                break
            word, clitics = word[: -len(clitic)], [word[-len(clitic) :], *clitics]
        return [word, *clitics]


def _multiwords(statistics: Statistics) -> dict[str, list[str]]:
    """The tokens that the corpus nearly always splits, each with its commonest split."""
    if not statistics.multiwords:
        return {}
    by_token: dict[str, Counter[str]] = {}
    for (token, words), count in statistics.multiwords.items():
        by_token.setdefault(token, Counter())[words] = count
    found = {
        token: counts.most_common(1)[0][0].split("\t")
        for token, counts in by_token.items()
        if counts.total() > MULTIWORD_ODDS * statistics.known.count(token)
    }
    for token, (first, *rest) in list(found.items()):  # as at the start of a sentence
        capitalised = token.capitalize()
        if token.islower() and not statistics.known.count(capitalised):
            found.setdefault(capitalised, [first.capitalize(), *rest])
    return {token: words for token, words in found.items() if found.keys().isdisjoint(words)}


def _possible_clitics(word: str) -> list[str]:
    """The word from the letter before its last apostrophe, and from that apostrophe."""
    at = word.rfind("'")
    return [word[i:].lower() for i in (at - 1, at) if i > 0 and word[i - 1].isalnum()]
