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


class _Schedule(NamedTuple):
    order: Ints  # [positions], sorted by their depth in their run
    first_states: Ints  # [positions], when states are numbered in that order
    layers: Ints  # [layers + 1], as in Graph


def _schedule(n_states: Ints) -> _Schedule:
    positions = np.arange(len(n_states))
    cuts = np.maximum.accumulate(positions * (n_states == 1))
    depths = positions.astype(np.min_scalar_type(len(positions)))  # small types sort by radix
    depths[1:] = positions[1:] - cuts[:-1]
    order = depths.argsort(kind="stable")
    bounds = offsets(n_states[order])
    first_states = np.empty_like(positions)
    first_states[order] = bounds[:-1]
    return _Schedule(order, first_states, bounds[np.bincount(depths).cumsum()])


class _Nodes(NamedTuple):
    """The candidates of some positions, a position after another."""

    positions: Ints  # [nodes]
    candidates: Ints  # [nodes], in the lattice's table
    labels: Ints  # [nodes]
    scores: Floats  # [nodes], what they get whatever their neighbours' labels are


def _nodes(lattice: Lattice, entries: Ints, positions: Ints) -> _Nodes:
    table, wanted = lattice.candidates, entries[positions]
    sizes = table.sizes[wanted].astype(np.int64)
    owners, candidates = expand(table.first[wanted], sizes)
    positions, scores = positions[owners], table.scores[candidates]
    if lattice.affinity is not None:
        # A word's only candidate would give every path the same.
        matter = (sizes > 1)[owners].nonzero()[0]
        words, at = table.word_columns.take(entries, axis=0), positions[matter]
        rows = table.word_rows.take(candidates[matter], axis=0)
        before, after = words.take(at - 1, axis=0), words.take(at + 1, axis=0)
        scores[matter] += lattice.affinity.for_words(rows, before, after)
    return _Nodes(positions, candidates, table.labels[candidates].astype(np.int64), scores)


def _link_scores(lattice: Lattice, nodes: _Nodes, left: Ints, right: Ints) -> Floats:
    """The scores of the `right` nodes, with the affinities between them and the `left` ones."""
    scores = nodes.scores[right]
    if lattice.affinity is not None:
        affinity, rows = lattice.affinity, lattice.candidates.label_rows
        columns = affinity.label_columns.take(nodes.labels)
        before, after = columns.take(left), (columns + 1).take(right)
        for by_node in rows.take(nodes.candidates, axis=0).transpose(1, 0, 2).copy():  # each term
            scores += affinity.for_labels(by_node.take(right, axis=0), before)
            scores += affinity.for_labels(by_node.take(left, axis=0), after)
    return scores


class _States(NamedTuple):
    """Each is reached from a range of states at the position before its own."""

    candidates: Ints  # [states]
    labels: Ints  # [states]
    scores: Floats  # [states], all that the candidate adds but its transition
    rows: Ints  # [states], where `automaton.scores.flat` has the transitions out of it
    first_sources: Ints  # [states]
    n_sources: Ints  # [states]


def _short_memory(lattice: Lattice, entries: Ints) -> Graph:
    sizes = lattice.candidates.sizes[entries[:-1]].astype(np.int64)
    n_states = sizes[1:] * sizes[:-1] if lattice.memory == 2 else sizes
    _, first_states, layers = schedule = _schedule(n_states)
    states = (_pairs if lattice.memory == 2 else _singles)(lattice, entries, sizes, schedule)

    states.n_sources[: layers[0]] = 0  # the entrance
    first_edges = offsets(states.n_sources)
    targets, sources = expand(states.first_sources, states.n_sources)
    scores = states.scores[targets]
    scores += lattice.automaton.scores.take(states.rows[sources] + states.labels[targets])
    edges = first_edges, sources, targets, scores
    return Graph(first_states, n_states, layers, states.candidates, *edges)


def _singles(lattice: Lattice, entries: Ints, sizes: Ints, schedule: _Schedule) -> _States:
    """A state is a candidate."""
    positions, candidates, labels, scores = _nodes(lattice, entries, schedule.order)
    sources = schedule.first_states[positions - 1], sizes[positions - 1]
    return _States(candidates, labels, scores, lattice.automaton.after_pair[0][labels], *sources)


def _pairs(lattice: Lattice, entries: Ints, sizes: Ints, schedule: _Schedule) -> _States:
    """A state is a candidate and the one before it, which varies faster."""
    order = np.append(schedule.order + 1, 0)  # position 0 has nodes, and no states
    nodes = _nodes(lattice, entries, order)
    first_nodes = np.empty_like(sizes)  # [positions]
    first_nodes[order] = offsets(sizes[order])[:-1]
    previous = nodes.positions[: first_nodes[0]] - 1  # [nodes with states], the position before
    own, earlier = expand(first_nodes[previous], sizes[previous])  # [states], its two nodes

    # The sources are the states whose own node is `earlier`: one for each node before that.
    widths = sizes[previous - 1]
    n_sources = widths[own]
    first_sources = (schedule.first_states[previous - 1] - first_nodes[previous] * widths)[own]
    first_sources += earlier * n_sources

    labels, after_pair = nodes.labels[own], lattice.automaton.after_pair
    rows = after_pair.take((nodes.labels * len(after_pair))[earlier] + labels)
    scores = _link_scores(lattice, nodes, earlier, own)
    return _States(nodes.candidates[own], labels, scores, rows, first_sources, n_sources)


def _long_memory(lattice: Lattice, entries: Ints) -> Graph:
    """A state is a candidate with a state of the automaton that it can lead to.

    Each round extends the states at all positions by one label and merges the equal ones.
    After `memory` rounds they are exact, and one more round gives the edges between them.
    """
    automaton, memory = lattice.automaton, lattice.memory
    all_nodes = _nodes(lattice, entries, np.arange(len(entries) - 1))
    node_positions, node_candidates, node_labels, _ = all_nodes
    nodes: Ints = np.arange(len(node_labels))  # [states], each one's node
    states = automaton.step(np.zeros_like(nodes), node_labels)  # [states], and the automaton's
    # The first position has no predecessor. A state of its own stands in for one.
    previous = np.maximum(node_positions - 1, 0)
    for _ in range(memory):
        source_nodes, source_states = nodes, states
        source_sizes = np.bincount(node_positions[nodes])  # [positions]
        source_first = offsets(source_sizes)
        # [edges]: the node that each leads to, its source, and then the state that it reaches.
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

    # Number the states by layer, where they were numbered by position.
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
