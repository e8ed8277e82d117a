"""The k best paths through a lattice."""

import numpy as np

from ...store.arrays import Floats, Ints, arange, expand, group, offsets
from .graph import build_graph
from .lattice import Lattice
from .sweep import windows


def n_best(lattice: Lattice, k: int, names: Ints, temperature: float) -> tuple[Ints, Floats]:
    """Up to k sequences of names, [k, positions], with their log probabilities, best first.

    `names` maps labels to what the caller tells apart. Where several paths have the same names,
    the best stands for them all. Each state keeps its k best differently named hypotheses.
    """
    # The hypotheses at the current position, sorted by state and then from best to worst.
    states: Ints = np.zeros(1, np.int64)
    prefixes = states
    scores: Floats = np.zeros(1)
    forward: Floats = np.zeros(1)  # [states], the log weight of all paths
    trail = []  # for each position, each hypothesis's parent and name
    for start, stop in windows(lattice):
        graph = build_graph(lattice, start, stop)
        for i in range(1, stop - start + 1):
            first = graph.first_states[i]
            bounds = graph.first_edges[first : first + graph.n_states[i] + 1]
            edges = slice(bounds[0], bounds[-1])
            sources = graph.sources[edges] - graph.first_states[i - 1]
            totals = forward[sources] + graph.scores[edges] / temperature
            forward = np.logaddexp.reduceat(totals, bounds[:-1] - bounds[0])

            sizes = np.bincount(states)
            owners, parents = expand(offsets(sizes)[sources], sizes[sources])
            targets = graph.targets[edges][owners]
            named = names[lattice.candidates.labels[graph.candidates[targets]]]
            prefixes = group(prefixes[parents], named)[1]
            scores = scores[parents] + graph.scores[edges][owners]
            keep = _best_distinct(targets, prefixes, scores, k)
            states, prefixes, scores = targets[keep] - first, prefixes[keep], scores[keep]
            trail.append(np.array([parents[keep], named[keep]], np.int32))

    paths = np.zeros((len(scores), len(lattice.entries)), np.int64)
    hypotheses = arange(len(scores))
    for position in range(len(trail), 0, -1):
        hypotheses, paths[:, position] = trail[position - 1][:, hypotheses]
    return paths, scores / temperature - forward[0]


def _best_distinct(states: Ints, prefixes: Ints, scores: Floats, k: int) -> Ints:
    """The indices of each state's k best hypotheses with distinct prefixes, in order."""
    order = np.lexsort((-scores, states))
    firsts = np.unique(group(states, prefixes)[1][order], return_index=True)[1]
    order = order[np.sort(firsts)]
    ranks = arange(len(order)) - states[order].searchsorted(states[order])
    return order[ranks < k]
