"""From counted windows to the log odds of a cut."""

import numpy as np
import pytest

from spacy_hmmtag.text.gaps.gap_reader import hashes_of
from spacy_hmmtag.text.gaps.log_odds import Contexts, estimate, gap_scorer
from spacy_hmmtag.text.gaps.windows import NOTHING, REACH, count_windows, running_text


def count_ends(sentences):
    return count_windows(sentences, [[False] * (len(units) - 1) + [True] for units in sentences])


def describe(text, space):
    return "", text


def test_each_start_of_a_sentence_follows_exactly_one_end():
    tally = count_ends([[f"start{i}", "a", "b", f"end{i}"] for i in range(50)])
    windows, labels, _ = running_text(tally, 0)
    after_ends = [tally.strings[i] for i in windows[REACH, labels % 2 == 1]]
    assert sorted(after_ends) == sorted(f"start{i}" for i in range(50))


@pytest.mark.parametrize("weight", [1, 1_000_000])
@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_either_opinion_and_their_mixture_find_the_cuts(backend, share, weight):
    contexts = Contexts(("any", "text"), "any-1", ("text-1", "text+1"), second_opinion=share)
    tally = count_ends([[f"word{i}", "a", "b", "."] for i in range(50)]).times(weight)
    table = estimate(contexts, describe, tally.strings, *running_text(tally, 0))
    margin = [NOTHING] * (REACH - 1)
    hashes = b"".join(hashes_of(unit, describe, 2) for unit in [*margin, *"xab.yab", *margin])
    scores = np.array(gap_scorer(contexts, table)(hashes)[::2])
    assert (scores > 0).nonzero()[0].tolist() == [3]
