"""What one model takes the words of one word table for. `respeller` has the rules."""

from ..store.int_list import IntList
from ..store.lookups import StringFinder
from .batch import Batch
from .respeller import CAPITALS, LOWERED, N_TYPINGS, NO_ACCENTS, USUAL, Respeller, capitalised
from .word_table import ENDS_SENTENCE, HAS_ACCENTS, HAS_SMALL_LETTER, IS_UPPER, WordTable

CAPITALS_ODDS = 4  # words in capitals, for each other word that such a sentence may have
FEW_CAPITALS = 2  # so few words may well be names, whose capitals mean something


class Readings:
    """With `lowers`, a sentence in capitals comes out in lower case. Its user holds the lock."""

    def __init__(
        self, vocabulary: StringFinder, respeller: Respeller | None, lowers: bool = False
    ) -> None:
        self._vocabulary, self._respeller, self._lowers = vocabulary, respeller, lowers
        self._ids = IntList()  # by word: 1 + its number in the vocabulary
        self._read = [IntList() for _ in range(N_TYPINGS)]  # by word: the one that it is read as

    def id_of(self, word: int, table: WordTable) -> int:
        """The word's number in the model's vocabulary, and so that of its records."""
        number = self._ids.get_or_zero(word) - 1
        if number < 0:
            number = self._vocabulary.id(table.plains[word])
            self._ids.set_padded(word, 1 + number)
        return number

    def in_batch(self, batch: Batch) -> IntList:
        """The word that each row is read as."""
        n_rows, start = len(batch.words), 0
        words = batch.words.part(0, n_rows)
        while start < n_rows and self._respeller is not None:
            stop = batch.sentence_end(start)
            self._respell(words, start, stop, batch.table)
            start = stop
        return words

    def in_text(self, table: WordTable, given: IntList) -> IntList:
        """The same where the sentences are not yet known. A stop or the like may end one."""
        n_rows, start = len(given), 0
        words = given.part(0, n_rows)
        for row in range(n_rows):
            # Before a stop, a mere initial or acronym would pass for a sentence in capitals.
            is_end = (
                table.traits[given.get(row)] & ENDS_SENTENCE > 0
                and row - start > FEW_CAPITALS
                and len(table.texts[given.get(row - 1)]) > 1
            )
            if is_end or row + 1 == n_rows:
                if self._respell(words, start, row + 1, table) == CAPITALS:
                    _capitalise_starts(words, start, row + 1, table)
                start = row + 1
        return words

    def _respell(self, words: IntList, start: int, stop: int, table: WordTable) -> int:
        """Change the words of one sentence, and return how it is typed."""
        typing = self._typing(words, start, stop, table)
        known = self._read[typing]
        known.pad(len(table.texts))
        for row in range(start, stop):
            word = words.get(row)
            read = known.get(word)
            if read != word:
                read = read or self._read_as(word, typing, table)
                known.set(word, read)
                words.set(row, read)
        return typing

    def _typing(self, words: IntList, start: int, stop: int, table: WordTable) -> int:
        n_capitals, n_small, typing, traits_of = 0, 0, NO_ACCENTS, table.traits
        for row in range(start, stop):
            traits = traits_of[words.get(row)]
            if traits & HAS_SMALL_LETTER:
                n_small += 1
            elif traits & IS_UPPER:
                n_capitals += 1
            if traits & HAS_ACCENTS:
                typing = USUAL
        if n_capitals > CAPITALS_ODDS * n_small and not self._lowers:
            return CAPITALS
        return LOWERED if n_capitals > max(CAPITALS_ODDS * n_small, FEW_CAPITALS) else typing

    def _read_as(self, word: int, typing: int, table: WordTable) -> int:
        assert self._respeller is not None
        is_known = typing < CAPITALS and self.id_of(word, table) != self._vocabulary.unknown
        if is_known and not self._respeller.may_be_irregular(table.plains[word]):
            return word
        spelt = table.spelt(word)
        read = self._respeller.read(spelt, typing)
        return word if read is spelt else table.number(read.text)


def _capitalise_starts(words: IntList, start: int, stop: int, table: WordTable) -> None:
    """Give a capital to the first word, and to the first after each stop or the like."""
    is_first = True
    for row in range(start, stop):
        plain, traits = table.plains[words.get(row)], table.traits[words.get(row)]
        if is_first and traits & HAS_SMALL_LETTER:
            words.set(row, table.number(capitalised(plain)))
        is_first = traits & ENDS_SENTENCE > 0 or (is_first and not plain[:1].isalnum())
