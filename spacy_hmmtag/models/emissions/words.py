"""Words as the emissions see them."""

from typing import NamedTuple

import numpy as np

from ...arrays import Ints
from ...text.typography import fold
from ..statistics import Statistics

# How to read a word's capitals: as they are, as a sentence's first word, or not at all.
MIDDLE, FIRST, CASELESS = range(3)
N_MODES = 3


class Words(NamedTuple):
    """Words to be scored, in plain form."""

    texts: list[str]
    modes: Ints
    ids: Ints  # in `statistics.words`
    lower_ids: Ints  # in `statistics.lowers`
    statistics: Statistics

    @classmethod
    def of(cls, texts: list[str], modes: Ints | int, statistics: Statistics) -> "Words":
        ids = statistics.words.ids(texts)
        lower_ids = statistics.lower_ids[ids]
        new = np.flatnonzero(ids == statistics.words.unknown)
        lower_ids[new] = statistics.lowers.ids([fold(texts[i]) for i in new.tolist()])
        return cls(texts, np.broadcast_to(modes, ids.shape), ids, lower_ids, statistics)

    def take(self, rows: Ints) -> "Words":
        texts = list(map(self.texts.__getitem__, rows.tolist()))
        return Words(texts, self.modes[rows], self.ids[rows], self.lower_ids[rows], self.statistics)
