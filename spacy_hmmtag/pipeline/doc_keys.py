"""Between the numbers of the word table and the keys by which a Doc holds its strings."""

from typing import Any

from ..store.int_list import IntList
from ..text.word_table import BLANK, Column, WordTable

SLOTS = 2**16


class DocKeys:
    """For one word table. Its user holds the lock."""

    def __init__(self) -> None:
        self._keys = Column()  # by word
        self._by_key = IntList()  # the latest word for each value of a key's low bits
        self._by_key.pad(SLOTS)
        # The StringStore in use. Each change of store gets the next number.
        self._strings: Any = None
        self._store_number, self._is_transient = 0, False
        self._stored_in = IntList()  # by word: the store that has it, outside any memory zone
        self._features: dict[int, int] = {}  # the keys that this store's vocab has analysed

    def word_of(self, key: int, table: WordTable) -> int:
        """The word that a Doc holds as this key."""
        word = self._by_key.get(key & (SLOTS - 1))
        own_key = 0 if word == BLANK else self._keys.get(word)
        if own_key != key:
            word = table.number(self._strings[key])
            self._remember(word, key)
        return word

    def _remember(self, word: int, key: int) -> None:
        self._keys.set(word, key)
        self._by_key.set(key & (SLOTS - 1), word)

    def choose(self, vocab: Any) -> None:
        if vocab.strings is not self._strings:
            self._store_number += 1
            self._features.clear()
            self._strings = vocab.strings
        self._is_transient = vocab.in_memory_zone

    def key_of(self, word: int, table: WordTable) -> int:
        """The word is added to the StringStore if need be."""
        if self._stored_in.get_or_zero(word) != self._store_number:
            self._remember(word, self._strings.add(table.texts[word], self._is_transient))
            self._stored_in.set_padded(word, 0 if self._is_transient else self._store_number)
        return self._keys.get(word)

    def key_or_text(self, word: int, table: WordTable) -> int | str:
        """What makes a token soonest. spaCy would only turn a new word's key back into its text."""
        is_stored = self._stored_in.get_or_zero(word) == self._store_number
        return self._keys.get(word) if is_stored else table.texts[word]

    def features_key(self, word: int, table: WordTable, vocab: Any) -> int:
        """The same for features, which the vocab's morphology must also have.

        Their string outlives a memory zone, unless it came into that zone as a token.
        """
        key = self._features.get(word) if word != BLANK else 0
        if key is None:
            self._strings.add(table.texts[word], False)
            key = vocab.morphology.add(table.texts[word])
            if not self._is_transient:
                self._features[word] = key
        return key


def doc_keys(table: WordTable, vocab: Any) -> DocKeys:
    """Those of a table, ready for the Docs of one vocab."""
    keys = table.kept_for(DocKeys, DocKeys)
    keys.choose(vocab)
    return keys
