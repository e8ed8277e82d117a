"""Sentence ends for any language, by the tables that `sentence_model` estimates."""

from itertools import pairwise
from typing import Any

from ...store.int_list import IntList
from ...typography import FINAL, without_typography
from ..gaps.gap_reader import GapReader
from ..tokens.by_counts.atoms import add_missing_spaces, kinds_of
from ..word_table import IS_SPACE, WordTable
from .finder import Rules
from .priors import ENCLOSED_END, END_MARKS, Priors, SpacedTokens
from .word_kinds import n_line_breaks

THRESHOLD = -0.6  # log odds. A missed end spoils two sentences, and a false one only one.
_LEAST_SCORE = THRESHOLD - ENCLOSED_END  # at which the priors could still make an end
ENDING_LETTERS = 3  # at most
_ENDING = "\t"  # before an ending, in the table of words


def endings_of(word: str) -> list[str]:
    """Longest first."""
    return [_ENDING + word[i:] for i in range(max(len(word) - ENDING_LETTERS, 1), len(word) + 1)]


class TokenTraits:
    def __init__(self, likeliest: Any) -> None:
        """`likeliest` is a `LikeliestPos`."""
        self._words, self._lower_case = likeliest.words.finder, likeliest.lower_case.finder
        self._classes, self._names = likeliest.classes.data, likeliest.names

    def describe(self, text: str, space: str) -> tuple[str, ...]:
        """A token's traits. For "Paris" before a space they are:

        is_word  class  kind   text     ending  letter  pos      lowered
        "True"   "a "   "Xx "  "paris"  "is"    "s"     "PROPN"  "False"

        `lowered` says that a word has a capital here, and was seen elsewhere without one.
        """
        text = without_typography(text)
        lower, (coarse, kind) = text.lower(), kinds_of(text)
        is_word = coarse in ("a", "0", "c")
        coarse = "end" if not is_word and text[-1] in FINAL else coarse
        return (
            str(is_word),
            coarse + space,
            kind + space,
            lower,
            lower[-2:],
            lower[-1],
            self._pos_of(lower),
            str(text != lower and self._lower_case.has(lower)),
        )

    def _pos_of(self, word: str) -> str:
        number = self._words.id(word)
        for ending in endings_of(word) if number == self._words.unknown else ():
            number = self._words.id(ending)
            if number != self._words.unknown:
                break
        return self._names[self._classes[number]]


class CountedRules(Rules):
    """Ends a sentence at a blank line, and wherever the counted gaps make an end likely."""

    def __init__(self, gaps: GapReader, priors: Priors, has_spacing: bool, version: int) -> None:
        self._version = version
        self._gaps, self._priors, self._has_spacing = gaps, priors, has_spacing
        self._plain_ends, self._lacks_stops = priors.plain_ends, priors.lack_stops

    def starts(self, table: WordTable, tokens: IntList, spaces: bytearray) -> list[int]:
        places, starts = [], []
        for i in range(len(tokens)):
            if not table.traits[tokens.get(i)] & IS_SPACE:
                places.append(i)
        if len(places) < 2:
            return []
        if len(places) < len(tokens):  # whitespace is a space after the word before it
            texts = tokens.pick(table.texts)
            for last, place in pairwise(places):
                spaces[last] |= place > last + 1
                if [each for each in texts[last + 1 : place] if n_line_breaks(each) > 1]:
                    starts.append(place)
            tokens = IntList([tokens.get(i) for i in places])
            spaces = bytearray([spaces[i] for i in places])
        return starts + [places[i] for i in self._starts_among_words(table, tokens, spaces)]

    def _starts_among_words(self, table: WordTable, words: IntList, spaces: bytearray) -> list[int]:
        as_counted = spaces if self._has_spacing else bytearray([True]) * len(words)
        if self._version > 1:
            add_missing_spaces(table, words, as_counted := bytearray(as_counted), self._gaps.count)
        scores, odds = self._gaps.scores(table, words, as_counted), {}
        plains = words.pick(table.plains)
        tokens = SpacedTokens(words.pick(table.texts), plains, spaces)
        goes_by_marks = self._lacks_stops and any(map(END_MARKS.__contains__, plains))
        for gap in range(len(words) - 1):
            if scores[2 * gap] > _LEAST_SCORE and not goes_by_marks:
                odds[gap] = scores[2 * gap] - THRESHOLD
            may_end = len(plains[gap]) <= 2 and plains[gap] in self._plain_ends
            if may_end and self._priors.is_plain_end(tokens, gap):
                odds[gap] = max(odds.get(gap, 0.0), 1.0)
        return self._priors.starts(tokens, odds) if odds else []
