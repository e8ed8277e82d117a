"""Sentence ends in English, where counts over kinds of word make them likely: `rules = "v2"`."""

from collections.abc import Sequence
from itertools import pairwise

from ... import kernel
from .english_counts import SentenceCounts
from .english_gaps import Text
from .word_kinds import SHORT, After, Before, WordKind, kind_v2


class EnglishRules:
    def __init__(self, enders: frozenset[str], counts: SentenceCounts) -> None:
        self._enders, self._classes, self._ends = enders, counts.classes, counts.ends()
        self._singled_out = counts.classes.singled_out()
        self._distinct: dict[WordKind, WordKind] = {}  # so that equal ones are one object
        # For two adjacent words: whether anything else around them could make an end there.
        may_end = self._ends.max(axis=(2, 3))
        may_end[Before.STOP] |= may_end[Before.DOUBTFUL] | may_end[Before.ABBREVIATION]
        may_end[Before.END] = True
        self._may_end = may_end.tobytes()
        self._gaps_to_judge = kernel.twin(gaps_to_judge)

    def is_ordinary(self, word: str) -> bool:
        """Whether it is one of the many words whose kind follows from their case alone."""
        is_long = len(word) > SHORT and word.isalpha() and word.isascii()
        return is_long and word not in self._singled_out and word.lower() not in self._singled_out

    def kind(self, word: str) -> WordKind:
        kind = kind_v2(word, self._enders, self._classes)
        return self._distinct.setdefault(kind, kind)

    def starts(self, kinds: list[WordKind], spaces: Sequence[object]) -> list[int]:
        text, starts = Text(kinds, spaces), []
        for i in self._gaps_to_judge(kinds, self._may_end, After.COUNT):
            gap = text.gap(i)
            if gap and (self._ends[gap.features] if gap.ruling is None else gap.ruling):
                starts.append(gap.start)
        return starts


def gaps_to_judge(kinds: list[WordKind], may_end: bytes, n_afters: int) -> list[int]:
    """The tokens before which a sentence could end. `kernel/sentences.pxi` has a twin of this.

    Most gaps are a space between two words that never have an end between them.
    """
    return [
        i
        for i, (last, kind) in enumerate(pairwise(kinds), 1)
        if (may_end[last.before * n_afters + kind.after] or last.side) and kind.after != After.MARK
    ]
