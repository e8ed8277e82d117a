"""The default emissions: Equation 22's ratio, a guesser, and the word's neighbours.

This is a weighted product of count estimates, not a normalised generative model.
"""

from dataclasses import dataclass, replace

import numpy as np

from ....errors import HMMTagError
from ....store.arrays import TINY, Bools, Floats, Ints, Sparse, int_array, log, normalise, table
from ..emissions import Emissions, EmissionTables, Estimate, prior_evidence, ratio
from ..settings import require
from ..statistics import Statistics
from ..words import CASELESS, FIRST, Words
from .cluster_guess import ClusterExpert
from .dictionary_guess import DictionaryGuess
from .governors import Governors
from .guesser import Guess, Guesser, GuesserV2
from .neighbours import Neighbours, TermSettings
from .part_guess import PartGuess, weighted_examples
from .sentence_cues import SentenceCues
from .token_variants import TokenVariants
from .universal_words import universal_labels
from .word_views import CLASS, ENDING, WORD

# A first word's other case forms count for half, and for at most this many occurrences.
FIRST_WORD_COUNTS = 1.5
FALLBACK_COUNTS = 0.01  # for the labels that a user's entry allows, which may have had none
# Beyond Equation 22's own division by P(t), a label with less than this share gains no more.
RARE_LABEL = 0.005


@dataclass(frozen=True)
class WordsInContext(Emissions):
    """The settings of the default emissions.

    These defaults are version 1, in which the settings from `prior_weight` on have no effect.
    """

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
    informal: bool = False  # read lengthened words and emoji, and fit a verb to its governor

    default_guesser = Guesser()
    part_passes, conversion_strength = 0, 0.0  # these are settings from version 3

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

    def build(self, statistics: Statistics) -> "ContextTables":
        counted = Words.counted(statistics)
        extra = (self.prior_weight - 1) * log(statistics.prior + RARE_LABEL)
        listed, part_guess = self._later_guesses(statistics, counted)
        reads_variants = self.untidy or self.informal
        return ContextTables(
            neighbours=Neighbours.estimate(statistics, counted, self._terms(statistics)),
            sentence_cues=SentenceCues.estimate(statistics, counted, headlines=self.untidy),
            token_variants=TokenVariants.estimate(statistics) if reads_variants else None,
            is_informal=self.informal,
            governors=Governors.estimate(statistics) if self.informal else None,
            universal_labels=universal_labels(statistics) if self.informal else None,
            temperature=self.temperature,
            guess=Guess.estimate(self.guesser or self.default_guesser, statistics, caseless=True),
            cluster_experts=[
                ClusterExpert.estimate(statistics, counted, which, weight)
                for which, weight in enumerate([self.cluster_weight, self.other_cluster_weight])
                if weight and statistics.clusters
            ],
            by_prior=-log(statistics.prior) - extra,
            common=self.common,
            guess_strength=self.guess_strength,
            other_case=self.other_case,
            word_weight=self.word_weight,
            spelling_weight=self.spelling_weight,
            part_guess=part_guess,
            dictionary_guess=listed,
            conversions=_conversions(statistics.word_labels, self.conversion_strength),
        )

    def _later_guesses(
        self, statistics: Statistics, counted: Words
    ) -> tuple[DictionaryGuess | None, PartGuess | None]:
        passes = self.part_passes
        if not (passes or statistics.dictionary):
            return None, None
        examples = weighted_examples(statistics, counted)
        listed = DictionaryGuess.estimate(statistics, *examples) if statistics.dictionary else None
        return listed, PartGuess.estimate(statistics, *examples, listed, passes) if passes else None

    def _terms(self, statistics: Statistics) -> list[TermSettings]:
        """The neighbour terms that have a weight. Without clusters, a class is an ending."""
        word_class = CLASS if statistics.clusters else ENDING
        tag_weights = self.tag_weight, self.tag_weight * self.next_tag_factor
        terms = [TermSettings(WORD, None, tag_weights, self.tag_smoothing)]
        for own, other, weight in [
            (word_class, None, self.class_tag_weight),
            (WORD, WORD, self.pair_weight),
            (ENDING, WORD, self.ending_pair_weight),
            (CLASS, CLASS, self.class_pair_weight if statistics.clusters else 0),
        ]:
            if weight:
                smoothing = self.pair_smoothing if other else self.tag_smoothing
                terms.append(TermSettings(own, other, (weight, weight), smoothing))
        return terms


@dataclass(frozen=True)
class WordsInContextV2(WordsInContext):
    """The default emissions' settings in version 2. The weights come from `benchmarks.fit`."""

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


@dataclass(frozen=True)
class WordsInContextV3(WordsInContextV2):
    """For labels with features: a second guess, and tag conversion. Its weights suit treebanks."""

    max_candidates: int | None = 12
    min_ratio: float = 0.002
    guess_strength: float = 0.6
    other_case: float = 0.5
    word_weight: float = 1.7
    tag_weight: float = 0.35
    temperature: float = 1.8
    prior_weight: float = 1.4
    next_tag_factor: float = 1.1
    part_passes: int = 2  # over the rare words, to fit the second guess; with 0 there is none
    conversion_strength: float = 0.3  # so many occurrences go to labels that the word lacks

    default_guesser = GuesserV2(rare=50, smoothing=3.0, prefix=0.6)
    groups_tags = True

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, "part_passes conversion_strength", 0)


def _conversions(tagged: Sparse, strength: float) -> Sparse | None:
    """[labels, labels]: from each label to the others that its words have, `strength` in all."""
    if not strength:
        return None
    had = replace(tagged, values=np.ones(len(tagged.values)))
    shared = had.transposed().times(had)
    shared = shared.where(shared.rows != shared.columns)
    return replace(shared, values=strength * shared.values / shared.totals[shared.rows])


@dataclass(frozen=True, kw_only=True)
class ContextTables(EmissionTables):
    """The tables of `WordsInContext`. They are flat, so they can be cached and compiled."""

    neighbours: Neighbours
    sentence_cues: SentenceCues
    token_variants: TokenVariants | None
    is_informal: bool
    governors: Governors | None
    universal_labels: dict[str, Bools] | None
    temperature: float
    guess: Guess
    cluster_experts: list[ClusterExpert]
    by_prior: Floats  # [labels], the term of the tag's prior
    common: int  # this and the rest are the settings of those names
    guess_strength: float
    other_case: float
    word_weight: float
    spelling_weight: float
    part_guess: PartGuess | None
    dictionary_guess: DictionaryGuess | None
    conversions: Sparse | None

    def _counts(self, words: Words) -> tuple[Floats, Floats]:
        """C(w, t), and the counts of the word's other case forms, as [words, labels]."""
        own = words.known.word_labels.dense(words.ids)
        together = words.known.lower_labels.dense(words.lower_ids)
        caseless = words.modes == CASELESS
        own[caseless] = together[caseless]
        return own, together - own

    def _guess(self, words: Words, rows: Ints) -> Floats:
        """g(t | w), as [rows, labels]."""
        guess, listed = self._guess_by_spelling(words, rows), self.dictionary_guess
        return listed.mix(words.take(rows), guess) if listed else guess

    def _guess_by_spelling(self, words: Words, rows: Ints) -> Floats:
        some = words.take(rows)
        if self.cluster_experts:
            guess = self.guess(some, np.where(some.clusters[0] > 0, self.spelling_weight, 1))
            for expert in self.cluster_experts:
                guess *= expert(words, rows)
            guess = normalise(guess)
        else:
            guess = self.guess(some)
        return self.part_guess.mix(some, guess, self.dictionary_guess) if self.part_guess else guess

    def _converted(self, counts: Floats) -> Floats:
        """What the words' own labels give to others, as [words, labels]."""
        assert self.conversions is not None
        rows, labels = counts.nonzero()
        owners, cells = self.conversions.cells(labels)
        weights = normalise(counts)[rows, labels][owners] * self.conversions.values[cells]
        return table(rows[owners], self.conversions.columns[cells], weights, counts.shape)

    def estimate(self, words: Words, allowed: dict[int, Bools]) -> Estimate:
        """q(t | w) is proportional to C(w, t) + guess_strength x g(t | w)."""
        counts, others = self._counts(words)
        n_others = others.sum(axis=1)
        rare = np.flatnonzero(counts.sum(axis=1) <= self.common)
        # The other case forms' part of the guess, and their part as a first word's own counts.
        borrowed = self.guess_strength * self.other_case * (n_others > 0)
        shares = borrowed / np.maximum(n_others, 1)
        shares += (words.modes == FIRST) / (2 + n_others / FIRST_WORD_COUNTS)
        converted = self._converted(counts[rare]) if self.conversions else 0
        counts += shares[:, None] * others
        if len(rare):
            strengths = self.guess_strength - borrowed[rare, None]
            counts[rare] += strengths * self._guess(words, rare) + converted
        if allowed:  # the first guess gives every label a share, so it can choose among any
            rows, masks = int_array(list(allowed)), np.array(list(allowed.values()))
            fallback = normalise(self.guess(words.take(rows)) * masks + TINY * masks)
            counts[rows] = counts[rows] * masks + FALLBACK_COUNTS * fallback
        q = normalise(counts)

        def terms(rows: Ints, labels: Ints) -> dict[str, Floats]:
            by_word = self.word_weight * log(q[rows, labels])
            return {"word": by_word, "tag prior": self.by_prior[labels]}

        return Estimate(q, terms)

    def evidence(self, word: Words, label: int) -> dict[str, str]:
        (own,), (others,) = self._counts(word)
        what = "occurrences in any case" if word.modes[0] == CASELESS else "occurrences"
        parts = [ratio(own[label], own.sum(), what) if own.any() else "never seen"]
        if others.any():
            parts.append(ratio(others[label], others.sum(), "in another case"))
        if own.sum() <= self.common:
            parts.append(self.guess.evidence(word, label))
            parts += filter(None, (each.evidence(word, label) for each in self.cluster_experts))
            if self.part_guess:
                parts.append(self.part_guess.evidence(word, label, self.dictionary_guess))
            if self.dictionary_guess:
                before = self._guess_by_spelling(word, np.zeros(1, np.int64))
                parts.append(self.dictionary_guess.evidence(word, label, before))
            if self.conversions and (converted := self._converted(own[None])[0, label]):
                parts.append(f"{converted:.2g} of an occurrence converted from its other tags")
        return {"word": "; ".join(parts), "tag prior": prior_evidence(word.known, label)}
