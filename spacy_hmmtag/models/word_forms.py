"""The lemmatizer's counts, arranged by the tags that a word has been given.

A *label* here is a (tag, pos). One of them may be "", which stands for any value.
"""

import re
from collections.abc import Callable
from functools import cache, cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints, log, normalise, table, tally
from ..counts import Counts
from ..text.typography import without_typography
from .lemmas import Lemmas
from .smoothing import witten_bell
from .statistics import Vocabulary

NO_FEATURES = "_"
# What follows these depends on the word itself, as in "I was" and "she was", "has seen", "is seen".
TELLING_POS = ("PRON", "AUX")
_ADDRESS = re.compile(r"^[@#]|://|^www\.|\w@\w|\w\.(com|org|net|edu|gov)\b", re.IGNORECASE)


class Column:
    """One attribute of the counted labels. Value 0 is "", which the boundary has."""

    def __init__(self, counts: Counts, attr: str) -> None:
        place = counts.attrs.index(attr) if attr in counts.attrs else None
        values = [label[place] if label and place is not None else "" for label in counts.labels]
        self.values = Vocabulary(list(dict.fromkeys(values)))
        self.ids = self.values.ids(values)  # [counted labels]

    def matches(self, value: str) -> Bools:
        return (self.ids == self.values.index.get(value, -1)) | (not value)


class WordForms:
    """Each label's tables are made when a word first has it."""

    def __init__(self, counts: Counts) -> None:
        self.counts = counts
        self.tag, self.pos = Column(counts, "tag"), Column(counts, "pos")
        self.morph, self.lemmas = Column(counts, "morph"), Column(counts, "lemma")
        self._lemmas_of = cache(self._count_lemmas)
        self._known_lemmas = cache(self._list_lemmas)
        self.features_of = cache(self._count_features)

    def _with(self, tag: str, pos: str, column: Column) -> Bools:
        """[counted labels]: those with a value in the column that agree best with this label."""
        for label in (tag, pos), ("", pos), (tag, ""):
            found = self.tag.matches(label[0]) & self.pos.matches(label[1]) & (column.ids > 0)
            if any(label) and found.any():
                return found
        return column.ids > 0

    # Lemmas

    def lemma(self, given: str, tag: str, pos: str) -> str:
        word = given
        if not (word.isascii() and word.isalpha()):
            word = without_typography(given)
            if _ADDRESS.search(word) or not any(map(str.isalpha, word)):
                is_mark = word in ('"', "'")  # of quotation, or of possession
                return (is_mark and self._lemmas_of(tag, pos).of_word.get(word)) or given
        lemma = self._lemmas_of(tag, pos)(word)
        return given if lemma == word else lemma

    @cached_property
    def _tagged(self) -> tuple[Ints, Floats]:
        """Each word with each counted label, as [2, rows], and their counts."""
        return tally(self.counts.pairs.columns[2:], self.counts.pairs.counts)

    def _count_lemmas(self, tag: str, pos: str) -> Lemmas:
        (words, labels), counts = self._tagged
        use = self._with(tag, pos, self.lemmas)[labels]
        rows, counts = tally([words[use], self.lemmas.ids[labels[use]]], counts[use])
        words, lemmas = rows[:, counts.argsort(kind="stable")].tolist()
        texts, values = self.counts.words.__getitem__, self.lemmas.values.strings.__getitem__
        counted = list(zip(map(texts, words), map(values, lemmas), strict=True))
        return Lemmas(counted, self._known_lemmas(pos))

    def _list_lemmas(self, pos: str) -> set[str]:
        ids = self.lemmas.ids[self.pos.matches(pos)].tolist()
        return set(map(self.lemmas.values.strings.__getitem__, ids))

    # Features

    @cached_property
    def _contexts(self) -> tuple[Vocabulary, Ints]:
        """What words say to the word after them, and for each counted pair what its first says."""
        words, labels = self.counts.pairs.columns[:2]
        is_telling = np.any([self.pos.matches(pos) for pos in TELLING_POS], axis=0)[labels]
        telling, which = np.unique(words[is_telling], return_inverse=True)
        by_word = [f" {self.counts.words[i].lower()}" for i in telling.tolist()]
        column = self.tag if self.tag.ids.any() else self.pos
        contexts = Vocabulary(list(dict.fromkeys(column.values.strings + by_word)))
        ids = column.ids[labels]
        ids[is_telling] = contexts.ids(by_word)[which]
        return contexts, ids

    @property
    def n_contexts(self) -> int:
        return len(self._contexts[0])

    def context(self, word: str, tag: str, pos: str) -> int:
        """What a word says to the next. It is BOUNDARY at the start of a sentence."""
        contexts = self._contexts[0]
        may_tell = pos in TELLING_POS or not pos
        own = may_tell and contexts.index.get(f" {without_typography(word).lower()}")
        return own or contexts.index.get(tag) or contexts.index.get(pos) or contexts.unknown

    def _count_features(self, tag: str, pos: str) -> Callable[[str], Ints]:
        """From a word to the features that it takes in each context, as numbers in `morph`.

        They are those with the highest P(m | word) P(m | context) / P(m), all given the label.
        """
        _, _, words, labels = self.counts.pairs.columns
        use = self._with(tag, pos, self.morph)[labels].nonzero()[0]
        morphs, columns = np.unique(self.morph.ids[labels[use]], return_inverse=True)
        if len(morphs) < 2:
            only = np.full(self.n_contexts, morphs[0] if len(morphs) else 0)
            return lambda word: only
        counts = self.counts.pairs.counts[use]
        seen = table(self._contexts[1][use], columns, counts, (self.n_contexts, len(morphs)))
        overall = normalise(seen.sum(axis=0))
        by_context = log(witten_bell(seen, overall, 1.0) / overall)
        ids, rows = np.unique(words[use], return_inverse=True)
        texts = [self.counts.words[i].lower() for i in ids.tolist()]
        lowers = Vocabulary(list(dict.fromkeys(texts)))
        by_word = table(lowers.ids(texts)[rows], columns, counts, (len(lowers), len(morphs)))

        @cache
        def decide(own: bytes) -> Ints:  # most words have the counts of many others
            estimate = witten_bell(np.frombuffer(own), overall, 1.0)
            return morphs[(log(estimate) + by_context).argmax(axis=1)]

        def choices(word: str) -> Ints:
            row = lowers.index.get(without_typography(word).lower(), lowers.unknown)
            return decide(by_word[row].tobytes())

        return choices
