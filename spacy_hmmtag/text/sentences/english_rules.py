"""Sentence ends in English, where counts over kinds of word make them likely: `rules = "v2"`."""

from .english_counts import SentenceCounts
from .english_gaps import Text
from .finder import Rules
from .word_kinds import SHORT, After, Before, WordKind, kind_v2

_MARK, _N_AFTERS = After.MARK, After.COUNT
STAND_INS = "Wordlike", "wordlike", "Wrdl", "wrdl"


class EnglishRules(Rules):
    def __init__(self, enders: frozenset[str], counts: SentenceCounts) -> None:
        self._enders, self._classes, self._ends = enders, counts.classes, counts.ends().data
        self._singled_out, self._whole = counts.classes.singled_out(), counts.classes.whole
        # For two adjacent words: whether anything else around them could make an end there.
        may_end = counts.ends().max(axis=(2, 3))
        may_end[Before.STOP] |= may_end[Before.DOUBTFUL] | may_end[Before.ABBREVIATION]
        may_end[Before.END] = True
        self._may_end = may_end.tobytes()

    def stand_in(self, word: str) -> str:
        """One of `STAND_INS` that has the same kind, as most words do, or else the word itself."""
        lower = word.lower()
        is_numeral = len(word) < 2 or not lower.strip("ivx")  # it may count the items of a list
        if is_numeral or not (word.isalpha() and word.isascii()):
            return word
        if word in self._singled_out or lower in self._singled_out:
            return word
        may_be_abbreviation = len(word) <= SHORT and lower not in self._whole
        return STAND_INS[2 * may_be_abbreviation + (word == lower)]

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
