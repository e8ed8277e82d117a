"""Sentence ends in English, where counts over kinds of word make them likely: `rules = "v2"`."""

from collections.abc import Sequence
from itertools import pairwise

from .english_counts import SentenceCounts
from .english_gaps import Text
from .word_kinds import After, Before, WordKind, kind_v2


class EnglishRules:
    def __init__(self, enders: frozenset[str], counts: SentenceCounts) -> None:
        self._enders, self._classes, self._ends = enders, counts.classes, counts.ends()
        self._distinct: dict[WordKind, WordKind] = {}  # so that equal ones are one object
        # For two adjacent words: whether anything else around them could make an end there.
        may_end = self._ends.max(axis=(2, 3))
        may_end[Before.STOP] |= may_end[Before.DOUBTFUL] | may_end[Before.ABBREVIATION]
        may_end[Before.END] = True
        self._may_end = may_end.tolist()

    def kind(self, word: str) -> WordKind:
        kind = kind_v2(word, self._enders, self._classes)
        return self._distinct.setdefault(kind, kind)

    def starts(self, kinds: list[WordKind], spaces: Sequence[object]) -> list[int]:
        text, may_end, starts = Text(kinds, spaces), self._may_end, []
        for i, (last, kind) in enumerate(pairwise(kinds), 1):
            # Most gaps are a space between two words that never have an end between them.
            if (last.side or may_end[last.before][kind.after]) and kind.after != After.MARK:
                gap = text.gap(i)
                if gap and (self._ends[gap.features] if gap.ruling is None else gap.ruling):
                    starts.append(gap.start)
        return starts
