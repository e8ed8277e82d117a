"""A model's tables at work: from a batch to a lattice, and on to labels."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..compiled import twin
from ..dictionary.analyser import Analyser
from ..store.arrays import Floats, Sparse, arange
from ..store.counts.counting import SPACE_VALUES
from ..store.int_list import IntList
from ..store.lock import LOCK
from ..store.strings import Vocabulary
from ..text.batch import Batch
from ..text.word_table import Values, WordTable
from ..typography import without_typography
from .candidates import Scorer
from .decode.posteriors import confidences, likeliest_labels, posteriors
from .decode.viterbi import Decoder
from .lattice_builder import BatchLattice, LatticeBuilder
from .models.default.neighbours import NeighbourCounts, TermSettings
from .models.default.words_in_context import ContextTables
from .models.spelling import Speller
from .models.statistics import Statistics
from .models.words import CASELESS, FIRST, MIDDLE, Words
from .tables import TaggerTables

# Where numpy must score the words for one process alone, it scores in advance only about this many
# words x labels, which takes a tenth of a second or so, less two for each counted pair.
NUMPY_CELLS, PAIR_CELLS = 1_200_000, 2
KERNEL_CELLS, KEPT_KERNEL_CELLS = 2_500_000, 15_000_000  # the same for the kernel, and for a cache
MOST_WORDS = 60_000  # more would take memory and save little


class EstimatedModel:
    """A tagger that is ready to run: its tables, a scorer of new words and a decoder.

    `get_statistics` gives what the tables were estimated from. Tagging does not need that.
    """

    def __init__(
        self,
        tables: TaggerTables,
        speller: Speller,
        get_statistics: Callable[[], Statistics],
        dictionary: Analyser | None = None,
    ) -> None:
        self.tables, self.emissions, self._get_statistics = tables, tables.emissions, get_statistics
        self.scorer = self._quick_scorer = Scorer(tables, speller, dictionary)
        if isinstance(self.emissions, ContextTables):
            self._quick_scorer = twin(Scorer)(tables, speller, dictionary)
        self._affinity = self.emissions.neighbours.affinity if self.emissions.neighbours else None
        n_copies = tables.automaton.scores.shape[1] // len(tables.labels)  # see `waiting_words`
        if self._affinity and n_copies > 1:
            columns = np.tile(self._affinity.label_columns, n_copies)
            self._affinity = self._affinity._replace(label_columns=columns)
        self.viterbi = twin(Decoder)(tables.automaton, self._affinity)
        self._neighbour_counts: dict[tuple[TermSettings, int], Sparse] = {}
        # What each number stands for. No word gets the boundary's, so whitespace has it.
        labels = [tuple(map(SPACE_VALUES.__getitem__, tables.attrs)), *tables.labels[1:]] * n_copies
        self.values = {attr: [each[i] for each in labels] for i, attr in enumerate(tables.attrs)}
        # The values of the first attribute, and each label's number among them.
        values = self.values[tables.attrs[0]]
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

    def _new_builder(self) -> LatticeBuilder:
        return LatticeBuilder(self.tables, self._affinity, self.scorer, self._quick_scorer)

    def scored_tables(self, will_be_kept: bool, n_pairs: int) -> TaggerTables:
        """The tables with the commoner training words scored, as many as are worth the time.

        An eighth of those are also scored as first words, and as words read without case.
        """
        tables, builder = self.tables, self._new_builder()
        totals, strings = tables.known.word_labels.totals, tables.known.words.strings
        n_words = min(np.count_nonzero(totals), MOST_WORDS)
        ids = np.argsort(-totals, kind="stable")[:n_words].tolist()
        if not isinstance(self._quick_scorer, Scorer):  # the kernel soon scores a rarer word
            cells = KEPT_KERNEL_CELLS if will_be_kept else KERNEL_CELLS
            ids = ids[: cells // len(tables.labels)]
        elif not will_be_kept:
            cells = NUMPY_CELLS - PAIR_CELLS * n_pairs
            ids = ids[: max(cells, 0) // len(tables.labels)]
        plain, restricted = without_typography, self.scorer.restricted
        ids = [i for i in ids if strings[i] not in restricted and plain(strings[i]) == strings[i]]
        entries, table = np.zeros_like(tables.scored_entries), WordTable()
        for mode in (MIDDLE, FIRST, CASELESS) if self.emissions.sentence_cues else (MIDDLE,):
            some = ids if mode == MIDDLE else ids[: len(ids) // 8]
            texts = [strings[i] for i in some]
            entries[some, mode] = builder.entries_of(table, texts, mode).to_array()
        scored = builder.store.table.source.take(arange(int(entries.max()) + 1))
        return replace(tables, scored=scored, scored_entries=entries)

    def tag(
        self, batch: Batch, marginals: bool, rate: bool = False
    ) -> tuple[IntList, Floats | None]:
        """Each row's label and, with `rate`, the probability of its first attribute."""
        placed, names, rated = self.lattice(batch), self.name_ids, None
        if marginals or rate:
            posterior = posteriors(placed.lattice, self.emissions.temperature)
        if marginals:
            path = IntList(likeliest_labels(posterior, names).tolist())
        else:
            path = self.viterbi(placed.widened, placed.candidates)
        if rate:
            rated = placed.by_row(confidences(posterior, names, path.to_array()))
        return path.take(placed.positions), rated

    def lattice(self, batch: Batch) -> BatchLattice:
        """The labels that the batch already has are presets, which its words must keep."""
        with LOCK, batch.table as table:
            builder, _ = table.kept_for(self, lambda: self._new_memos(table))
            return builder.build(batch)

    def columns(self, labels: IntList, table: WordTable) -> dict[str, IntList]:
        """By attribute, the values of some labels as words."""
        with LOCK, table:
            _, values = table.kept_for(self, lambda: self._new_memos(table))
            return {attr: each.numbers(labels, table) for attr, each in values}

    def _new_memos(self, table: WordTable) -> tuple[LatticeBuilder, list[tuple[str, Values]]]:
        return self._new_builder().start(table), [(a, Values(v)) for a, v in self.values.items()]
