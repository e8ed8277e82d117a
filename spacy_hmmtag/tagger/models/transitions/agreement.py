"""Agreement between neighbouring labels, a feature at a time.

A trigram takes each label as an atom, so it cannot learn from one pair of labels that a noun has
its adjective's case. For a label t after u, each feature f therefore adds

    weight x log [P(t.f | t.pos, u.pos, u.f) / P(t.f | t.pos, u.pos)],

where to lack a feature is one of its values.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....store.arrays import Floats, Ints, group, log, normalise, snap, table, witten_bell
from ....store.counts.tallies import number
from ..emissions import ratio
from ..statistics import Statistics, features_of, pos_of


class FeatureAgreement(NamedTuple):
    """One feature. A *setting* is a POS together with a value of this feature."""

    name: str
    values: list[str]  # number 0 is for the lack of it
    value_ids: Ints  # [labels]
    settings: Ints  # [labels]
    counts: Floats  # [u's setting, t's POS, t's value]
    scores: Floats  # the same, on the grid


@dataclass(frozen=True)
class Agreement:
    pos: list[str]
    pos_ids: Ints  # [labels]
    features: list[FeatureAgreement]

    @classmethod
    def estimate(cls, statistics: Statistics, weight: float, smoothing: float) -> "Agreement":
        (u, t), counts = statistics.ngrams(2)
        names, pos = number([[pos_of(label, statistics.attrs) for label in statistics.labels]])
        by_label = [features_of(label, statistics.attrs) for label in statistics.labels]

        def counted(before: Ints, own: Ints) -> Floats:
            shape = int(before.max()) + 1, len(names), int(own.max()) + 1
            rows = before[u] * len(names) + pos[t]
            return table(rows, own[t], counts, (shape[0] * shape[1], shape[2])).reshape(shape)

        features = []
        for name in sorted(set().union(*by_label)):
            values, ids = number([[each.get(name, "") for each in by_label]])
            examples, settings = group(pos, ids)
            by_pos, seen = counted(pos, ids), counted(settings, ids)
            usual = witten_bell(by_pos, normalise(by_pos.sum(axis=0)), smoothing)[pos[examples]]
            scores = snap(weight * (log(witten_bell(seen, usual, smoothing)) - log(usual)))
            features.append(FeatureAgreement(name, values, ids, settings, seen, scores))
        return cls(names, pos, features)

    def scores(self) -> Floats:
        """[u, t], summed over the features."""
        total = np.zeros((len(self.pos_ids),) * 2)
        for each in self.features:
            total += each.scores[:, self.pos_ids, each.value_ids][each.settings]
        return total

    def explain(self, u: int, t: int) -> Iterator[tuple[float, str]]:
        """Each feature's score for t after u, and the counts behind it."""
        for name, values, ids, settings, counts, scores in self.features:
            row = settings[u], self.pos_ids[t]
            own, other = (
                f"{self.pos[self.pos_ids[label]]} with {name}={values[ids[label]] or '_'}"
                for label in (t, u)
            )
            share = ratio(counts[row][ids[t]], counts[row].sum(), f"after {other}")
            yield float(scores[row][ids[t]]), f"{own}: {share}"
