"""A model's estimated tables at work: from a batch of tokens to a lattice, and on to labels."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..counts import Label
from ..counts.tables import SPACE_VALUES
from ..decode.lattice import Lattice
from ..decode.posteriors import posteriors
from ..decode.viterbi import viterbi
from ..models.emissions.words import CASELESS, FIRST, MIDDLE
from ..models.hmm import HMM
from ..models.statistics import Statistics, Vocabulary
from .candidates import CandidatePicker, Lexicon
from .marginals import confidences, likeliest_labels
from .word_cache import Keyed, WordCache

WARM_CELLS = 600_000  # words x labels: a tenth of a second or so
_STEPS = np.array([1, 3])  # to the next word's position, within a sentence and across two


class Batch(NamedTuple):
    words: list[str] | Keyed
    marks: Ints  # [tokens]: 1 starts a sentence, -1 does not, 0 is unknown. The first is 1.
    presets: dict[int, Label]  # the values that some tokens must keep, "" where they are free


class Reading(NamedTuple):
    """A batch's lattice, and where its words are."""

    lattice: Lattice
    n_tokens: int
    tokens: Ints | slice  # the tokens that are not whitespace
    positions: Ints  # [words], in the lattice
    modes: Ints  # [words]

    def by_token(self, by_position: NDArray[Any], whitespace: int = 0) -> NDArray[Any]:
        words = by_position[self.positions]
        if len(words) == self.n_tokens:
            return words
        result = np.full((self.n_tokens, *words.shape[1:]), whitespace, words.dtype)
        result[self.tokens] = words
        return result


class BuiltModel:
    def __init__(
        self, model: HMM, statistics: Statistics, lexicon: Lexicon, key_of: Callable[[str], int]
    ) -> None:
        self.statistics, self._key_of = statistics, key_of
        self.chain = model.transitions.build(statistics)
        self.pick = CandidatePicker(model.emissions, statistics, lexicon)
        self.emissions = self.pick.tables
        self.cache = WordCache(self.pick, statistics)
        self._lock = threading.Lock()  # guards the cache; decoding runs outside it
        # What each number stands for. No word gets the boundary's, so whitespace has it.
        self.labels = [tuple(SPACE_VALUES[a] for a in statistics.attrs), *statistics.labels[1:]]
        self.keys = np.array([list(map(key_of, label)) for label in self.labels], np.uint64)
        self.values = dict(zip(statistics.attrs, np.array(self.labels, object).T, strict=True))
        # The values of the first attribute, and each label's number among them.
        values = self.values[statistics.attrs[0]].tolist()
        names = Vocabulary(list(dict.fromkeys(values)))
        self.names, self.name_ids = names.strings, names.ids(values)

    def warm(self) -> None:
        """Score the commonest training words in advance, as nearly any text will need them."""
        totals, strings = self.statistics.word_labels.totals, self.statistics.words.strings
        n = min(int(np.count_nonzero(totals)), WARM_CELLS // self.statistics.n_labels)
        by_key = {self._key_of(strings[i]): strings[i] for i in np.argsort(-totals)[:n].tolist()}
        keys = np.array(list(by_key), np.uint64)
        with self._lock:
            types = self.cache.types(Keyed(keys, lambda keys: [by_key[key] for key in keys]))
            self.cache.entries(types, np.full_like(types, MIDDLE))
            for mode in (FIRST, CASELESS) if self.emissions.sentence_cues else ():
                self.cache.entries(types[: n // 8], np.full(n // 8, mode))

    def tag(self, batch: Batch, marginals: bool, rate: bool = False) -> tuple[Ints, Floats | None]:
        """Each token's label and, with `rate`, the probability of its first attribute."""
        reading, names = self.read(batch), self.name_ids
        if not (marginals or rate):
            return reading.by_token(viterbi(reading.lattice)), None
        posterior = posteriors(reading.lattice, self.emissions.temperature)
        path = likeliest_labels(posterior, names) if marginals else viterbi(reading.lattice)
        rated = reading.by_token(confidences(posterior, names, path), 1) if rate else None
        return reading.by_token(path), rated

    def read(self, batch: Batch) -> Reading:
        with self._lock:
            if self.cache.is_full:
                self.cache = WordCache(self.pick, self.statistics)
            cache = self.cache
            types, marks = cache.types(batch.words), batch.marks
            starts = marks == 1
            tokens: Ints | slice = slice(None)
            is_word = cache.is_word[types]
            if np.count_nonzero(is_word) < len(is_word):  # quicker than `all` on a sentence
                # A sentence that starts at whitespace starts at the next word.
                tokens = is_word.nonzero()[0]
                starts = np.diff(starts.cumsum()[tokens], prepend=0) > 0
                types, marks = types[tokens], marks[tokens]
            if self.emissions.sentence_cues and len(types):
                cues = cache.cues.take(types, axis=0)
                starts, modes = self.emissions.sentence_cues.read(cues, starts, marks)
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
        return Reading(lattice, len(is_word), tokens, positions, modes)
