"""Beyond the best path: the probability of each candidate, by forward-backward, and the k best."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...store.arrays import Floats, Ints, arange, expand, group, offsets, sum_by
from .graph import build_graph
from .lattice import Lattice
from .viterbi import sweeps, windows


class Posteriors(NamedTuple):
    """A row for each candidate, in the order of the positions."""

    positions: Ints
    labels: Ints
    probabilities: Floats


def posteriors(lattice: Lattice, temperature: float) -> Posteriors:
    """P(label at a position | words), where a path weighs exp(score / temperature)."""
    table = lattice.candidates
    first, sizes = table.first[lattice.entries], table.sizes[lattice.entries]
    positions, candidates = expand(first, sizes)
    to_row = offsets(sizes)[:-1] - first  # [positions], what takes a candidate to its row
    probabilities = np.zeros(len(positions))
    probabilities[0] = 1
    exit_mass: Floats = np.ones(1)
    for start, graph, values, totals in sweeps(lattice, np.logaddexp, temperature):
        # A state passes its probability back along its edges, in proportion to what they brought.
        shares = np.exp(totals - values[graph.targets])
        certain = graph.first_states[graph.n_states == 1]
        mass = np.zeros(len(values))
        mass[graph.exit] = exit_mass
        mass[certain] = 1
        for last, first_edge in pairwise(graph.first_edges[graph.layers[::-1]].tolist()):
            edges = slice(first_edge, last)
            np.add.at(mass, graph.sources[edges], mass[graph.targets[edges]] * shares[edges])
        mass[certain] = 1
        exit_mass = mass[graph.entrance]

        owners, states = expand(graph.first_states[1:], graph.n_states[1:])
        np.add.at(probabilities, to_row[start + owners] + graph.candidates[states], mass[states])
    labels = table.labels[candidates].astype(np.int64)
    return Posteriors(positions, labels, np.minimum(probabilities, 1))


def value_probabilities(posterior: Posteriors, values: Ints) -> Floats:
    """For each candidate, the probability of its value: `values[label]` numbers them."""
    examples, numbers = group(posterior.positions, values[posterior.labels])
    return np.minimum(sum_by(numbers, posterior.probabilities, len(examples)), 1)[numbers]


def likeliest_labels(posterior: Posteriors, values: Ints) -> Ints:
    """At each position, the likeliest label among those with the likeliest value."""
    by_value = value_probabilities(posterior, values)
    order = np.lexsort((-posterior.probabilities, -by_value, posterior.positions))
    return posterior.labels[order[np.diff(posterior.positions, prepend=-1) > 0]]


def confidences(posterior: Posteriors, values: Ints, path: Ints) -> Floats:
    """At each position, the probability of the value that the path gives it."""
    return value_probabilities(posterior, values)[posterior.labels == path[posterior.positions]]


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
