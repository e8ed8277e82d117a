"""A window of a lattice spelt out as states and edges, ordered so that numpy can sweep it.

No choice crosses a position that has one state, so the positions fall into independent runs.
A layer holds the states at one depth in all runs, and depends only on the layer before it.
The sweep loops over layers, never over tokens.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, expand, group, offsets
from .lattice import Lattice


class Graph(NamedTuple):
    """States are numbered by layer. Those of the position before the window come first."""

    first_states: Ints  # [1 + positions], from the position before the window
    n_states: Ints  # [1 + positions]
    layers: Ints  # [layers + 1], where each layer's states begin
    candidates: Ints  # [states]
    first_edges: Ints  # [states + 1], each state's incoming edges, by ascending source
    sources: Ints  # [edges]
    targets: Ints  # [edges]
    scores: Floats  # [edges], with all that the target's candidate adds to a path

    @property
    def entrance(self) -> slice:
        return slice(0, self.layers[0])

    @property
    def exit(self) -> slice:
        return slice(self.first_states[-1], self.first_states[-1] + self.n_states[-1])


def build_graph(lattice: Lattice, start: int, stop: int) -> Graph:
    """The graph of positions `start : stop`, where start >= 1."""
    # The states before the window depend on `memory` positions, and its end on the next word.
    entries = lattice.entries.take(np.arange(start - lattice.memory, stop + 1), mode="clip")
    return (_short_memory if lattice.memory <= 2 else _long_memory)(lattice, entries)


def _schedule(n_states: Ints) -> tuple[Ints, Ints, Ints]:
    """Sort positions by depth in their run. Return that order, their first states, and layers."""
    positions = np.arange(len(n_states))
    cuts = np.maximum.accumulate(positions * (n_states == 1))
    depths = positions.astype(np.min_scalar_type(len(positions)))  # small types sort by radix
    depths[1:] = positions[1:] - cuts[:-1]
    order = depths.argsort(kind="stable")
    bounds = offsets(n_states[order])
    first_states = np.empty_like(positions)
    first_states[order] = bounds[:-1]
    return order, first_states, bounds[np.bincount(depths).cumsum()]


def _own_scores(lattice: Lattice, entries: Ints, positions: Ints, candidates: Ints) -> Floats:
    """What candidates score whatever their neighbours' labels are."""
    scores = lattice.candidates.scores[candidates]
    if lattice.affinity is not None:
        words = lattice.candidates.word_columns[entries]
        rows = lattice.candidates.rows[candidates]
        scores += lattice.affinity.for_words(rows, words[positions - 1], words[positions + 1])
    return scores


def _short_memory(lattice: Lattice, entries: Ints) -> Graph:
    """A state is a candidate or, with a memory of two, a candidate and the one before it."""
    table, automaton, lead = lattice.candidates, lattice.automaton, lattice.memory - 1
    first, sizes = table.first[entries], table.sizes[entries]
    widths = np.ones_like(sizes)  # [positions], states for each candidate
    if lead:
        widths[1:] = sizes[:-1]
    n_states = (sizes * widths)[lead:-1]
    order, first_states, layers = _schedule(n_states)

    # Nodes: the candidates of each position, in the order of the sweep.
    order += lead
    owners, node_candidates = expand(first[order], sizes[order])
    positions = order[owners]
    node_scores = _own_scores(lattice, entries, positions, node_candidates)
    previous = positions - 1

    # States, and the range of states at the previous position from which each is reached.
    if lead:
        nodes, earlier = expand(first[previous], sizes[previous])
        candidates, state_scores = node_candidates[nodes], node_scores[nodes]
        labels = table.labels[candidates]
        rows = automaton.after_pair.take(table.labels[earlier] * len(automaton.after_pair) + labels)
        if lattice.affinity is not None:
            state_scores += lattice.affinity.for_labels(table, earlier, candidates)
        node_widths = widths[previous]
        n_edges = node_widths[nodes]
        base = first_states[previous - 1] - first[previous] * node_widths
        first_sources = base[nodes] + earlier * n_edges
    else:
        candidates, state_scores = node_candidates, node_scores
        labels = table.labels[candidates]
        rows = automaton.after_pair[0][labels]
        n_edges, first_sources = sizes[previous], first_states[previous]

    n_edges[: layers[0]] = 0
    targets, sources = expand(first_sources, n_edges)
    cells = rows[sources]
    cells += labels[targets]
    scores = automaton.scores.take(cells)
    scores += state_scores[targets]
    first_edges = offsets(n_edges)
    return Graph(first_states, n_states, layers, candidates, first_edges, sources, targets, scores)


def _long_memory(lattice: Lattice, entries: Ints) -> Graph:
    """A state is a candidate with a state of the automaton that it can lead to.

    Each round extends the states at all positions by one label and merges the equal ones.
    After `memory` rounds they are exact, and one more round gives the edges between them.
    """
    table, automaton, memory = lattice.candidates, lattice.automaton, lattice.memory
    node_positions, node_candidates = expand(table.first[entries[:-1]], table.sizes[entries[:-1]])
    node_labels = table.labels[node_candidates]
    nodes: Ints = np.arange(len(node_labels))
    states = automaton.step(np.zeros_like(nodes), node_labels)
    # The first position has no predecessor. A state of its own stands in for one.
    previous = np.maximum(node_positions - 1, 0)
    for _ in range(memory):
        source_nodes, source_states = nodes, states
        source_sizes = np.bincount(node_positions[nodes])
        source_first = offsets(source_sizes)
        edge_nodes, sources = expand(source_first[previous], source_sizes[previous])
        reached = automaton.step(states[sources], node_labels[edge_nodes])
        examples, targets = group(edge_nodes, reached)
        nodes, states = edge_nodes[examples], reached[examples]

    # From the entrance on, the last two rounds found the same states in the same order.
    n_states = source_sizes[memory - 1 :]
    inside = node_positions[edge_nodes] >= memory
    edge_nodes, sources, targets = edge_nodes[inside], sources[inside], targets[inside]
    scores = automaton.scores[source_states[sources], node_labels[edge_nodes]]
    scores += _own_scores(lattice, entries, node_positions, node_candidates)[edge_nodes]
    if lattice.affinity is not None:
        left, right = node_candidates[source_nodes[sources]], node_candidates[edge_nodes]
        scores += lattice.affinity.for_labels(table, left, right)

    _, first_states, layers = _schedule(n_states)
    renumber = expand(first_states, n_states)[1]
    sources = renumber[sources - source_first[memory - 1]]
    targets = renumber[targets - (len(nodes) - len(renumber))]
    candidates = np.empty_like(renumber)
    candidates[renumber] = node_candidates[nodes[-len(renumber) :]]
    order = targets.argsort(kind="stable")
    first_edges = offsets(np.bincount(targets))
    edges = sources[order], targets[order], scores[order]
    return Graph(first_states, n_states, layers, candidates, first_edges, *edges)
