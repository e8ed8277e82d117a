"""The default emissions: Equation 22's ratio, a guesser, and the word's neighbours.

This is a weighted product of count estimates, not a normalised generative model.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, log, normalise
from ..settings import require
from ..statistics import Statistics
from .base import Emissions, EmissionTables, Estimate, prior_evidence, ratio
from .guesser import Guess, Guesser
from .neighbours import AFTER, BEFORE, Neighbours, Term
from .sentence_cues import SentenceCues
from .words import CASELESS, FIRST, Words

# A first word's other case forms count for half, and for at most this many occurrences.
FIRST_WORD_COUNTS = 1.5


@dataclass(frozen=True)
class WordsInContext(Emissions):
    max_candidates: int | None = 5
    min_ratio: float = 0.007
    guesser: Guesser | None = None  # null for the default guesser
    common: int = 10  # a word seen more often than this needs no guess
    guess_strength: float = 0.7  # the guess counts as this many occurrences of the word
    other_case: float = 0.2  # the share of the guess that goes to the word's other case forms
    word_weight: float = 1.3
    tag_weight: float = 0.75  # for the tags before and after a word
    tag_smoothing: float = 3.0
    pair_weight: float = 0.7  # for the words before and after it
    pair_smoothing: float = 1.5
    temperature: float = 2.0  # the terms overlap, so their sum alone would be overconfident

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, "common word_weight tag_weight pair_weight", 0)
        require(self, "guess_strength tag_smoothing pair_smoothing temperature", 1e-6)
        require(self, "other_case", 0, 0.99)

    def build(self, statistics: Statistics) -> EmissionTables:
        return _Tables(self, statistics)


class _Tables(EmissionTables):
    neighbours: Neighbours

    def __init__(self, settings: WordsInContext, statistics: Statistics) -> None:
        self.settings, self.statistics = settings, statistics
        self.temperature = settings.temperature
        self.guess = Guess(settings.guesser or Guesser(), statistics, caseless=True)
        self.sentence_cues = SentenceCues(statistics)
        self.neighbours = Neighbours(
            statistics,
            tags=Term(settings.tag_weight, settings.tag_smoothing),
            pairs=Term(settings.pair_weight, settings.pair_smoothing),
        )

    def _counts(self, words: Words) -> tuple[Floats, Floats]:
        """C(w, t), and the counts of the word's other case forms, as [words, labels]."""
        own = self.statistics.word_labels.dense(words.ids)
        together = self.statistics.lower_labels.dense(words.lower_ids)
        caseless = words.modes == CASELESS
        own[caseless] = together[caseless]
        return own, together - own

    def estimate(self, words: Words) -> Estimate:
        """q(t | w) is proportional to C(w, t) + guess_strength x g(t | w)."""
        settings = self.settings
        counts, others = self._counts(words)
        n_others = others.sum(axis=1)
        rare = np.flatnonzero(counts.sum(axis=1) <= settings.common)
        # The other case forms' part of the guess, and their part as a first word's own counts.
        borrowed = settings.guess_strength * settings.other_case * (n_others > 0)
        shares = borrowed / np.maximum(n_others, 1)
        shares += (words.modes == FIRST) / (2 + n_others / FIRST_WORD_COUNTS)
        counts += shares[:, None] * others
        if len(rare):
            strengths = settings.guess_strength - borrowed[rare, None]
            counts[rare] += strengths * self.guess(words.take(rare))
        q = normalise(counts)

        def terms(rows: Ints, labels: Ints) -> dict[str, Floats]:
            seen_rows = self.neighbours.rows(words.lower_ids[rows], labels)
            return {
                "word": settings.word_weight * log(q[rows, labels]),
                "tag prior": -log(self.statistics.prior[labels]),
                "previous tag": self.neighbours.constants[BEFORE, seen_rows],
                "next tag": self.neighbours.constants[AFTER, seen_rows],
            }

        return Estimate(q, terms)

    def evidence(self, word: Words, label: int) -> dict[str, str]:
        (own,), (others,) = self._counts(word)
        what = "occurrences in any case" if word.modes[0] == CASELESS else "occurrences"
        parts = [ratio(own[label], own.sum(), what) if own.any() else "never seen"]
        if others.any():
            parts.append(ratio(others[label], others.sum(), "in another case"))
        if own.sum() <= self.settings.common:
            parts.append(self.guess.evidence(word, label))
        return {"word": "; ".join(parts), "tag prior": prior_evidence(self.statistics, label)}
