"""A model's estimated tables at work: from a batch of tokens to a lattice, and on to labels."""

import threading
from collections.abc import Callable
from itertools import chain, compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints, offsets
from ..counts import Label
from ..counts.tables import SPACE_VALUES
from ..decode.lattice import Lattice
from ..decode.posteriors import posteriors
from ..decode.viterbi import viterbi
from ..models.emissions.other_tokens import pair_quotes
from ..models.emissions.words import CASELESS, FIRST, MIDDLE
from ..models.hmm import HMM
from ..models.statistics import Statistics, Vocabulary
from .candidates import CandidatePicker, Lexicon
from .marginals import confidences, likeliest_labels
from .word_cache import Keyed, Numbered, WordCache

# Loading scores this many words x labels, in a tenth of a second or so, less what building the
# tables has taken of that time: about this many for each counted pair.
WARM_CELLS, PAIR_CELLS = 1_200_000, 2
_STEPS = np.array([1, 3])  # to the next word's position, within a sentence and across two


class Batch(NamedTuple):
    words: list[str] | Keyed | Numbered
    marks: Ints  # [tokens]: 1 starts a sentence, -1 does not, 0 is unknown. The first is 1.
    presets: dict[int, Label]  # the values that some tokens must keep, "" where they are free


class BatchLattice(NamedTuple):
    """A batch's lattice, and where its words are. A token has the answer of its first word."""

    lattice: Lattice
    cache: WordCache
    types: Ints  # [words]
    modes: Ints  # [words]
    positions: Ints  # [words], in the lattice
    first_words: Ints | None  # [tokens], -1 for whitespace. None if each token is one word.

    def by_token(self, by_position: NDArray[Any], whitespace: int = 0) -> NDArray[Any]:
        if self.first_words is None:
            return by_position[self.positions]
        result = by_position[np.append(self.positions, 0)[self.first_words]]
        result[self.first_words < 0] = whitespace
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
        cells = WARM_CELLS - PAIR_CELLS * len(self.statistics.pair_counts)
        n = min(int(np.count_nonzero(totals)), max(cells, 0) // self.statistics.n_labels)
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

    def read(self, batch: Batch) -> BatchLattice:
        with self._lock:
            if self.cache.is_full:
                self.cache = WordCache(self.pick, self.statistics)
            cache = self.cache
            types, marks = cache.types(batch.words), batch.marks
            first_words = None
            if np.count_nonzero(has_parts := cache.has_parts[types]):
                types, marks, first_words = _into_parts(types, marks, has_parts, cache.parts)
            starts = marks == 1
            if self.emissions.sentence_cues and len(types):
                cues = cache.cues.take(types, axis=0)
                starts, modes = self.emissions.sentence_cues.read(cues, starts, marks)
            else:
                modes = starts.astype(np.int64)  # FIRST or MIDDLE
            if self.emissions.other_tokens and self.emissions.other_tokens.has_directions:
                pair_quotes(types, starts, cache.quotes)
            entries = cache.entries(types, modes)
            if batch.presets:
                at: Ints = np.fromiter(batch.presets, np.int64)
                at = at if first_words is None else first_words[at]
                labels, at = list(compress(batch.presets.values(), at >= 0)), at[at >= 0]
                entries[at] = cache.preset_entries(types[at], modes[at], labels)
            candidates, affinity = cache.candidates, cache.affinity

        # Each sentence gets a boundary before it and another after it, and one more comes last.
        positions = np.add.accumulate(_STEPS.take(starts.view(np.uint8)))
        positions -= 2
        padded = np.zeros(positions[-1] + 3 if len(positions) else 2, np.int64)
        padded[positions] = entries
        lattice = Lattice(padded, candidates, self.chain.automaton, affinity)
        return BatchLattice(lattice, cache, types, modes, positions, first_words)


def _into_parts(
    types: Ints, marks: Ints, has_parts: Bools, parts: dict[int, list[int]]
) -> tuple[Ints, Ints, Ints]:
    """From tokens to words. Return their types and marks, and each token's first word."""
    replaced = list(map(parts.__getitem__, types[has_parts].tolist()))
    sizes = np.ones(len(types), np.int64)
    sizes[has_parts] = list(map(len, replaced))
    first = offsets(sizes)
    types = types.repeat(sizes)
    types[has_parts.repeat(sizes)] = list(chain.from_iterable(replaced))
    word_marks = np.full(len(types) + 1, -1)
    word_marks[first[:-1][sizes > 0]] = marks[sizes > 0]
    word_marks[first[:-1][marks == 1]] = 1  # a sentence that starts at whitespace, at the next word
    return types, word_marks[:-1], np.where(sizes > 0, first[:-1], -1)
