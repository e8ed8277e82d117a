"""A model's tables at work: from a batch of tokens to a lattice, and on to labels."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import kernel
from ..store.arrays import Floats, Ints, Sparse, log, normalise
from ..store.counts import Label
from ..store.counts.counting import SPACE_VALUES
from ..store.strings import Vocabulary
from .candidates import CandidatePicker
from .decode.lattice import Lattice
from .decode.posteriors import posteriors
from .decode.viterbi import viterbi
from .marginals import confidences, likeliest_labels
from .models.default.guesser_features import MIXERS
from .models.default.neighbours import NeighbourCounts, TermSettings
from .models.default.words_in_context import ContextTables
from .models.spelling import Speller
from .models.statistics import Statistics
from .models.words import CASELESS, FIRST, MIDDLE, Words
from .tables import TaggerTables
from .waiting_words import WaitingWords, waiting_words
from .word_cache import WordCache

# The cache of words starts afresh once it holds about this much.
MAX_BYTES = 64_000_000
TYPE_BYTES, CANDIDATE_BYTES = 250, 60
# Where numpy must score the words for one process alone, it scores in advance only about this many
# words x labels, which takes a tenth of a second or so, less two for each counted pair.
NUMPY_CELLS, PAIR_CELLS = 1_200_000, 2


class Batch(NamedTuple):
    """The tokens of some sentences, laid end to end, as the tagger takes them."""

    words: list[str] | Ints  # strings, or uint64 keys that stand for them, as in a Doc
    marks: Ints  # [tokens], int8: 1 starts a sentence, -1 does not, 0 is unknown. The first is 1.
    presets: dict[int, Label]  # the values that some tokens must keep, "" where they are free
    spell: Callable[[Any], str] = str  # from one of `words` to its string


class BatchLattice(NamedTuple):
    """A batch's lattice, and where its words are. A token has the answer of its first word."""

    lattice: Lattice
    given: list[str]  # the text of each type
    types: Ints  # [positions], 0 at a boundary
    modes: Ints  # [positions]
    positions: Ints  # [tokens]. Whitespace is at position 0, which is a boundary.

    def by_token(self, by_position: NDArray[Any]) -> NDArray[Any]:
        return by_position.take(self.positions, axis=0)


class EstimatedModel:
    """A tagger that is ready to run: its tables, a cache of words and a decoder.

    `get_statistics` gives what the tables were estimated from. Tagging does not need that.
    """

    def __init__(
        self, tables: TaggerTables, speller: Speller, get_statistics: Callable[[], Statistics]
    ) -> None:
        self.tables, self.emissions, self._get_statistics = tables, tables.emissions, get_statistics
        self.pick = CandidatePicker(tables, speller)
        self._affinity = self.emissions.neighbours.affinity if self.emissions.neighbours else None
        n_copies = tables.automaton.scores.shape[1] // len(tables.labels)  # see `waiting_words`
        if self._affinity and n_copies > 1:
            columns = np.tile(self._affinity.label_columns, n_copies)
            self._affinity = self._affinity._replace(label_columns=columns)
        self.viterbi: Callable[[Lattice], Ints] = viterbi
        self._new_cache: Callable[[], WordCache] = partial(WordCache, tables, self.pick)
        self._scorer = None
        if extension := kernel.compiled():
            if isinstance(self.emissions, ContextTables):
                self._scorer = extension.Scorer(tables, speller.spell, MIXERS)
            self._new_cache = partial(extension.WordCache, tables, self.pick, self._scorer)
            self.viterbi = extension.Decoder(tables.automaton, self._affinity)
        else:
            for strings in tables.known.words, tables.known.lowers, tables.known.clustered:
                strings.id("")  # which makes its dict now, for forked workers to share
        self._lock = threading.Lock()  # guards the cache; decoding runs outside it
        self._forget_words()
        self._neighbour_counts: dict[tuple[TermSettings, int], Sparse] = {}
        # What each number stands for. No word gets the boundary's, so whitespace has it.
        self.labels = [tuple(SPACE_VALUES[attr] for attr in tables.attrs), *tables.labels[1:]]
        self.labels *= n_copies
        self.values = dict(zip(tables.attrs, np.array(self.labels, object).T, strict=True))
        self.strings = list(chain.from_iterable(self.labels))  # [labels x attrs]
        self.string_ids = np.arange(len(self.strings)).reshape(len(self.labels), -1)
        # The values of the first attribute, and each label's number among them.
        values = self.values[tables.attrs[0]].tolist()
        names = Vocabulary(list(dict.fromkeys(values)))
        self.names, self.name_ids = names.strings, names.ids(values)

    @cached_property
    def statistics(self) -> Statistics:
        return self._get_statistics()

    def neighbour_counts(self, term: TermSettings, side: int) -> Sparse:
        """The counts behind one side of a term. They are large, and kept only once asked for."""
        if (term, side) not in self._neighbour_counts:
            counter = NeighbourCounts(self.statistics, Words.counted(self.statistics), [term])
            self._neighbour_counts[term, side] = counter.count(term, side)
        return self._neighbour_counts[term, side]

    def _forget_words(self) -> None:
        self.cache = self._new_cache()
        self._waiting_words: WaitingWords | None = None
        self._preset_entries: dict[tuple[str, int, Label], int] = {}

    def scored_tables(self, will_be_kept: bool) -> TaggerTables:
        """The tables with the training words scored: all of them, if that is worth the time.

        The commonest eighth are also scored as first words, and as words read without case.
        """
        tables, cache = self.tables, self._new_cache()
        totals, strings = tables.known.word_labels.totals, tables.known.words.strings
        ids = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)].tolist()
        if self._scorer is None and not will_be_kept:
            cells = NUMPY_CELLS - PAIR_CELLS * len(self.statistics.pair_counts)
            ids = ids[: max(cells, 0) // len(tables.labels)]
        plain, restricted = self.pick.plain, self.pick.restricted
        ids = [i for i in ids if strings[i] not in restricted and plain(strings[i]) == strings[i]]
        entries = np.zeros_like(tables.scored_entries)
        for mode in (MIDDLE, FIRST, CASELESS) if self.emissions.sentence_cues else (MIDDLE,):
            some = ids if mode == MIDDLE else ids[: len(ids) // 8]
            entries[some, mode] = cache.entries_of([strings[i] for i in some], mode)
        scored = cache.candidates.take(np.arange(entries.max() + 1))
        return replace(tables, scored=scored, scored_entries=entries)

    def tag(self, batch: Batch, marginals: bool, rate: bool = False) -> tuple[Ints, Floats | None]:
        """Each token's label and, with `rate`, the probability of its first attribute."""
        placed, names = self.lattice(batch), self.name_ids
        if not (marginals or rate):
            return placed.by_token(self.viterbi(placed.lattice)), None
        posterior = posteriors(placed.lattice, self.emissions.temperature)
        path = likeliest_labels(posterior, names) if marginals else self.viterbi(placed.lattice)
        rated = placed.by_token(confidences(posterior, names, path)) if rate else None
        return placed.by_token(path), rated

    def lattice(self, batch: Batch) -> BatchLattice:
        """Build the lattice of a batch, scoring the words that the cache does not have."""
        with self._lock:
            if self._cached_bytes() > MAX_BYTES:
                self._forget_words()
            cache = self.cache
            try:
                if self.tables.waits and self._waiting_words is None:
                    log_prior = log(normalise(self.tables.known.label_counts))
                    self._waiting_words = waiting_words(self.tables.waits, cache, log_prior)
                entries, types, modes, positions = cache.read(batch.words, batch.marks, batch.spell)
            except BaseException:  # an interruption may have left a word half added
                self._forget_words()
                raise
            if batch.presets:
                wanted = {}
                for token, label in batch.presets.items():
                    at = int(positions[token])
                    if at:  # not whitespace
                        wanted[at] = cache.given[types[at]], int(modes[at]), label
                entries[list(wanted)] = self._entries_with_presets(list(wanted.values()))
            if self._waiting_words:
                self._waiting_words.widen(entries)
            lattice = Lattice(entries, cache.candidates, self.tables.automaton, self._affinity)
        return BatchLattice(lattice, cache.given, types, modes, positions)

    def _cached_bytes(self) -> int:
        cache, n_presets = self.cache, len(self._preset_entries)
        n_types = len(cache.given) + n_presets
        return TYPE_BYTES * n_types + CANDIDATE_BYTES * cache.n_candidates + cache.n_characters

    def _entries_with_presets(self, wanted: list[tuple[str, int, Label]]) -> list[int]:
        """The entry of each (word, mode, preset), with only the labels that its preset allows."""
        new = [key for key in dict.fromkeys(wanted) if key not in self._preset_entries]
        if new:
            given, modes, presets = map(list, zip(*new, strict=True))
            blocks = self.pick.candidates(self.pick.words(given, modes), given, presets)
            entries = chain.from_iterable(map(self.cache.add, blocks))
            self._preset_entries.update(zip(new, entries, strict=True))
        return list(map(self._preset_entries.__getitem__, wanted))
