"""A window of a lattice spelt out as states and edges, ordered so that numpy can sweep it.

No choice crosses a position that has one state, so the positions fall into independent runs.
A layer holds the states at one depth in all runs, and depends only on the layer before it.
The sweep loops over layers, never over tokens.

For example, with a memory of one label, where a state is just a candidate:

    position      0          1       2        3    4       5
    word          boundary   Time    flies    to   work    boundary
    candidates    boundary   NN VB   NNS VBZ  TO   NN VB   boundary
    depth         0          1       2        3    1       2
    states        0          1  2    5   6    8    3  4    7

Position 0 is the *entrance*, the position before the window, and position 5 is the *exit*. "to" has
one state, so it ends the first run, and "work" starts the second. States are numbered by depth,
so each of the three layers is a range: 1 to 4, 5 to 7, and 8. Edges are sorted by their targets,
so the edges into a state, or into a whole layer, are a range too:

    first_states  0 1 5 8 3 7
    n_states      1 2 2 1 2 1
    layers        1 5 8 9
    sources       0  0  8  8  1 2  1 2  3 4  5 6
    targets       1  2  3  4  5 5  6 6  7 7  8 8
    first_edges   0 0 1 2 3 4 6 8 10 12

The edges from state 8 lead back to the first layer. They are swept while its value is still 0,
which is harmless, as that value would add the same to every path through the second run.

With a memory of two labels, a state is a pair of candidates, and "flies" has four.
"""

from typing import NamedTuple

import numpy as np

from ...store.arrays import Floats, Ints, arange, expand, group, offsets
from .lattice import Lattice


class Graph(NamedTuple):
    """The states and edges of a window. States are numbered by layer, after the entrance's."""

    first_states: Ints  # [1 + positions], from the position before the window
    n_states: Ints  # [1 + positions]
    layers: Ints  # [layers + 1], where each layer's states begin
    candidates: Ints  # [states], each one's candidate in the lattice's table
    first_edges: Ints  # [states + 1], each state's incoming edges, by ascending source
    sources: Ints  # [edges]
    targets: Ints  # [edges]
    scores: Floats  # [edges], with all that the target's candidate adds to a path

    @property
    def entrance(self) -> slice:
        """The states of the position before the window."""
        return slice(0, self.layers[0])

    @property
    def exit(self) -> slice:
        """The states of the window's last position."""
        return slice(self.first_states[-1], self.first_states[-1] + self.n_states[-1])


def build_graph(lattice: Lattice, start: int, stop: int) -> Graph:
    """The graph of positions `start : stop`, where start >= 1."""
    # The states before the window depend on `memory` positions, and its end on the next word.
    entries = lattice.entries.take(arange(start - lattice.memory, stop + 1), mode="clip")
    if lattice.memory <= 2:
        return _short_memory_graph(lattice, entries)
    return _long_memory_graph(lattice, entries)


class _Schedule(NamedTuple):
    """The order in which the positions are swept, and so in which their states are numbered."""

    order: Ints  # [positions], sorted by their depth in their run
    first_states: Ints  # [positions], when states are numbered in that order
    layers: Ints  # [layers + 1], as in Graph


def _schedule(n_states: Ints) -> _Schedule:
    positions = arange(len(n_states))
    # At each position, the latest one so far that has a single state, and so ends a run.
    last_run_end = np.maximum.accumulate(positions * (n_states == 1))
    depths = positions.astype(np.min_scalar_type(len(positions)))  # small types sort by radix
    depths[1:] = positions[1:] - last_run_end[:-1]
    order = depths.argsort(kind="stable")
    bounds = offsets(n_states[order])
    first_states = np.empty_like(positions)
    first_states[order] = bounds[:-1]
    n_positions_up_to_depth = np.bincount(depths).cumsum()
    return _Schedule(order, first_states, layers=bounds[n_positions_up_to_depth])


class _Nodes(NamedTuple):
    """A node is one candidate at one position. A position's nodes are consecutive."""

    positions: Ints  # [nodes]
    candidates: Ints  # [nodes], in the lattice's table
    labels: Ints  # [nodes]
    scores: Floats  # [nodes], what they get whatever their neighbours' labels are


def _nodes(lattice: Lattice, entries: Ints, positions: Ints) -> _Nodes:
    """The nodes of these positions, in the order given."""
    table = lattice.candidates
    own_entries = entries[positions]
    sizes = table.sizes[own_entries].astype(np.int64)
    owners, candidates = expand(table.first[own_entries], sizes)
    node_positions = positions[owners]
    scores = table.scores[candidates]
    if lattice.affinity is not None:
        # Add the affinity for the neighbouring words. A word's only candidate is skipped, as it
        # would give every path the same.
        ambiguous = (sizes > 1)[owners].nonzero()[0]
        at = node_positions[ambiguous]
        word_columns = table.word_columns.take(entries, axis=0)
        rows = table.word_rows.take(candidates[ambiguous], axis=0)
        before = word_columns.take(at - 1, axis=0)
        after = word_columns.take(at + 1, axis=0)
        scores[ambiguous] += lattice.affinity.for_words(rows, before, after)
    return _Nodes(node_positions, candidates, table.labels[candidates].astype(np.int64), scores)


def _link_scores(lattice: Lattice, nodes: _Nodes, left: Ints, right: Ints) -> Floats:
    """The scores of the `right` nodes, with the affinities between them and the `left` ones."""
    scores = nodes.scores[right]
    if lattice.affinity is not None:
        affinity = lattice.affinity
        columns = affinity.label_columns.take(nodes.labels)
        label_before = columns.take(left)
        label_after = (columns + 1).take(right)
        rows = lattice.candidates.label_rows.take(nodes.candidates, axis=0)  # [nodes, terms, 2]
        for term_rows in rows.transpose(1, 0, 2).copy():
            scores += affinity.for_labels(term_rows.take(right, axis=0), label_before)
            scores += affinity.for_labels(term_rows.take(left, axis=0), label_after)
    return scores


class _States(NamedTuple):
    """A window's states, each with its sources: a range of states at the position before."""

    candidates: Ints  # [states]
    labels: Ints  # [states]
    scores: Floats  # [states], all that the candidate adds but its transition
    rows: Ints  # [states], where `automaton.scores.flat` has the transitions out of it
    first_sources: Ints  # [states]
    n_sources: Ints  # [states]


def _short_memory_graph(lattice: Lattice, entries: Ints) -> Graph:
    """The graph for a memory of one or two labels, where a state is that many candidates."""
    sizes = lattice.candidates.sizes[entries[:-1]].astype(np.int64)
    if lattice.memory == 2:
        n_states = sizes[1:] * sizes[:-1]
        schedule = _schedule(n_states)
        states = _pair_states(lattice, entries, sizes, schedule)
    else:
        n_states = sizes
        schedule = _schedule(n_states)
        states = _single_states(lattice, entries, sizes, schedule)
    _, first_states, layers = schedule

    states.n_sources[: layers[0]] = 0  # no edge leads to the entrance
    first_edges = offsets(states.n_sources)
    targets, sources = expand(states.first_sources, states.n_sources)
    scores = states.scores[targets]
    scores += lattice.automaton.scores.take(states.rows[sources] + states.labels[targets])
    return Graph(
        first_states, n_states, layers, states.candidates, first_edges, sources, targets, scores
    )


def _single_states(lattice: Lattice, entries: Ints, sizes: Ints, schedule: _Schedule) -> _States:
    """A state is a candidate. Its sources are all the states of the position before."""
    positions, candidates, labels, scores = _nodes(lattice, entries, schedule.order)
    rows = lattice.automaton.after_pair[0][labels]
    first_sources = schedule.first_states[positions - 1]
    n_sources = sizes[positions - 1]
    return _States(candidates, labels, scores, rows, first_sources, n_sources)


def _pair_states(lattice: Lattice, entries: Ints, sizes: Ints, schedule: _Schedule) -> _States:
    """A state is a candidate and the one before it, which varies faster.

    If three positions have the candidates (a b), (c d) and (e f), the second has the states
    ac bc ad bd and the third has ce de cf df. The sources of de are the range ad bd.

    `entries` starts one position before the entrance, so position p here is p - 1 in `schedule`.
    """
    order = np.append(schedule.order + 1, 0)  # position 0 goes last: it has nodes, and no states
    nodes = _nodes(lattice, entries, order)
    first_nodes = np.empty_like(sizes)  # [positions]
    first_nodes[order] = offsets(sizes[order])[:-1]
    previous = nodes.positions[: first_nodes[0]] - 1  # [nodes with states], the position before
    own, earlier = expand(first_nodes[previous], sizes[previous])  # [states], its two nodes

    # The sources are the states whose own node is `earlier`: one for each node before that. So
    # they start at the previous position's first state + (earlier - its first node) x width.
    widths = sizes[previous - 1]
    n_sources = widths[own]
    first_sources = (schedule.first_states[previous - 1] - first_nodes[previous] * widths)[own]
    first_sources += earlier * n_sources

    labels = nodes.labels[own]
    after_pair = lattice.automaton.after_pair
    label_pairs = (nodes.labels * len(after_pair))[earlier] + labels  # in `after_pair.flat`
    rows = after_pair.take(label_pairs)
    scores = _link_scores(lattice, nodes, earlier, own)
    return _States(nodes.candidates[own], labels, scores, rows, first_sources, n_sources)


def _long_memory_graph(lattice: Lattice, entries: Ints) -> Graph:
    """The graph for a memory of three labels or more.

    A state is a candidate with a state of the automaton that it can lead to.
    Each round extends the states at all positions by one label and merges the equal ones.
    After `memory` rounds they are exact, and one more round gives the edges between them.
    """
    automaton, memory = lattice.automaton, lattice.memory
    all_nodes = _nodes(lattice, entries, arange(len(entries) - 1))
    node_positions, node_candidates, node_labels, _ = all_nodes
    nodes: Ints = arange(len(node_labels))  # [states], each one's node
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
    _, renumber = expand(first_states, n_states)  # [states from the entrance on]
    n_before_entrance = len(nodes) - len(renumber)
    sources = renumber[sources - source_first[memory - 1]]
    targets = renumber[targets - n_before_entrance]
    candidates = np.empty_like(renumber)
    candidates[renumber] = node_candidates[nodes[n_before_entrance:]]

    by_target = targets.argsort(kind="stable")
    first_edges = offsets(np.bincount(targets))
    sources, targets, scores = sources[by_target], targets[by_target], scores[by_target]
    return Graph(first_states, n_states, layers, candidates, first_edges, sources, targets, scores)
