"""Reading tokens that the corpus would have split or spelt otherwise."""

from collections import Counter

import numpy as np

from ...arrays import Bools, Ints
from ..statistics import Statistics

MIN_CLITIC_COUNT = 5
MAX_CLITICS = 2  # as in shouldn't've
PENN_BRACKETS = {
    f"-{side}{shape}B-": bracket
    for shape, pair in (("R", "()"), ("S", "[]"), ("C", "{}"))
    for side, bracket in zip("LR", pair, strict=True)
}
# The Penn tag that a quotation mark cannot have. Other tag sets do not tell the two apart.
WRONG_DIRECTION = dict.fromkeys([*"“‘„‚«‹", "``"], "''") | dict.fromkeys([*"”’»›", "''"], "``")
QUOTES = ['"', "“", "”"]  # straight, opening and closing


class OtherTokens:
    def __init__(self, statistics: Statistics) -> None:
        self._statistics = statistics
        # A clitic, such as n't or 's, stands alone more often than it ends a longer word.
        alone: Counter[str] = Counter()
        attached: Counter[str] = Counter()
        for word in [word for word in statistics.words.strings if "'" in word]:
            alone[word.lower()] += (n := self._count(word))
            attached.update(dict.fromkeys(_possible_clitics(word), n))
        self._clitics = {c for c, n in alone.items() if n >= max(MIN_CLITIC_COUNT, attached[c])}
        self.allowed: dict[str, Bools] = {  # [labels], by the mark as it was given
            mark: np.array([tag not in label for label in statistics.labels])
            for mark, tag in WRONG_DIRECTION.items()
        }

        self.has_directions = not (self.allowed["“"].all() or self.allowed["”"].all())

    def _count(self, word: str) -> int:
        words = self._statistics.words
        return int(self._statistics.word_labels.totals[words.index.get(word, words.unknown)])

    def parts(self, texts: list[str]) -> dict[int, list[str]]:
        """For those of these tokens that the corpus would not have, the words that it would."""
        odd = (i for i, text in enumerate(texts) if "'" in text or text in PENN_BRACKETS)
        return {i: parts for i in odd if (parts := self._split(texts[i])) != [texts[i]]}

    def _split(self, word: str) -> list[str]:
        if bracket := PENN_BRACKETS.get(word):
            return [max(word, bracket, key=self._count)]
        parts: list[str] = []
        while self._count(word) < MIN_CLITIC_COUNT and word.count("'") <= MAX_CLITICS:
            clitic = next(filter(self._clitics.__contains__, _possible_clitics(word)), None)
            if clitic is None:
                break
            word, parts = word[: -len(clitic)], [word[-len(clitic) :], *parts]
        return [word, *parts]


def pair_quotes(types: Ints, starts: Bools, quotes: Ints) -> None:
    """Give straight quotes a direction where a sentence's can be paired off.

    `types` is [words], and is changed. `quotes` has the types of QUOTES.
    """
    places = (types == quotes[0]).nonzero()[0]
    if len(places) > 1:
        sentences = starts.nonzero()[0].searchsorted(places, "right")
        is_paired = np.bincount(sentences)[sentences] % 2 == 0
        types[places[is_paired][::2]], types[places[is_paired][1::2]] = quotes[1:]


def _possible_clitics(word: str) -> list[str]:
    """The word from the letter before its last apostrophe, and from that apostrophe."""
    at = word.rfind("'")
    return [word[i:].lower() for i in (at - 1, at) if i > 0 and word[i - 1].isalnum()]
