"""What words' cues say of a sentence. `models.default.sentence_cues` explains the cues."""

from ..store.int_list import IntList
from ..text.readings import Readings
from ..text.word_table import WordTable
from .models.default.sentence_cues import (
    ENDS,
    SMALL_LETTERS,
    STARTS,
    TITLE,
    TITLE_SURPRISE,
    UNCASED,
    VETO,
    SentenceCues,
)
from .models.spelling import CAPITAL, LOWER, NO_CASE, initial_of


class CueReader:
    """`lower_ids` has the number in lower case of each word that the tagger has met."""

    def __init__(self, cues: SentenceCues, readings: Readings, lower_ids: IntList) -> None:
        self._cues, self._capital_surprise = cues.by_word.data, cues.capital_surprise.data
        self._small_word_cue, self._unknown = cues.small_word_cue, len(cues.by_word) - 1 - NO_CASE
        self._readings, self._lower_ids = readings, lower_ids

    def is_boundary(self, before: int, after: int, table: WordTable) -> bool:
        """Whether a sentence ends between two words."""
        ends = self._cues[self._row(before, table), ENDS]
        return ends + self._cues[self._row(after, table), STARTS] > 0

    def is_caseless(self, words: IntList, start: int, stop: int, table: WordTable) -> bool:
        """Whether no word of a sentence has a capital, or all do but a headline's small ones."""
        surprise, uncased, first = 0.0, 0.0, 0.0
        for position in range(start, stop):
            word = words.get(position)
            row = self._row(word, table)
            title = self._title_cue(word, row, table)
            surprise, uncased = surprise + title, uncased + self._cues[row, UNCASED]
            first = title if position == start else first
            if max(surprise, uncased) < VETO / 2:
                return False
        return surprise - max(first, 0.0) > TITLE_SURPRISE or uncased > 0

    def _row(self, word: int, table: WordTable) -> int:
        number = self._readings.id_of(word, table)
        return number + initial_of(table.plains[word]) if number == self._unknown else number

    def _title_cue(self, word: int, row: int, table: WordTable) -> float:
        if row == self._unknown + CAPITAL:
            return self._capital_surprise[self._lower_ids.get(word)]
        if row == self._unknown + LOWER and len(table.plains[word]) <= SMALL_LETTERS:
            return self._small_word_cue
        return self._cues[row, TITLE]
