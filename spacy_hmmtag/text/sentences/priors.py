"""What holds of sentence ends in any language, unless a corpus's counts are sure that it does not.

- An abbreviation ends no sentence, and nor does the stop of a number.
- A quotation mark or a bracket stays with what it encloses.
- A sentence holds a word.

Version 2 adds that a guillemet is never a sentence, that a question mark or the
like ends one, and that none ends between two words of a text that has its capitals and stops.
Where a corpus has no stops, or no capitals to follow them, a text's own are believed.
"""

import unicodedata
from collections.abc import Callable, Container
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...store.counts.tallies import Rows, Tally
from ...typography import FINAL, without_typography
from ..gaps.windows import NOTHING, REACH
from .word_kinds import SHORT, Side

MOST_CLOSERS, LONGEST_ABBREVIATION = 3, 7
LONGEST_RUN = 10  # of marks that a sentence's start moves past, from version 2
END_WEIGHT = 30  # a sentence that ends with an abbreviation outweighs so many that go on
# The rest are in log odds.
ABBREVIATION = 16.0  # against an end, after what is surely one
CLIPPED = 7.0  # against an end between two unseen words, if the first is short
NUMBER = 10.0  # against an end inside "8.30", or between "3." and a small letter
ENCLOSED_END = 5.0  # for an end after a stop and the marks that close after it
UNMARKED = 6.0  # against an end before a small letter, with no mark between the words
FEW_MARKS = 20  # a corpus with fewer of a mark cannot say what it does
MARKDOWN = "**", "*", "__", "_", "~~", "`"
FULL_WIDTH, OTHER_STOPS = "。？！", "।۔։؟"  # of other scripts. Only the first need no space.
END_MARKS = ".?!。।۔։؟"  # in their plain forms
SURE = 4.0  # an end so likely may part a mark from its words, or leave marks alone in a sentence


class SpacedTokens(NamedTuple):
    """A text's tokens, without those of whitespace."""

    texts: list[str]
    plains: list[str]  # without typography
    spaces: bytearray  # whether a space follows


def count_stops(tally: Tally) -> dict[str, list[int]]:
    """For the short words, with a stop: how often the sentence went on, and how often it ended."""
    strings, (columns, counts) = tally
    has_stop = np.array([unit.rstrip().endswith(".") for unit in strings])[columns[REACH - 1]]
    windows = Tally(strings, Rows(columns[REACH - 2 : REACH + 1, has_stop], counts[has_stop]))
    stops: dict[str, list[int]] = {}
    for (before, last, following), count in windows.items():
        word = (before + last if last.rstrip() == "." else last).rstrip().lower()
        if len(word) <= LONGEST_ABBREVIATION and word[:-1].isalpha():
            stops.setdefault(word, [0, 0])[following == NOTHING] += count
    return stops


def starts_with_capitals(tally: Tally) -> bool:
    """Whether a fair share of the sentences do. In a script without case, all count as such."""
    strings, (columns, counts) = tally
    is_start = columns[REACH - 1] == strings.index(NOTHING)
    firsts, counts = columns[REACH, is_start], counts[is_start]
    is_capital = np.array([unit[:1].isupper() for unit in strings])
    is_small = np.array([unit[:1].islower() for unit in strings])
    return bool(2 * counts[is_capital[firsts]].sum() >= counts[is_small[firsts]].sum())


class Priors:
    """`count` says how often the corpus had a word, and `stops` is what `count_stops` gives."""

    def __init__(
        self,
        listed: Container[str],
        stops: dict[str, list[int]],
        count: Callable[[str], int],
        has_capitals: bool,
        version: int,
    ) -> None:
        self._listed, self._stops, self._count, self._version = listed, stops, count, version
        rare = {mark for mark in END_MARKS if count(mark) < FEW_MARKS}
        # Whether the counts know nothing of punctuation, and so should not end a text that has it.
        self.lack_stops = version > 1 and not any(map(count, END_MARKS))
        self._expects_capital = has_capitals and not self.lack_stops
        self._unfamiliar = rare if has_capitals else set(END_MARKS)
        # The marks, in their plain forms, that `is_plain_end` may accept.
        marks = [*self._unfamiliar, *END_MARKS[1:], *MARKDOWN]
        self.plain_ends = frozenset(marks if version > 1 else [])

    def is_plain_end(self, tokens: SpacedTokens, last: int) -> bool:
        """Whether a sentence ends at one of `plain_ends`, whatever the counts say."""
        texts, plains, spaces = tokens
        mark, following = plains[last], plains[last + 1][0]
        if mark in MARKDOWN:
            closes_end = last > 1 and plains[last - 1] in FINAL and not spaces[last - 1]
            return closes_end and bool(spaces[last]) and not following.islower()
        if texts[last] in OTHER_STOPS:
            is_in_initials = last > 1 and texts[last - 2] == texts[last] and not spaces[last - 2]
            return bool(spaces[last]) and following.isalpha() and not is_in_initials
        if texts[last] in FULL_WIDTH:
            return following.isalnum() or unicodedata.category(following) in ("Ps", "Pi")
        if mark == "." and not (last and spaces[last] and len(plains[last - 1]) > 1):
            return False  # it may well be an initial's, or inside a word
        may_start = following.isalpha() and not (self._expects_capital and following.islower())
        return may_start and mark in self._unfamiliar

    def starts(self, tokens: SpacedTokens, odds: dict[int, float]) -> list[int]:
        """The tokens that start a sentence. `odds[gap]` is above 0 where the counts end one."""
        strengths: dict[int, float] = {}  # by the token that would start a sentence
        for gap in odds:
            start, strength = gap + 1, odds[gap] - self._against_end(tokens, gap)
            if _closes_sentence(tokens, gap) and not tokens.plains[start][:1].islower():
                strength += ENCLOSED_END
            if self._version > 1 and _is_unmarked(tokens, gap):
                strength -= UNMARKED
            if 0 < strength < SURE or (self._version > 1 and _is_at_guillemet(tokens, start)):
                most = LONGEST_RUN if self._version > 1 else len(tokens.texts)
                start = _outside_marks(tokens, start, most)
            if strength <= 0 or not 0 < start < len(tokens.texts):
                continue
            if start <= gap + 1 or tokens.plains[start][:1].isupper():
                strengths[start] = max(strength, strengths.get(start, 0))
        return self._with_words(tokens, strengths)

    def _with_words(self, tokens: SpacedTokens, strengths: dict[int, float]) -> list[int]:
        """A sentence of marks alone joins the one before it, or at the start of a text the next."""
        starts, has_begun = [], False
        for start, stop in pairwise([0, *sorted(strengths), len(tokens.texts)]):
            has_word = any(c.isalnum() for plain in tokens.plains[start:stop] for c in plain)
            marks = tokens.texts[start:stop]
            is_sure = strengths.get(start, 0) > SURE and all(map(self._may_stand_alone, marks))
            if (has_word and has_begun) or (is_sure and not has_word):
                starts.append(start)
            has_begun = has_begun or has_word
        return starts

    def _may_stand_alone(self, mark: str) -> bool:
        is_guillemet = mark in "«»" and self._version > 1
        return self._count(without_typography(mark)) > 0 and not is_guillemet

    def _against_end(self, tokens: SpacedTokens, last: int) -> float:
        word = tokens.plains[last]
        if word == "." and last and not tokens.spaces[last - 1]:
            word = tokens.plains[last - 1] + word
        if len(word) < 2 or not word.endswith("."):
            return 0
        following = tokens.plains[last + 1]
        if word[-2].isdigit():
            is_ordinal = following[:1].islower() and not tokens.plains[0].islower()
            is_day = self._version > 1 and len(word) <= len("31.")  # as in "24. 12. 1990"
            goes_on = following[:1].isdigit() and (is_day or not tokens.spaces[last])
            return NUMBER * (is_ordinal or goes_on)
        cases = word, word.lower(), word.capitalize()
        is_listed = len(word) > 2 and any(each in self._listed for each in cases)
        n_inside, n_ends = self._stops.get(word.lower(), (0, 0))
        count = self._count(word) + self._count(word[:-1])
        if is_listed or n_inside:
            n_others = max(count - n_inside - n_ends, 0) + (not is_listed)
            evidence = is_listed + n_inside
            return ABBREVIATION * evidence / (evidence + END_WEIGHT * n_ends + n_others)
        is_clipped = not count and len(word) <= SHORT and word[:-1].isalpha() and word.islower()
        return CLIPPED * (is_clipped and not self._count(following))


def _is_unmarked(tokens: SpacedTokens, last: int) -> bool:
    is_between_words = tokens.plains[last][-1].isalnum() and tokens.plains[last + 1][0].islower()
    return is_between_words and tokens.plains[0][0].isupper() and tokens.plains[-1] in FINAL


def _is_at_guillemet(tokens: SpacedTokens, start: int) -> bool:
    """A corpus with spaced, straight quotes cannot know which way these face."""
    return tokens.texts[start] == "»" or tokens.texts[start - 1] == "«"


def _closes_sentence(tokens: SpacedTokens, i: int) -> bool:
    """Whether token i is the last of some closing marks after a stop or the like."""
    first = i
    while first > max(i - MOST_CLOSERS, 0) and _side(tokens, first) == Side.CLOSES:
        first -= 1
    return first < i and tokens.plains[first] in FINAL and _side(tokens, i + 1) != Side.CLOSES


def _outside_marks(tokens: SpacedTokens, start: int, most: int) -> int:
    """A sentence's start, moved past the marks that close the one before, or that open it."""
    first, last = max(start - most, 0), min(start + most, len(tokens.texts))
    while start < last and _side(tokens, start) == Side.CLOSES:
        start += 1
    while start > first and _side(tokens, start - 1) == Side.OPENS:
        start -= 1
    return start


def _side(tokens: SpacedTokens, i: int) -> int:
    """Which way a mark faces. For a quotation mark, its spacing says more than its shape does."""
    mark = tokens.texts[i]
    if len(mark) > 1:
        return Side.OWN
    if tokens.plains[i] in ('"', "'"):
        is_after_space = i == 0 or tokens.spaces[i - 1]
        is_before_space = i + 1 == len(tokens.texts) or tokens.spaces[i]
        if is_after_space != is_before_space:
            return Side.OPENS if is_after_space else Side.CLOSES
    category = unicodedata.category(mark)
    if category in ("Ps", "Pi") or mark in "¿¡":
        return Side.OPENS
    return Side.CLOSES if category in ("Pe", "Pf") else Side.OWN
