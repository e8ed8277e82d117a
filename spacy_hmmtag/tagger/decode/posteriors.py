"""Forward-backward: the probability of each candidate, over all paths."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...store.arrays import Floats, Ints, expand, group, offsets, sum_by
from .lattice import Lattice
from .sweep import sweeps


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
