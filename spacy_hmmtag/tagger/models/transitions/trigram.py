"""The default transitions: a Witten-Bell trigram that backs off through coarse labels."""

from dataclasses import dataclass

from ....store.arrays import Floats, Ints, normalise, sum_by, table, witten_bell
from ..settings import require
from ..statistics import Statistics
from .base import Chain, Transitions, bigram_counts
from .two_labels import two_label_chain

# Coarse labels are a better guide than a shorter history is, so smoothing towards them is stronger.
COARSE_TRUST = 4


@dataclass(frozen=True)
class Trigram(Transitions):
    """P(t | v, u). Where labels have a coarse part, only that part of v is remembered."""

    smoothing: float = 4.0

    def __post_init__(self) -> None:
        require(self, "smoothing", 1e-6)

    history = 2

    def build(self, statistics: Statistics) -> Chain:
        (labels,), counts = statistics.ngrams(1)
        unigram = normalise(sum_by(labels, counts, statistics.n_labels))
        groups, n = statistics.groups, statistics.n_groups
        trigrams, counts = statistics.ngrams(3)
        if n == statistics.n_labels:
            bigram = witten_bell(bigram_counts(statistics), unigram, self.smoothing)
            return two_label_chain(trigrams, counts, groups, bigram, self.smoothing)

        strength = COARSE_TRUST * self.smoothing
        coarse1 = sum_by(groups, unigram, n)
        coarse2 = witten_bell(bigram_counts(statistics, groups), coarse1, self.smoothing)
        v, u, t = groups[trigrams]
        seen = table(v * n + u, t, counts, (n * n, n)).reshape(n, n, n)
        gain = witten_bell(seen, coarse2, self.smoothing) / coarse2  # what v adds, coarsely
        through_groups = (coarse2 / coarse1)[groups][:, groups] * unigram
        bigram = witten_bell(bigram_counts(statistics), through_groups, strength)

        def lower(older: Ints, previous: Ints) -> Floats:
            return normalise(bigram[previous] * gain[older, groups[previous]][:, groups])

        return two_label_chain(trigrams, counts, groups, bigram, strength, lower)
