"""The best path through a lattice, in numpy. `kernel/viterbi.pxi` has a twin of `Decoder`."""

from itertools import pairwise

import numpy as np

from ...store.arrays import Ints
from ...store.int_list import IntList
from .lattice import Affinity, Automaton, Candidates, Lattice
from .sweep import sweeps


class Decoder:
    """Called with the other two parts of a lattice, it gives each position's label."""

    def __init__(self, automaton: Automaton, affinity: Affinity | None) -> None:
        self._automaton, self._affinity = automaton, affinity

    def __call__(self, entries: IntList, candidates: Candidates) -> IntList:
        lattice = Lattice(entries.to_array(), candidates, self._automaton, self._affinity)
        return IntList(viterbi(lattice).tolist())


def viterbi(lattice: Lattice) -> Ints:
    """The label at each position. At a tie, a state comes from the first of its best sources."""
    labels = np.zeros(len(lattice.entries), np.int64)
    exit_state = 0
    for start, graph, values, totals in sweeps(lattice, np.maximum):
        best_edges = (totals == values[graph.targets]).nonzero()[0]
        n_entrance = graph.layers[0]  # these states have no incoming edges
        if len(best_edges) > len(values) - n_entrance:  # ties: keep each state's first best edge
            best_edges = best_edges[best_edges.searchsorted(graph.first_edges[n_entrance:-1])]
        backpointers = np.zeros(len(values), np.int64)
        backpointers[n_entrance:] = graph.sources[best_edges]

        # Trace all runs back together, from the states in which they end.
        on_path = np.zeros(len(values), bool)
        on_path[graph.first_states[graph.n_states == 1]] = True
        on_path[graph.first_states[-1] + exit_state] = True
        for last, first in pairwise(graph.layers[::-1].tolist()):
            on_path[backpointers[first:last][on_path[first:last]]] = True

        # Each position has one state on the path: the first from its own first state on.
        n_on_path_before = on_path.cumsum(dtype=np.int64) - on_path
        path = on_path.nonzero()[0][n_on_path_before[graph.first_states]]
        chosen = graph.candidates[path[1:]]
        labels[start : start + len(chosen)] = lattice.candidates.labels[chosen]
        exit_state = path[0]  # this window's entrance is the exit of the window before it
    return labels
