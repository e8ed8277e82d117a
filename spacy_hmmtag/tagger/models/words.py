"""Words as the emissions see them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...dictionary.analyser import Analyser
from ...store.arrays import Ints, arange, code_points, int_array
from .spelling import CAPITAL, LOWER, Speller, initial_of
from .statistics import KnownWords, Statistics

# How to read a word's capitals: as they are, as a sentence's first word, or not at all.
MIDDLE, FIRST, CASELESS = range(3)
N_MODES = 3
LETTER_BITS, INITIAL_BITS = 21, 2  # in the key of an ending


@dataclass(frozen=True)
class Words:
    """Words to be scored, without typography."""

    texts: list[str]
    modes: Ints
    ids: Ints  # in `known.words`
    lower_ids: Ints  # in `known.lowers`
    known: KnownWords
    speller: Speller
    dictionary: Analyser | None

    @classmethod
    def counted(cls, statistics: Statistics) -> "Words":
        """The whole vocabulary, with the boundary first."""
        ids, texts = arange(statistics.words.unknown), statistics.words.strings
        modes, lower_ids = np.full_like(ids, MIDDLE), statistics.lower_ids[ids]
        readers = statistics.known, statistics.speller, statistics.dictionary
        return cls(texts, modes, ids, lower_ids, *readers)

    def take(self, rows: Ints) -> "Words":
        texts = list(map(self.texts.__getitem__, rows.tolist()))
        by_word = self.modes[rows], self.ids[rows], self.lower_ids[rows]
        return Words(texts, *by_word, self.known, self.speller, self.dictionary)

    @cached_property
    def initials(self) -> Ints:
        """[words]: LOWER, CAPITAL or NO_CASE."""
        characters = code_points(self.texts, 1)[:, 0]
        result = _ASCII_INITIALS.take(characters, mode="clip")
        beyond = np.flatnonzero(characters > 127)
        result[beyond] = [initial_of(chr(each)) for each in characters[beyond].tolist()]
        return result

    @cached_property
    def endings(self) -> Ints:
        """[words], a key for the last two letters and the initial. All digits are alike."""
        letters = code_points([text[-2:].lower() for text in self.texts], 2).astype(np.int64)
        letters[(letters >= ord("0")) & (letters <= ord("9"))] = ord("0")
        unread = (self.modes == CASELESS) & (self.initials == CAPITAL)
        initials = np.where(unread, LOWER, self.initials)
        return (letters[:, 0] << LETTER_BITS | letters[:, 1]) << INITIAL_BITS | initials

    @cached_property
    def clusters(self) -> Ints:
        """[2, words]: the word's own cluster, and that of its form in the other case."""
        texts = list(self.texts)
        for i in np.flatnonzero(self.modes == CASELESS).tolist():
            texts[i] = texts[i].lower()
        lowers = map(str.lower, texts)
        others = [a.capitalize() if a == b else b for a, b in zip(texts, lowers, strict=True)]
        numbers = self.known.clusters.take(self.known.clustered.ids(texts + others))
        return numbers.astype(np.int64).reshape(2, -1)


_ASCII_INITIALS = int_array([initial_of(chr(each)) for each in range(128)])
