import itertools

import numpy as np
import pytest

from spacy_hmmtag.evaluation.scores import accuracy_interval, paired_p_value


def test_the_interval_covers_the_truth_95_times_in_100_when_errors_cluster():
    random = np.random.default_rng(0)
    covered = 0
    for _ in range(2000):
        tokens = random.integers(1, 40, 400)
        errors = random.binomial(tokens, random.beta(0.5, 4.5, 400))  # 10% on average
        low, high = accuracy_interval(tokens, errors)
        covered += low <= 0.9 <= high
    assert covered / 2000 == pytest.approx(0.95, abs=0.015)


def test_with_one_token_a_sentence_the_interval_is_wilsons():
    errors = np.array([1] * 100 + [0] * 900)
    interval = accuracy_interval(np.ones_like(errors), errors)
    assert interval == pytest.approx((0.8798, 0.9171), abs=1e-4)


@pytest.mark.parametrize("errors", [[0], [3], [10], [0, 0, 0], [3, 3, 3]])
def test_a_few_like_sentences_do_not_give_certainty(errors):
    low, high = accuracy_interval(np.full(len(errors), 10), np.array(errors))
    assert 0 <= low <= 1 - errors[0] / 10 <= high <= 1
    assert high - low > 0.5


@pytest.mark.parametrize("seed", range(5))
def test_the_p_value_matches_enumerating_every_swap(seed):
    ours, theirs = np.random.default_rng(seed).poisson([[1], [2]], (2, 12))
    gaps = ours - theirs
    sums = np.array(list(itertools.product([-1, 1], repeat=12))) @ gaps
    exact = np.mean(np.abs(sums) >= abs(gaps.sum()))
    assert paired_p_value(ours, theirs) == pytest.approx(exact, abs=0.005)
    assert paired_p_value(ours, theirs) == paired_p_value(theirs, ours)


def test_one_bad_sentence_is_not_significant_however_many_errors_it_has():
    assert paired_p_value(np.array([0, 0, 0]), np.array([500, 0, 0])) == 1
