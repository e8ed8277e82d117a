"""What all emissions provide."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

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


class Words(NamedTuple):
    """Words to be scored, in plain form."""

    texts: list[str]
    modes: Ints
    ids: Ints  # in `statistics.words`
    lower_ids: Ints  # in `statistics.lowers`
    statistics: Statistics

    @classmethod
    def of(cls, texts: list[str], modes: Ints | int, statistics: Statistics) -> "Words":
        ids = statistics.words.ids(texts)
        lower_ids = statistics.lower_ids[ids]
        new = np.flatnonzero(ids == statistics.words.unknown)
        lower_ids[new] = statistics.lowers.ids([fold(texts[i]) for i in new.tolist()])
        return cls(texts, np.broadcast_to(modes, ids.shape), ids, lower_ids, statistics)

    def take(self, rows: Ints) -> "Words":
        texts = list(map(self.texts.__getitem__, rows.tolist()))
        return Words(texts, self.modes[rows], self.ids[rows], self.lower_ids[rows], self.statistics)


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
