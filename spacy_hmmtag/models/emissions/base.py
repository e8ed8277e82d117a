"""What all emissions provide."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ...arrays import Floats, Ints
from ...plain import fold
from ..settings import require
from ..statistics import Statistics

if TYPE_CHECKING:
    from .layout import Layout
    from .neighbours import Neighbours

# How to read a word's capitals: as they are, as a sentence's first word, or not at all.
MIDDLE, FIRST, CASELESS = range(3)
N_MODES = 3


@dataclass(frozen=True)
class Words:
    """Words to be scored, in plain form."""

    texts: Sequence[str]
    modes: Ints
    statistics: Statistics

    @cached_property
    def ids(self) -> Ints:
        return self.statistics.words.ids(self.texts)

    @cached_property
    def lowers(self) -> list[str]:
        return list(map(fold, self.texts))

    @cached_property
    def lower_ids(self) -> Ints:
        return self.statistics.lowers.ids(self.lowers)

    def take(self, rows: Ints) -> "Words":
        return Words([self.texts[i] for i in rows.tolist()], self.modes[rows], self.statistics)


class Estimate(NamedTuple):
    probabilities: Floats  # [words, labels], P(t | w), by which candidates are picked
    terms: Callable[[Ints, Ints], dict[str, Floats]]  # (words, labels) -> the parts of the score


class Emitter(ABC):
    """Estimated emissions."""

    neighbours: "Neighbours | None" = None
    layout: "Layout | None" = None
    temperature: float = 1.0  # a path's probability is proportional to exp(score / temperature)

    @abstractmethod
    def estimate(self, words: Words) -> Estimate: ...

    @abstractmethod
    def evidence(self, word: Words, label: int) -> dict[str, str]:
        """The counts behind the terms for one word and label, by the terms' names."""


@dataclass(frozen=True)
class Emissions(ABC):
    max_candidates: int | None = None  # a word keeps at most this many labels; null for all
    min_ratio: float = 0.0  # and only those with at least this share of its best P(t | w)

    def __post_init__(self) -> None:
        require(self, "max_candidates", 1)
        require(self, "min_ratio", 0, 1)

    @abstractmethod
    def build(self, statistics: Statistics) -> Emitter: ...


def ratio(count: float, total: float, what: str) -> str:
    return f"{count:.10g} of {total:.10g} {what}"


def prior_evidence(statistics: Statistics, label: int) -> str:
    return ratio(statistics.label_counts[label], statistics.label_counts.sum(), "tokens")
