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


class _Nodes(NamedTuple):
    """The candidates of some positions, a position after another."""

    positions: Ints
    candidates: Ints
    labels: Ints
    scores: Floats  # what they get whatever their neighbours' labels are


def _nodes(lattice: Lattice, entries: Ints, positions: Ints) -> _Nodes:
    table, wanted = lattice.candidates, entries[positions]
    sizes = table.sizes[wanted]
    owners, candidates = expand(table.first[wanted], sizes)
    positions, scores = positions[owners], table.scores[candidates]
    if lattice.affinity is not None:
        # A word's only candidate would give every path the same.
        words, rows = table.word_columns[entries], table.word_rows[candidates]
        matter = (rows * (sizes > 1)[owners]).nonzero()[0]
        at = positions[matter]
        scores[matter] += lattice.affinity.for_words(rows[matter], words[at - 1], words[at + 1])
    return _Nodes(positions, candidates, table.labels[candidates], scores)


def _link_scores(lattice: Lattice, nodes: _Nodes, left: Ints, right: Ints) -> Floats:
    """The scores of the `right` nodes, with the affinities between them and the `left` ones."""
    scores = nodes.scores[right]
    if lattice.affinity is not None:
        by_label, columns, _ = lattice.affinity
        rows, columns = lattice.candidates.label_rows[nodes.candidates], columns[nodes.labels]
        scores += by_label.take(rows[right] + columns[left])
        scores += by_label[1:].take(rows[left] + columns[right])
    return scores


def _short_memory(lattice: Lattice, entries: Ints) -> Graph:
    """A state is a candidate or, with a memory of two, a candidate and the one before it."""
    automaton, sizes = lattice.automaton, lattice.candidates.sizes[entries[:-1]]
    lead = lattice.memory - 1
    n_states = sizes[1:] * sizes[:-1] if lead else sizes
    order, first_states, layers = _schedule(n_states)

    # Each state, and the range of states at the previous position from which it is reached.
    if lead:
        order = np.append(order + 1, 0)
        nodes = _nodes(lattice, entries, order)
        first_nodes = np.empty_like(sizes)
        first_nodes[order] = offsets(sizes[order])[:-1]
        previous = nodes.positions[: first_nodes[0]] - 1
        first_earlier, widths = first_nodes[previous], sizes[previous - 1]
        own, earlier = expand(first_earlier, sizes[previous])
        candidates, labels = nodes.candidates[own], nodes.labels[own]
        state_scores = _link_scores(lattice, nodes, earlier, own)
        rows = automaton.after_pair.take(
            (nodes.labels * len(automaton.after_pair))[earlier] + labels
        )
        n_edges = widths[own]
        first_sources = (first_states[previous - 1] - first_earlier * widths)[own]
        first_sources += earlier * n_edges
    else:
        positions, candidates, labels, state_scores = _nodes(lattice, entries, order)
        rows = automaton.after_pair[0][labels]
        n_edges, first_sources = sizes[positions - 1], first_states[positions - 1]

    n_edges[: layers[0]] = 0
    first_edges = offsets(n_edges)
    targets = np.arange(len(n_edges)).repeat(n_edges)
    sources = (first_sources - first_edges[:-1])[targets]
    sources += np.arange(len(sources))
    cells = rows[sources]
    cells += labels[targets]
    scores = state_scores[targets]
    scores += automaton.scores.take(cells)
    return Graph(first_states, n_states, layers, candidates, first_edges, sources, targets, scores)


def _long_memory(lattice: Lattice, entries: Ints) -> Graph:
    """A state is a candidate with a state of the automaton that it can lead to.

    Each round extends the states at all positions by one label and merges the equal ones.
    After `memory` rounds they are exact, and one more round gives the edges between them.
    """
    automaton, memory = lattice.automaton, lattice.memory
    all_nodes = _nodes(lattice, entries, np.arange(len(entries) - 1))
    node_positions, node_candidates, node_labels, _ = all_nodes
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
    scores = _link_scores(lattice, all_nodes, source_nodes[sources], edge_nodes)
    scores += automaton.scores[source_states[sources], node_labels[edge_nodes]]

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
