"""The transitions of Charniak, Hendrickson, Jacobson and Perkowitz (1993)."""

from dataclasses import dataclass

import numpy as np

from ...arrays import normalise
from ...decode.lattice import Automaton
from ..settings import require
from ..statistics import Statistics
from .base import Chain, Transitions, bigram_counts, to_scores


@dataclass(frozen=True)
class NoTransitions(Transitions):
    """Equation 12: a label does not depend on its neighbours."""

    history = 0

    def build(self, statistics: Statistics) -> Chain:
        shape = 1, statistics.n_labels
        moves = np.zeros(shape, np.int32)
        return Chain(Automaton(np.zeros(shape, np.float32), moves, np.zeros(1, np.int32), 0), [()])


@dataclass(frozen=True)
class Bigram(Transitions):
    """Equation 23: P(t | u) = (1 - epsilon) C(u, t) / C(u) + epsilon."""

    epsilon: float = 1e-6

    def __post_init__(self) -> None:
        require(self, "epsilon", 0, 1)

    history = 1

    def build(self, statistics: Statistics) -> Chain:
        probabilities = (1 - self.epsilon) * normalise(bigram_counts(statistics)) + self.epsilon
        labels = np.arange(statistics.n_labels, dtype=np.int32)
        automaton = Automaton(to_scores(probabilities), labels[None], np.zeros_like(labels), 1)
        return Chain(automaton, [(label,) for label in labels.tolist()])
