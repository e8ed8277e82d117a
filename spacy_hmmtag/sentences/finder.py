"""Where the sentences of a text start."""

from collections.abc import Callable, Sequence
from itertools import compress, count, pairwise
from operator import not_
from typing import Any

from .english_counts import SentenceCounts
from .gaps import Text
from .word_kinds import After, Before, Side, WordKind, kind_v1, kind_v2

MAX_WORDS = 2**17  # whose kinds are remembered
MAX_LENGTH = 80  # of a word that is


class SentenceFinder:
    """The rules of v2, or without counts those of v1."""

    def __init__(self, enders: frozenset[str], counts: SentenceCounts | None) -> None:
        self.enders, self.classes = enders, counts and counts.classes
        self._kinds: dict[Any, WordKind] = {}  # by a word, or by its key
        self._distinct: dict[WordKind, WordKind] = {}  # so that equal ones are one object
        if counts:
            self._ends = counts.ends()
            # For two adjacent words: whether anything else around them could make an end there.
            may_end = self._ends.max(axis=(2, 3))
            may_end[Before.STOP] |= may_end[Before.DOUBTFUL] | may_end[Before.ABBREVIATION]
            may_end[Before.END] = True
            self._may_end = may_end.tolist()

    def kind(self, word: str) -> WordKind:
        enders, classes = self.enders, self.classes
        kind = kind_v2(word, enders, classes) if classes else kind_v1(word, enders)
        return self._distinct.setdefault(kind, kind)

    def starts(
        self, words: Sequence[Any], spaces: Sequence[object], spell: Callable[[Any], str] = str
    ) -> list[int]:
        """The tokens that start a sentence. `spaces` says whether a space follows each.

        The words may be keys, as in a Doc, which `spell` turns into strings.
        """
        if not words:
            return []
        known = self._kinds
        kinds: list[Any] = list(map(known.get, words))
        if not all(kinds):
            for i in compress(count(), map(not_, kinds)):
                kinds[i] = known.get(words[i]) or self._remember(words[i], spell(words[i]))
        text = Text(kinds, spaces)
        return [0, *(self._at_likely_gaps(text) if self.classes else self._after_enders(text))]

    def _remember(self, key: Any, word: str) -> WordKind:
        kind = self.kind(word)
        if len(word) <= MAX_LENGTH:
            if len(self._kinds) >= MAX_WORDS:
                self._kinds.clear()
            self._kinds[key] = kind
        return kind

    def _after_enders(self, text: Text) -> list[int]:
        starts, is_open = [], False  # whether a sentence has ended, and the next not yet begun
        for i, kind in enumerate(text.kinds):
            if kind.before == Before.END:
                is_open = True
            elif is_open and text.side(i) in (Side.OWN, Side.OPENS):
                starts.append(i)
                is_open = False
        return starts

    def _at_likely_gaps(self, text: Text) -> list[int]:
        may_end, starts = self._may_end, []
        for i, (last, kind) in enumerate(pairwise(text.kinds), 1):
            # Most gaps are a space between two words that never have an end between them.
            if (last.side or may_end[last.before][kind.after]) and kind.after != After.MARK:
                gap = text.gap(i)
                if gap and (self._ends[gap.features] if gap.ruling is None else gap.ruling):
                    starts.append(gap.start)
        return starts
