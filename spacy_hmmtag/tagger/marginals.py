"""Probabilities for the values of one attribute, summed over the labels that share them."""

import numpy as np

from ..store.arrays import Floats, Ints, group, sum_by
from .decode.posteriors import Posteriors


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
