"""The transitions for labels with features: the default trigram, with `agreement` folded in."""

from dataclasses import dataclass

import numpy as np

from ..settings import require
from ..statistics import Statistics
from .agreement import Agreement
from .awaited_verb import TrigramV2
from .base import Chain


@dataclass(frozen=True)
class TrigramV3(TrigramV2):
    agreement_weight: float = 0.55

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, "agreement_weight", 0)

    def build(self, statistics: Statistics) -> Chain:
        chain = super().build(statistics)
        if not self.agreement_weight or "morph" not in statistics.attrs:
            return chain
        agreement = Agreement.estimate(statistics, self.agreement_weight, self.smoothing)
        by_pair, scores = agreement.scores().astype(np.float32), chain.automaton.scores
        n_copies = scores.shape[1] // statistics.n_labels  # see `awaited_verb`
        by_state = scores.reshape(n_copies, -1, n_copies, statistics.n_labels)
        by_state += by_pair[[history[-1] for history in chain.histories], None]
        return chain._replace(agreement=agreement)
