"""The default emissions: Equation 22's ratio, a guesser, and the word's neighbours.

This is a weighted product of count estimates, not a normalised generative model.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, log, normalise
from ...errors import HMMTagError
from ..settings import require
from ..statistics import Statistics
from .base import Emissions, EmissionTables, Estimate, prior_evidence, ratio
from .cluster_guess import ClusterExpert
from .guesser import Guess, Guesser, GuesserV2
from .neighbours import Neighbours, TermSettings
from .other_tokens import OtherTokens
from .sentence_cues import SentenceCues
from .views import Ending, LowerCased, View, WordClass
from .words import CASELESS, FIRST, Words

# A first word's other case forms count for half, and for at most this many occurrences.
FIRST_WORD_COUNTS = 1.5
# Beyond Equation 22's own division by P(t), a label with less than this share gains no more.
RARE_LABEL = 0.005


@dataclass(frozen=True)
class WordsInContext(Emissions):
    """Version 1, in which the settings from `prior_weight` on have no effect."""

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
    prior_weight: float = 1.0
    next_tag_factor: float = 1.0  # the tag after a word weighs this many times `tag_weight`
    class_tag_weight: float = 0.0  # as `tag_weight`, with the word's class in its place
    class_pair_weight: float = 0.0  # for the classes before and after a class, given clusters
    ending_pair_weight: float = 0.0  # for the words before and after an ending
    cluster_weight: float = 0.0  # in the guess
    other_cluster_weight: float = 0.0  # for the cluster of the word's other case
    spelling_weight: float = 1.0  # for the rest of the guess, where the word has a cluster
    untidy: bool = False  # read headlines, other tokenizers' tokens and curly quotes

    default_guesser = Guesser()

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, " ".join(name for name in vars(self) if name.endswith("_weight")), 0)
        if not isinstance(self.guesser, Guesser | None):
            raise HMMTagError("The guesser block must be a Guesser. Give it that architecture.")
        require(self, "common next_tag_factor", 0)
        require(self, "guess_strength tag_smoothing pair_smoothing temperature", 1e-6)
        require(self, "other_case", 0, 0.99)
        require(self, "cluster_weight other_cluster_weight spelling_weight", 0, 3)

    @property
    def uses_clusters(self) -> bool:
        weights = self.class_tag_weight, self.class_pair_weight, self.other_cluster_weight
        return bool(self.cluster_weight or any(weights))

    def build(self, statistics: Statistics) -> EmissionTables:
        return _Tables(self, statistics)


@dataclass(frozen=True)
class WordsInContextV2(WordsInContext):
    """The weights come from `benchmarks.fit`."""

    max_candidates: int | None = 5
    min_ratio: float = 0.004
    common: int = 30
    guess_strength: float = 0.9
    other_case: float = 0.24
    word_weight: float = 1.43
    tag_weight: float = 0.45
    tag_smoothing: float = 1.6
    pair_weight: float = 0.5
    pair_smoothing: float = 1.4
    temperature: float = 2.2
    prior_weight: float = 1.25
    next_tag_factor: float = 1.5
    class_tag_weight: float = 0.24
    class_pair_weight: float = 0.18
    ending_pair_weight: float = 0.2
    cluster_weight: float = 0.31
    other_cluster_weight: float = 0.16
    spelling_weight: float = 0.58
    untidy: bool = True

    default_guesser = GuesserV2()


class _Tables(EmissionTables):
    neighbours: Neighbours

    def __init__(self, settings: WordsInContext, statistics: Statistics) -> None:
        self.settings, self.statistics = settings, statistics
        self.temperature = settings.temperature
        extra = (settings.prior_weight - 1) * log(statistics.prior + RARE_LABEL)
        self._by_prior = -log(statistics.prior) - extra  # [labels]
        known = Words.known(statistics)
        self.guess = Guess(settings.guesser or settings.default_guesser, statistics, caseless=True)
        weights = settings.cluster_weight, settings.other_cluster_weight
        self.cluster_experts = [
            ClusterExpert(known, which, weight)
            for which, weight in enumerate(weights)
            if weight and statistics.clusters
        ]
        self.sentence_cues = SentenceCues(known, headlines=settings.untidy)
        self.other_tokens = OtherTokens(statistics) if settings.untidy else None
        self.neighbours = _neighbours(settings, known)

    def _counts(self, words: Words) -> tuple[Floats, Floats]:
        """C(w, t), and the counts of the word's other case forms, as [words, labels]."""
        own = self.statistics.word_labels.dense(words.ids)
        together = self.statistics.lower_labels.dense(words.lower_ids)
        caseless = words.modes == CASELESS
        own[caseless] = together[caseless]
        return own, together - own

    def _guess(self, words: Words, rows: Ints) -> Floats:
        """g(t | w), as [rows, labels]."""
        if not self.cluster_experts:
            return self.guess(words.take(rows))
        has_cluster = words.clusters[0, rows] > 0
        guess = self.guess(
            words.take(rows), np.where(has_cluster, self.settings.spelling_weight, 1)
        )
        for expert in self.cluster_experts:
            guess *= expert(words, rows)
        return normalise(guess)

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
            counts[rare] += strengths * self._guess(words, rare)
        q = normalise(counts)

        def terms(rows: Ints, labels: Ints) -> dict[str, Floats]:
            return {
                "word": settings.word_weight * log(q[rows, labels]),
                "tag prior": self._by_prior[labels],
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
            parts += filter(None, (each.evidence(word, label) for each in self.cluster_experts))
        return {"word": "; ".join(parts), "tag prior": prior_evidence(self.statistics, label)}


def _neighbours(settings: WordsInContext, known: Words) -> Neighbours:
    """The terms whose weights are not 0. Without clusters, a word's class is its ending."""

    def tags(own: View, before: float, after: float) -> TermSettings:
        return TermSettings(own, None, (before, after), settings.tag_smoothing)

    def pairs(own: View, other: View, weight: float) -> list[TermSettings]:
        return (
            [TermSettings(own, other, (weight, weight), settings.pair_smoothing)] if weight else []
        )

    word = LowerCased(known)
    by_tag = [tags(word, settings.tag_weight, settings.tag_weight * settings.next_tag_factor)]
    by_pair = pairs(word, word, settings.pair_weight)
    if settings.uses_clusters or settings.ending_pair_weight:
        ending = Ending(known)
        word_class = WordClass(known, ending) if known.statistics.clusters else ending
        if weight := settings.class_tag_weight:
            by_tag.append(tags(word_class, weight, weight))
        by_pair += pairs(ending, word, settings.ending_pair_weight)
        by_pair += pairs(
            word_class, word_class, settings.class_pair_weight * (word_class != ending)
        )
    return Neighbours(known.statistics, by_tag, by_pair)
