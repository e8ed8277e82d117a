"""What all transitions provide."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from ....store.arrays import GRID, TINY, Floats, Ints, arange, table
from ...decode.lattice import Automaton
from ..statistics import Statistics
from .agreement import Agreement

# An automaton's scores are dense: at most this many states x labels, or 64 MB.
MAX_CELLS = 16_000_000


class Waits(NamedTuple):
    """The memory of `awaited_verb`. Copy 0 of the labels is the one that awaits nothing."""

    copies: dict[str, int]  # by an auxiliary in lower case, the copy that it starts
    verbs: list[str]  # [copies - 1]: the tag that each awaits
    roles: Ints  # [labels], int8: see `counts.auxiliaries`
    gains: Floats  # [copies - 1, last label, label]
    names: Ints  # [labels]: the number of each one's tag
    counts: Floats  # [copies - 1, last name, name]

    def spellings(self) -> dict[str, int]:
        """`copies`, by each way in which an auxiliary may be written."""
        return {
            spelling: copy
            for word, copy in self.copies.items()
            for plain in (word, word.capitalize(), word.upper())
            for spelling in (plain, plain.replace("'", "’"))
        }


class Chain(NamedTuple):
    """Estimated transitions."""

    automaton: Automaton
    histories: list[tuple[int, ...]]  # the labels that each learnt state remembers, oldest first
    waits: Waits | None = None
    agreement: Agreement | None = None  # which the automaton's scores already include


class Transitions(ABC):
    """The settings of a transition model, which `build` turns into an automaton."""

    @property
    @abstractmethod
    def history(self) -> int:
        """How many earlier labels the counts must hold."""

    @abstractmethod
    def build(self, statistics: Statistics) -> Chain: ...


def to_scores(probabilities: Floats) -> Floats:
    """`snap(log(probabilities))` as float32. It works in place, as these tables are large."""
    np.log(np.maximum(probabilities, TINY, out=probabilities), out=probabilities)
    probabilities *= GRID
    np.rint(probabilities, out=probabilities)
    probabilities /= GRID
    return probabilities.astype(np.float32)


def bigram_counts(statistics: Statistics, groups: Ints | None = None) -> Floats:
    """C(u, t), over labels or over groups of them."""
    if groups is None:
        groups = arange(statistics.n_labels)
    (previous, labels), counts = statistics.ngrams(2)
    size = int(groups.max()) + 1
    return table(groups[previous], groups[labels], counts, (size, size))
