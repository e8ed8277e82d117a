"""A built model: turns a batch of tokens into a lattice."""

import threading
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Ints
from ..counts import Label
from ..decode.lattice import Lattice
from ..models.emissions.base import CASELESS, FIRST, MIDDLE
from ..models.hmm import HMM
from ..models.statistics import Statistics
from .cache import Texts, WordCache
from .candidates import Lexicon, Scorer

WARM_CELLS = 600_000  # words x labels: a tenth of a second or so
_STEPS = np.array([1, 3])  # to the next word's position, within a sentence and across two


class Batch(NamedTuple):
    keys: Ints  # [tokens], equal for equal strings
    texts: Texts
    marks: Ints  # [tokens]: 1 starts a sentence, -1 does not, 0 is unknown. The first is 1.
    presets: dict[int, Label]  # the values that some tokens must keep, "" where they are free


class Reading(NamedTuple):
    """A batch's lattice, and where its words are."""

    lattice: Lattice
    tokens: Ints | slice  # the tokens that are not whitespace
    positions: Ints  # [words], in the lattice
    modes: Ints  # [words]


class Engine:
    def __init__(self, model: HMM, statistics: Statistics, lexicon: Lexicon) -> None:
        self.statistics = statistics
        self.chain = model.transitions.build(statistics)
        self.scorer = Scorer(model.emissions, statistics, lexicon)
        self.emitter = self.scorer.emitter
        self.cache = WordCache(self.scorer, statistics)
        self._lock = threading.Lock()  # guards the cache; decoding runs outside it

    def warm(self, key_of: Callable[[str], int]) -> None:
        """Score the commonest training words in advance, as nearly any text will need them."""
        totals, strings = self.statistics.lexicon.totals, self.statistics.words.strings
        n = min(int(np.count_nonzero(totals)), WARM_CELLS // self.statistics.n_labels)
        by_key = {key_of(strings[i]): strings[i] for i in np.argsort(-totals)[:n].tolist()}
        with self._lock:
            keys = np.array(list(by_key), np.uint64)
            types = self.cache.types(keys, lambda keys: [by_key[key] for key in keys])
            self.cache.entries(types, np.full_like(types, MIDDLE))
            for mode in (FIRST, CASELESS) if self.emitter.layout else ():
                self.cache.entries(types[: n // 8], np.full(n // 8, mode))

    def read(self, batch: Batch) -> Reading:
        with self._lock:
            if self.cache.is_full:
                self.cache = WordCache(self.scorer, self.statistics)
            cache = self.cache
            types, marks = cache.types(batch.keys, batch.texts), batch.marks
            starts = marks == 1
            tokens: Ints | slice = slice(None)
            is_word = cache.is_word[types]
            if np.count_nonzero(is_word) < len(is_word):  # quicker than `all` on a sentence
                # A sentence that starts at whitespace starts at the next word.
                tokens = is_word.nonzero()[0]
                starts = np.diff(starts.cumsum()[tokens], prepend=0) > 0
                types, marks = types[tokens], marks[tokens]
            if self.emitter.layout and len(types):
                cues = cache.cues.take(types, axis=0)
                starts, modes = self.emitter.layout.read(cues, starts, marks)
            else:
                modes = starts.astype(np.int64)  # FIRST or MIDDLE
            entries = cache.entries(types, modes)
            if batch.presets:
                preset = [token for token in batch.presets if is_word[token]]
                at = (is_word.cumsum() - 1)[preset]
                labels = [batch.presets[token] for token in preset]
                entries[at] = cache.preset_entries(types[at], modes[at], labels)
            candidates, affinity = cache.candidates, cache.affinity

        # Each sentence gets a boundary before it and another after it, and one more comes last.
        positions = np.add.accumulate(_STEPS.take(starts.view(np.uint8)))
        positions -= 2
        padded = np.zeros(positions[-1] + 3 if len(positions) else 2, np.int64)
        padded[positions] = entries
        lattice = Lattice(padded, candidates, self.chain.automaton, affinity)
        return Reading(lattice, tokens, positions, modes)
