"""Smoothing by tag conversion, from Schütze and Singer (1994)."""

from dataclasses import dataclass

import numpy as np

from ....store.arrays import Floats, Sparse, divide, normalise, sum_by, table
from ....store.counts import BOUNDARY
from ..settings import require
from ..statistics import Statistics
from ..words import Words
from .lexical import Lexical, TagsGivenWords

UNSEEN = BOUNDARY  # the paper's tag U takes the boundary's row


@dataclass(frozen=True)
class TagConversion(Lexical):
    min_count: int = 100  # a conversion with fewer instances gets no probability
    held_out: float = 0.1  # the share of the corpus in which conversions are measured

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, "min_count", 0)
        require(self, "held_out", 0.001, 0.999)

    def estimator(self, statistics: Statistics) -> TagsGivenWords:
        tagged = statistics.word_labels
        conversions = conversion_probabilities(tagged, self.held_out, self.min_count)

        def tags_given(words: Words) -> Floats:
            counts = tagged.dense(words.ids)
            counts[tagged.totals[words.ids] == 0] = normalise(conversions[UNSEEN])
            rows, cells = tagged.cells(words.ids)
            np.add.at(counts, rows, conversions[tagged.columns[cells]])
            return normalise(counts)

        return tags_given


def conversion_probabilities(tagged: Sparse, held_out: float, min_count: float) -> Floats:
    """P(i -> k), as [labels, labels]: that a word seen as i and not as k is next seen as k too.

    The paper holds out the end of the corpus. Here each token is held out with that
    probability, and the numerator and denominator are expectations.
    """
    n, tags, counts = tagged.shape[1], tagged.columns, tagged.values
    late = held_out**counts  # for each (w, t), P(it is met only in the held-out part)
    i, k = tagged.cells(tagged.rows)  # every two tags of one word
    i, k = i[i != k], k[i != k]

    def by_tags(weights: Floats) -> Floats:
        return table(tags[i], tags[k], weights, (n, n))

    converted = by_tags((1 - late[i]) * late[k])
    eligible = sum_by(tags, 1 - late, n)[:, None] - by_tags((1 - late[i]) * (1 - late[k]))
    instances = by_tags(counts[i] / (counts[i] + counts[k]))  # i came first, in the whole corpus

    unseen = held_out ** tagged.totals[tagged.rows]
    converted[UNSEEN] = sum_by(tags, unseen, n)
    eligible[UNSEEN] = (unseen / tagged.sizes[tagged.rows]).sum()
    instances[UNSEEN] = sum_by(tags, counts / tagged.totals[tagged.rows], n)
    probabilities = divide(converted, eligible) * (instances >= min_count)
    if not probabilities[UNSEEN].any():  # a small corpus: an unknown word still needs some tag
        probabilities[UNSEEN] = normalise(instances[UNSEEN])
    return probabilities
