"""What all emissions provide."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...store.arrays import Bools, Floats, Ints
from .default.governors import Governors
from .default.neighbours import Neighbours
from .default.sentence_cues import SentenceCues
from .default.token_variants import TokenVariants
from .settings import Settings, require
from .statistics import KnownWords, Statistics
from .words import Words


class Estimate(NamedTuple):
    """What the emissions say of some words."""

    probabilities: Floats  # [words, labels], P(t | w), by which candidates are picked
    terms: Callable[[Ints, Ints], dict[str, Floats]]  # (words, labels) -> the parts of the score


class EmissionTables(ABC):
    """Estimated emissions."""

    neighbours: Neighbours | None = None
    sentence_cues: SentenceCues | None = None
    token_variants: TokenVariants | None = None
    is_informal: bool = False
    governors: Governors | None = None
    universal_labels: dict[str, Bools] | None = None  # see `default.universal_words`
    temperature: float = 1.0  # a path's probability is proportional to exp(score / temperature)

    @abstractmethod
    def estimate(self, words: Words, allowed: dict[int, Bools]) -> Estimate:
        """It may use `allowed`, which has for some rows the labels that are left to the word."""

    @abstractmethod
    def evidence(self, word: Words, label: int) -> dict[str, str]:
        """The counts behind the terms for one word and label, by the terms' names."""


@dataclass(frozen=True)
class Emissions(Settings, ABC):
    """The settings of an emission model, which `build` turns into tables."""

    max_candidates: int | None = None  # a word keeps at most this many labels; null for all
    min_ratio: float = 0.0  # and only those with at least this share of its best P(t | w)

    groups_tags = False  # see `Statistics.groups`

    def __post_init__(self) -> None:
        require(self, "max_candidates", 1)
        require(self, "min_ratio", 0, 1)

    @property
    def uses_clusters(self) -> bool:
        return False

    @abstractmethod
    def build(self, statistics: Statistics) -> EmissionTables: ...


def ratio(count: float, total: float, what: str) -> str:
    return f"{count:.10g} of {total:.10g} {what}"


def prior_evidence(known: KnownWords, label: int) -> str:
    return ratio(known.label_counts[label], known.label_counts.sum(), "tokens")
