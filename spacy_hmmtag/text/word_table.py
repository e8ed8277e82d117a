"""The word table: every distinct string that has been met, spelt and folded once.

All pipelines of a process share it. A word has a number, by which each component keeps what it has
found out about it. So the table itself holds nothing of any model. Once it is full, the next batch
gets a new one, and all that was kept for the old one goes with it.

Whoever adds to a table holds `store.lock.LOCK`. To use what is kept, write `with LOCK, table:`.
An exception, such as Ctrl-C, may leave any of that half changed, so then all of it is forgotten.
The little that a model remembers elsewhere is written in one assignment, and scratch space is
cleared before it is used.
"""

from collections.abc import Callable
from typing import Any
from weakref import finalize, ref

from ..typography import FINAL, has_accents, loose, without_typography

MAX_BYTES = 100_000_000  # of a table, with all that is kept for it
WORD_BYTES = 200  # of a Word, its string and their places in the table, besides its characters
KEPT_BYTES = 50  # for a word by each owner, on average. One that may keep far more counts that.
KEY_SLOTS = 2**16


class Word:
    """A token, a lemma or a label."""

    def __init__(self, text: str, number: int) -> None:
        self.text, self.number = text, number
        is_ascii = self.text.isascii()
        self.plain = self.text if is_ascii else without_typography(text)
        lower = self.plain.lower()
        self.lower = self.plain if lower == self.plain else lower
        self.is_space = self.text.isspace()
        self.is_upper = self.plain.isupper()
        is_cased = self.lower is not self.plain or self.plain.islower()
        self.has_small_letter = is_cased and not self.is_upper
        self.has_accents = not is_ascii and has_accents(self.plain)
        self.ends_sentence = self.plain in FINAL
        self._loose = self.lower if is_ascii else ""
        self.key = 0  # what a Doc holds for it, once one has
        self.turn = 0  # the latest in which a StringStore was given it for good: see `write_to`

    def loose(self) -> str:
        """What the ways of typing it share. Only a word that some model lacks is asked."""
        self._loose = self._loose or loose(self.plain)
        return self._loose


class Column:
    """A list by words' numbers, which grows when it is written to. Its gaps are None."""

    def __init__(self) -> None:
        self._values: list[Any] = []

    def get(self, number: int) -> Any:
        return self._values[number] if number < len(self._values) else None

    def set(self, number: int, value: Any) -> Any:
        if number >= len(self._values):
            self._values += [None] * (number + 1024 - len(self._values))
        self._values[number] = value
        return value


class WordTable:
    def __init__(self) -> None:
        self._by_text: dict[str, Word] = {}
        self._by_key: list[Any] = [None] * KEY_SLOTS  # the latest for each value of the low bits
        self._strings: Any = None
        self._turn, self._is_transient = 0, False
        self._kept: dict[int, Any] = {}  # by its owner's id
        self._is_unfinished = False  # whether the latest `with` block has failed to reach its end
        self.n_bytes = 0
        self.blank = self.word("")  # the value of an attribute that is not set

    def __len__(self) -> int:
        return len(self._by_text)

    def __enter__(self) -> None:
        """The forgetting is done here, as a second Ctrl-C could cut `__exit__` short."""
        if self._is_unfinished:
            self._kept.clear()
        self._is_unfinished = True

    def __exit__(self, error_type: Any, error: Any, traceback: Any) -> None:
        self._is_unfinished = error is not None

    def word(self, text: str) -> Word:
        word = self._by_text.get(text)
        if word is None:
            text = text if type(text) is str else str.__str__(text)  # numpy has a subclass
            word = Word(text, len(self._by_text))
            n_copies = (
                2 - text.isascii() + (word.plain is not text) + (word.lower is not word.plain)
            )
            width = 1 if text.isascii() else 4  # at most, of a character
            self.n_bytes += WORD_BYTES + KEPT_BYTES * len(self._kept) + n_copies * width * len(text)
            self._by_text[word.text] = word
        return word

    def word_of_key(self, key: int, strings: Any) -> Word:
        """The word that a Doc holds as this key. `strings` is that Doc's StringStore."""
        word = self._by_key[key & (KEY_SLOTS - 1)]
        if word is None or word.key != key:
            word = self._by_key[key & (KEY_SLOTS - 1)] = self.word(strings[key])
            word.key = key
        return word

    def write_to(self, strings: Any, in_memory_zone: bool) -> None:
        """Choose the StringStore for `key_of`. Each change of store starts a new turn."""
        if strings is not self._strings:
            self._turn += 1
            self._strings = strings
        self._is_transient = in_memory_zone

    def key_of(self, word: Word, is_lasting: bool) -> int:
        """The key that a Doc holds for a word, which is added to the StringStore if need be.

        A lasting one outlives a memory zone. Features must, as spaCy's morphology keeps their keys.
        """
        if word.turn != self._turn:
            word.key = self._strings.add(word.text, self._is_transient and not is_lasting)
            word.turn = 0 if self._is_transient else self._turn
            self._by_key[word.key & (KEY_SLOTS - 1)] = word
        return word.key

    def kept_for(self, owner: object, make: Callable[[], Any]) -> Any:
        """What `make` gave for this owner. It must refer neither to the owner nor to the table."""
        kept = self._kept.get(id(owner))
        if kept is None:
            kept = self._kept[id(owner)] = make()
            finalize(owner, _forget, ref(self), id(owner))
        return kept

    def column(self, owner: object) -> Column:
        return self.kept_for(owner, Column)


def _forget(table: Callable[[], WordTable | None], owner_id: int) -> None:
    if (alive := table()) is not None:
        alive._kept.pop(owner_id, None)


_table = WordTable()


def current_table() -> WordTable:
    """The table for a new batch."""
    global _table
    if _table.n_bytes > MAX_BYTES:
        _table = WordTable()
    return _table
