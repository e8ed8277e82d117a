"""Sentence ends in English, where counts over kinds of word make them likely: `rules = "v2"`."""

from .english_counts import SentenceCounts
from .english_gaps import Text
from .finder import Rules
from .word_kinds import SHORT, After, Before, WordKind, kind_v2

_MARK, _N_AFTERS = After.MARK, After.COUNT


class EnglishRules(Rules):
    def __init__(self, enders: frozenset[str], counts: SentenceCounts) -> None:
        self._enders, self._classes, self._ends = enders, counts.classes, counts.ends().data
        self._singled_out = counts.classes.singled_out()
        # For two adjacent words: whether anything else around them could make an end there.
        may_end = counts.ends().max(axis=(2, 3))
        may_end[Before.STOP] |= may_end[Before.DOUBTFUL] | may_end[Before.ABBREVIATION]
        may_end[Before.END] = True
        self._may_end = may_end.tobytes()

    def is_ordinary(self, word: str) -> bool:
        """Whether it is one of the many words whose kind follows from their case alone."""
        is_long = len(word) > SHORT and word.isalpha() and word.isascii()
        return is_long and word not in self._singled_out and word.lower() not in self._singled_out

    def kind(self, word: str) -> WordKind:
        return kind_v2(word, self._enders, self._classes)

    def starts_among(self, kinds: list[WordKind], spaces: bytearray) -> list[int]:
        text, starts = Text(kinds, spaces), []
        for i in range(1, len(kinds)):
            # Most gaps are a space between two words that never have an end between them.
            last, own = kinds[i - 1], kinds[i]
            may_end = self._may_end[last.before * _N_AFTERS + own.after] or last.side
            if own.after == _MARK or not may_end:
                continue
            gap = text.gap(i)
            if gap and (self._ends[gap.features] if gap.ruling is None else gap.ruling):
                starts.append(gap.start)
        return starts
