"""Witten-Bell smoothing, which most tables here use."""

import numpy as np

from ...store.arrays import Floats


def witten_bell(counts: Floats, lower: Floats, strength: float) -> Floats:
    """(c + k * lower) / (N + k) along the last axis, with k = strength x distinct outcomes."""
    k = strength * np.maximum(np.count_nonzero(counts, axis=-1, keepdims=True), 1)
    result = k * lower
    result += counts
    result /= counts.sum(axis=-1, keepdims=True) + k
    return result
