"""All that tagging reads: a pure function of the counts, the clusters and the settings."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..store.arrays import Ints
from ..text.spellings import Spellings
from .decode.lattice import Automaton, Candidates
from .models.default.words_in_context import ContextTables
from .models.emissions import EmissionTables
from .models.hmm import HMM
from .models.statistics import KnownWords, Statistics
from .models.transitions.agreement import Agreement
from .models.transitions.base import Waits
from .models.words import N_MODES

Lexicon = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class TaggerTables:
    """The estimated transitions and emissions, and the training words' candidates."""

    attrs: tuple[str, ...]
    labels: list[tuple[str, ...]]  # number 0 is the boundary
    known: KnownWords
    spellings: Spellings | None  # only the default model reads words that are typed otherwise
    automaton: Automaton
    waits: Waits | None
    agreement: Agreement | None
    emissions: EmissionTables
    max_candidates: int | None
    min_ratio: float
    lexicon: dict[str, tuple[str, ...]]
    dictionary: str  # its key, or ""
    scored: Candidates  # of the training words that have been scored in advance
    scored_entries: Ints  # [known words, modes], int32: the entry in `scored`, or else 0

    @classmethod
    def estimate(cls, model: HMM, statistics: Statistics, lexicon: Lexicon) -> "TaggerTables":
        """Estimate a model's tables. No word is scored in advance yet."""
        chain, emissions = model.transitions.build(statistics), model.emissions.build(statistics)
        neighbours = emissions.neighbours
        n_terms = (len(neighbours.tags), len(neighbours.pairs)) if neighbours else (0, 0)
        known, spellings = statistics.known, None
        if emissions.token_variants:
            labels = known.word_labels.commonest
            spellings = Spellings.of(known.words, known.word_counts, labels, emissions.is_informal)
        return cls(
            statistics.attrs,
            statistics.labels,
            known,
            spellings,
            chain.automaton,
            chain.waits,
            chain.agreement,
            emissions,
            model.emissions.max_candidates,
            model.emissions.min_ratio,
            dict(lexicon),
            statistics.dictionary.key if statistics.dictionary else "",
            Candidates.boundary(*n_terms),
            np.zeros((len(statistics.words), N_MODES), np.int32),
        )


@dataclass(frozen=True)
class FlatTables(TaggerTables):
    """Tables with the default emissions, which are nothing but arrays and so can be cached."""

    emissions: ContextTables
