"""How far a figure can be trusted. Errors come in clusters, so the unit is the sentence."""

import math
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]  # (sentences,)

Z = NormalDist().inv_cdf(0.975)
SHUFFLES = 99_999  # so the smallest p-value is 0.00001


def accuracy_interval(tokens: Counts, errors: Counts) -> tuple[float, float]:
    """A 95% interval for the accuracy, with sentences as the independent draws.

    It is Wilson's interval at the effective sample size: the number of independent tokens that
    would give the variance found between sentences.
    """
    total, sentences = int(tokens.sum()), len(tokens)
    error_rate = int(errors.sum()) / total
    accuracy = 1 - error_rate
    squares = float(np.square(errors - error_rate * tokens).sum())
    if math.isclose(squares, 0, abs_tol=1e-9):
        size = float(sentences)  # they do not vary, so assume that each stands or falls whole
    else:
        variance = squares / total**2 * sentences / (sentences - 1)
        size = min(total, accuracy * error_rate / variance)
    centre = (accuracy * size + Z**2 / 2) / (size + Z**2)
    radius = Z * math.sqrt(accuracy * error_rate * size + Z**2 / 4) / (size + Z**2)
    return max(0.0, min(accuracy, centre - radius)), min(1.0, max(accuracy, centre + radius))


def paired_p_value(errors: Counts, other_errors: Counts) -> float:
    """The two-sided p-value of a paired randomisation test that two taggers are equally good.

    Each shuffle swaps the taggers' outputs in a random half of the sentences. Sentences with the
    same gap are interchangeable, so one binomial draw swaps them all, whatever the corpus's size.
    """
    gaps = errors - other_errors
    random = np.random.default_rng(0)
    shuffled = np.zeros(SHUFFLES, dtype=np.int64)
    for gap, count in zip(*np.unique(np.abs(gaps), return_counts=True), strict=True):
        shuffled += gap * (2 * random.binomial(count, 0.5, SHUFFLES) - count)
    as_extreme = int(np.count_nonzero(np.abs(shuffled) >= abs(gaps.sum())))
    return (as_extreme + 1) / (SHUFFLES + 1)
