"""What a lemmatizer keeps of the tagged words of one word table.

A *form* is a word with one tag and POS. It has a number, and a row in each column of `Forms`.
"""

from typing import Any

import numpy as np

from ..store.int_list import IntList
from ..text.readings import Readings
from ..text.word_table import Values, WordTable
from .choice_counts import TELLING_POS
from .choices import LabelValues
from .lemma_finder import LemmaFinder

CHOICE_SLOTS = 32_749  # a prime
# A word sees past the neighbours whose rank is higher than its own.
WORD, ADVERB, WHITESPACE = range(3)
FORM, BEFORE, AFTER, LEMMA, FEATURES, N_FIELDS = range(6)  # of a choice


class Label:
    """What finds the lemmas and features of the words that have one tag and POS."""

    def __init__(self, finder: Any, tag_word: int, pos_word: int, table: WordTable) -> None:
        """`finder` is a `FormFinder`."""
        self.tag_word, self.pos_word, tables = tag_word, pos_word, finder.tables
        self.tag, self.pos = tag, pos = table.texts[tag_word], table.texts[pos_word]
        pos = "" if finder.convert and tag else pos  # it is in other conventions too
        self.lemma = LemmaFinder(tables, finder.dictionary, tag, pos)
        self.rival_lemmas = self.features = None
        if tables.rival_lemmas and not finder.convert:
            self.rival_lemmas = LabelValues(tables.rival_lemmas, self.lemma.labels)
        if len(finder.features) > 1:
            labels = tables.agreeing(tag, pos, tables.features.by_side[0].sizes)
            self.features = LabelValues(tables.features, labels)
        name = tag if tag and tag in tables.tag_contexts else pos
        self.context = tables.tag_contexts.get(name, tables.tag_contexts[""])
        # Whether the word itself may be a context too.
        self.tells = not tables.endings_only or not pos or pos in TELLING_POS
        is_adverb = tag == "RB" or (pos == "ADV" and tag != "WRB")
        self.rank = ADVERB if is_adverb and not tables.endings_only else WORD
        self.counted = -1  # its number in the tables, if they have just this tag and POS
        for label in tables.labels_by_tag.get(tag, ()):
            if (tables.tags[label], tables.pos[label]) == (tag, pos):
                self.counted = label

    def n_bytes(self) -> int:
        of_lemmas = 0 if self.rival_lemmas is None else self.rival_lemmas.n_bytes()
        return of_lemmas + (0 if self.features is None else self.features.n_bytes())


class Forms:
    """What is known of each form before its neighbours are. Form 0 is none."""

    def __init__(self, readings: Readings, rivals: list[str], features: list[str]) -> None:
        self.readings = readings
        self.rival_words, self.feature_words = Values(rivals), Values(features)
        self.by_tag_and_pos: dict[tuple[int, int], Label] = {}
        self._latest = IntList()  # by word: its latest form
        # By form:
        self._earlier, self._tags, self._pos = IntList([0]), IntList([0]), IntList([0])
        self.labels: list[Any] = [None]
        self.lemmas = IntList([0])  # as a word, or UNDECIDED if neighbours choose among rivals
        self.features = IntList([0])  # as a number in the tables, or UNDECIDED
        self.lower_ids = IntList([0])  # of the word: -1 for whitespace, or if nothing needs it
        # What neighbours have decided for a form: the latest for each value of a hash.
        self.choices = np.zeros((CHOICE_SLOTS, N_FIELDS), np.int64).data

    def find(self, word: int, tag: int, pos: int) -> int:
        form = self._latest.get_or_zero(word)
        while form and not (self._tags.get(form) == tag and self._pos.get(form) == pos):
            form = self._earlier.get(form)
        return form

    def add(self, word: int, label: Label, lemma: int, features: int, lower_id: int) -> int:
        """Write a new form's row, and return its number."""
        self._earlier.append(self._latest.get_or_zero(word))
        self._tags.append(label.tag_word)
        self._pos.append(label.pos_word)
        self.labels.append(label)
        self.lemmas.append(lemma)
        self.features.append(features)
        self.lower_ids.append(lower_id)
        self._latest.set_padded(word, len(self.labels) - 1)
        return len(self.labels) - 1
