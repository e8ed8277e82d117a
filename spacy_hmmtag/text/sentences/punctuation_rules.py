"""The rules that need no counts: a sentence ends after a full stop or the like."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...typography import FINAL
from .english_gaps import TokenKinds
from .finder import Rules
from .word_kinds import Before, Side, WordKind, kind_v1

_CLOSING = frozenset({"''", "'", "”", "’", "»", ")", "]", "}", "）", "」", "』"})
_NEVER_FIRST = FINAL | _CLOSING | {",", ";", ":"}
LOOK_BACK = 4  # words: a stop, and the brackets and quotes that close after it


class AfterEnders(Rules):
    """The rules of v1, for text."""

    def __init__(self, enders: frozenset[str]) -> None:
        self._enders = enders

    def kind(self, word: str) -> WordKind:
        return kind_v1(word, self._enders)

    def starts_among(self, kinds: list[WordKind], spaces: bytearray) -> list[int]:
        text, starts = TokenKinds(kinds, spaces), []
        is_open = False  # whether a sentence has ended, and the next not yet begun
        for i, kind in enumerate(kinds):
            if kind.before == Before.END:
                is_open = True
            elif is_open and text.side(i) in (Side.OWN, Side.OPENS):
                starts.append(i)
                is_open = False
        return starts


class BareWords(NamedTuple):
    """For the words of a corpus file, whose spacing is unknown."""

    is_cased: bool  # whether sentences begin with capitals, so that a small letter begins none

    @classmethod
    def suited_to(cls, words: Sequence[str]) -> "BareWords":
        firsts = [*words[:1], *(b for a, b in pairwise(words) if a in FINAL)]
        return cls(sum(w[0].isupper() for w in firsts) >= sum(w[0].islower() for w in firsts))

    def ends_before(self, words: Sequence[str], following: str) -> bool:
        """Whether `words` end a sentence, and `following` could begin one."""
        if following in _NEVER_FIRST or (self.is_cased and following[0].islower()):
            return False
        last = reversed(words[-LOOK_BACK:])
        return next((word in FINAL for word in last if word not in _CLOSING), False)

    def starts(self, words: list[str]) -> list[int]:
        places = range(1, len(words))
        return [i for i in places if self.ends_before(words[max(i - LOOK_BACK, 0) : i], words[i])]
