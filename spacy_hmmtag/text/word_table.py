"""The word table, which gives a number to every distinct string that has been met.

A *word* in a batch is such a number, whether it stands for a token, a lemma or a label. All
pipelines of a process share the table, and each component keeps what it has found out about a word
by its number. Once the table is full, the next batch gets a new one, and all that was kept for the
old one goes with it.

Whoever adds to a table holds `store.lock.LOCK`. To use what is kept, write `with LOCK, table:`.
An exception, such as Ctrl-C, may leave any of that half changed, so then all of it is forgotten.
The little that a model remembers elsewhere is written in one assignment, and scratch space is
cleared before it is used.
"""

from collections.abc import Callable
from typing import Any
from weakref import finalize, ref

from ..store.int_list import IntList
from ..typography import FINAL, has_accents, loose, without_typography

MAX_BYTES = 100_000_000  # of a table, with all that is kept for it
WORD_BYTES = 200  # of a word's string and its places in the table, besides its characters
KEPT_BYTES = 50  # for a word by each owner, on average. One that may keep far more counts that.
SPARE_WORDS = 1024  # by which a list grows
BLANK = 0  # the number of "", which is the value of an attribute that is not set
# A word's traits, each a bit.
IS_SPACE, IS_UPPER, HAS_SMALL_LETTER, HAS_ACCENTS, ENDS_SENTENCE = 1, 2, 4, 8, 16


def traits_of(text: str, plain: str) -> int:
    traits = 0 if text.isascii() else HAS_ACCENTS * has_accents(plain)
    if plain.islower():
        return traits | HAS_SMALL_LETTER
    if plain.isupper():
        return traits | IS_UPPER
    if plain.lower() != plain:
        return traits | HAS_SMALL_LETTER
    return traits | IS_SPACE * text.isspace() | ENDS_SENTENCE * (plain in FINAL)


class SpeltWord:
    """A word spelt out. Only one that a model has no record of needs to be."""

    def __init__(self, text: str, plain: str, traits: int) -> None:
        self.text, self.plain = text, plain
        lower = self.plain.lower()
        self.lower = self.plain if lower == self.plain else lower
        self.is_upper, self.has_accents = traits & IS_UPPER > 0, traits & HAS_ACCENTS > 0
        self._loose = ""

    def loose(self) -> str:
        """What the ways of typing it share."""
        self._loose = self._loose or loose(self.plain)
        return self._loose


def spell(text: str) -> SpeltWord:
    plain = without_typography(text)
    return SpeltWord(text, plain, traits_of(text, plain))


class Column:
    """A list of objects by words' numbers, which grows when it is written to. Its gaps are None."""

    def __init__(self) -> None:
        self._values: list[Any] = []

    def get(self, number: int) -> Any:
        return self._values[number] if number < len(self._values) else None

    def set(self, number: int, value: Any) -> Any:
        if number >= len(self._values):
            self._values += [None] * (number + SPARE_WORDS - len(self._values))
        self._values[number] = value
        return value


class WordTable:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        # By a word's number:
        self.texts: list[str] = []
        self.plains: list[str] = []  # without typography
        self.traits = bytearray()
        self._words = Column()
        self._kept: dict[int, Any] = {}  # by its owner's id
        self._is_unfinished = False  # whether the latest `with` block has failed to reach its end
        self.n_bytes = 0
        self.number("")

    def __len__(self) -> int:
        return len(self._numbers)

    def __enter__(self) -> "WordTable":
        """The forgetting is done here, as a second Ctrl-C could cut `__exit__` short."""
        if self._is_unfinished:
            self._kept.clear()
        self._is_unfinished = True
        return self

    def __exit__(self, error_type: Any, error: Any, traceback: Any) -> None:
        self._is_unfinished = error is not None

    def number(self, text: str) -> int:
        number = self._numbers.get(text)
        if number is None:  # numpy has a subclass of str
            return self._add(text if type(text) is str else str.__str__(text))
        return number

    def numbers(self, texts: list[str]) -> IntList:
        known, numbers = self._numbers, IntList()
        for text in texts:
            numbers.append(known.get(text) or self.number(text))
        return numbers

    def _add(self, text: str) -> int:
        """The word gets its number last, so that an interruption leaves none half added."""
        number, plain = len(self._numbers), without_typography(text)
        if number >= len(self.texts):
            self.traits += bytes(SPARE_WORDS)
            self.plains += [""] * SPARE_WORDS
            self.texts += [""] * SPARE_WORDS
        self.texts[number], self.plains[number] = text, text if plain == text else plain
        self.traits[number] = traits_of(text, plain)
        self.n_bytes += WORD_BYTES + KEPT_BYTES * len(self._kept) + _n_bytes(text)
        self._numbers[text] = number
        return number

    def spelt(self, number: int) -> SpeltWord:
        word = self._words.get(number)
        if word is None:
            word = SpeltWord(self.texts[number], self.plains[number], self.traits[number])
            self._words.set(number, word)
            self.n_bytes += _n_bytes(word.text)
        return word

    def kept_for(self, owner: object, make: Callable[[], Any]) -> Any:
        """What `make` gave for this owner. It must refer neither to the owner nor to the table.

        The owner is the object whose answers are kept, and they are dropped when it is.
        """
        kept = self._kept.get(id(owner))
        if kept is None:
            kept = self._kept[id(owner)] = make()
            finalize(owner, _forget, ref(self), id(owner))
        return kept

    def column(self, owner: object) -> Column:
        return self.kept_for(owner, Column)


def _n_bytes(text: str) -> int:
    """The most that the characters take, in two forms of a word."""
    return len(text) * (2 if text.isascii() else 8)


def _forget(table: Callable[[], WordTable | None], owner_id: int) -> None:
    if (alive := table()) is not None:
        alive._kept.pop(owner_id, None)


class Values:
    """Some strings of a model, such as its tags, with their numbers in one word table."""

    def __init__(self, texts: list[str]) -> None:
        self._texts, self._numbers = texts, IntList()

    def number(self, place: int, table: WordTable) -> int:
        number = self._numbers.get_or_zero(place)
        if not number:
            number = table.number(self._texts[place])
            self._numbers.set_padded(place, number)
        return number

    def numbers(self, places: IntList, table: WordTable) -> IntList:
        words = IntList()
        for i in range(len(places)):
            words.append(self.number(places.get(i), table))
        return words


_table = WordTable()


def current_table() -> WordTable:
    """The table for a new batch."""
    global _table
    if _table.n_bytes > MAX_BYTES:
        _table = WordTable()
    return _table
