"""The best path through a lattice, in numpy. `kernel/viterbi.pxi` has a twin of `Decoder`.

The forward pass goes over windows of bounded size, and the posteriors share it.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...errors import HMMTagError
from ...store.arrays import Floats, Ints
from ...store.int_list import IntList
from .graph import Graph, build_graph
from .lattice import Affinity, Automaton, Candidates, Lattice

# About this many edges keep a window's arrays in the processor's cache.
WINDOW_EDGES = 40_000
# One position with more edges than this would take gigabytes.
MAX_POSITION_EDGES = 20_000_000


class Sweep(NamedTuple):
    """The result of the forward pass over one window."""

    start: int  # the window's first position
    graph: Graph
    values: Floats  # [states], over the paths from the start of the run
    totals: Floats  # [edges], the source's value plus the edge's score


def windows(lattice: Lattice) -> Iterator[tuple[int, int]]:
    """Split positions 1 and up into windows, ending each where its last run ends if possible."""
    sizes = lattice.candidates.sizes[lattice.entries]
    states = sizes.astype(np.float64)  # at most this many at each position
    for back in range(1, lattice.memory):
        states[back:] *= sizes[:-back]
    if lattice.memory > 2:
        states = np.minimum(states, len(lattice.automaton.scores) + sizes)
        states[lattice.entries == 0] = 1
    edges = states[:-1] * sizes[1:]
    if edges.sum() <= WINDOW_EDGES:
        yield 1, len(sizes)
        return
    if edges.max() > MAX_POSITION_EDGES:
        raise HMMTagError(
            f"Words with up to {sizes.max()} candidate tags are too many to decode. "
            "Set max_candidates in the model's emissions block."
        )
    before = np.concatenate([[0, 0], edges.cumsum()])  # edges into earlier positions
    start = 1
    while start < len(sizes):
        stop = max(int(before.searchsorted(before[start] + WINDOW_EDGES)) - 1, start + 1)
        cuts = np.flatnonzero(states[start:stop] == 1)
        if len(cuts):
            stop = start + int(cuts[-1]) + 1
        yield start, stop
        start = stop


def sweeps(lattice: Lattice, combine: np.ufunc, temperature: float = 1.0) -> Iterator[Sweep]:
    """Sweep each window forward, and yield them in an order fit for the backward pass.

    A window with several exit states comes straight after the window that follows it. Until
    then only its entrance values are kept, so a run of any length takes little memory.
    """

    def sweep(start: int, stop: int, entrance: Floats | float) -> Sweep:
        graph = build_graph(lattice, start, stop)
        return Sweep(start, graph, *forward(graph, entrance, combine, temperature))

    unfinished = []
    entrance: Floats | float = 0.0
    for start, stop in windows(lattice):
        current = sweep(start, stop, entrance)
        if current.graph.n_states[-1] > 1:
            unfinished.append((start, stop, entrance))
            entrance = current.values[current.graph.exit]
            entrance = entrance - entrance.max()
        else:
            yield current
            while unfinished:
                yield sweep(*unfinished.pop())
            entrance = 0.0


def forward(
    graph: Graph, entrance: Floats | float, combine: np.ufunc, temperature: float
) -> tuple[Floats, Floats]:
    """Run the forward pass, a layer at a time. Return the `values` and `totals` of a Sweep.

    `combine` joins the paths into a state: np.maximum for Viterbi, np.logaddexp to sum them.
    """
    # The first layer reads before anything is written, so each run starts from zero.
    values = np.zeros(len(graph.candidates))
    values[graph.entrance] = entrance
    totals = graph.scores / temperature
    bounds = zip(graph.layers.tolist(), graph.first_edges[graph.layers].tolist(), strict=True)
    for (first, first_edge), (last, last_edge) in pairwise(bounds):
        totals[first_edge:last_edge] += values[graph.sources[first_edge:last_edge]]
        combine.reduceat(totals[:last_edge], graph.first_edges[first:last], out=values[first:last])
    return values, totals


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
