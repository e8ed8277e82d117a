"""The Tag and Memory nodes of LegoTag (Peshkin and Savova)."""

from dataclasses import dataclass

import numpy as np

from ....store.arrays import Floats, Ints, arange, group, sum_by, table, witten_bell
from ....store.counts import BOUNDARY
from ..settings import require
from ..statistics import Statistics
from ..transitions.base import Chain, Transitions, bigram_counts
from ..transitions.two_labels import BLOCK_CELLS, two_label_chain


@dataclass(frozen=True)
class Memory(Transitions):
    """P(T_i | T_i-1, M_i-1), where M_i-1 is T_i-2 or its cluster. A sentence's end is free."""

    clusters: int | None = None  # null gives each tag a Memory value of its own
    smoothing: float = 4.0

    def __post_init__(self) -> None:
        require(self, "clusters", 1)
        require(self, "smoothing", 1e-6)

    history = 2

    def build(self, statistics: Statistics) -> Chain:
        trigrams, counts = statistics.ngrams(3)
        inside = trigrams[2] != BOUNDARY
        trigrams, counts = trigrams[:, inside], counts[inside]
        seen = bigram_counts(statistics)
        seen[:, BOUNDARY] = 0
        bigram = witten_bell(seen, statistics.prior, self.smoothing)
        memory: Ints = arange(statistics.n_labels)  # the boundary's value is the paper's Start
        if self.clusters is not None:
            distances = memory_distances(trigrams, counts, statistics.n_labels)
            memory[1:] = 1 + complete_linkage(distances[1:, 1:], self.clusters)
        chain = two_label_chain(trigrams, counts, memory, bigram, self.smoothing)
        chain.automaton.scores[:, BOUNDARY] = 0
        return chain


def memory_distances(trigrams: Ints, counts: Floats, n_labels: int) -> Floats:
    """Squared Euclidean distances between the tables P(T_i | T_i-1) that follow each T_i-2."""
    older, previous, labels = trigrams
    contexts = group(older, previous)[1]
    probabilities = counts / sum_by(contexts, counts, len(counts))[contexts]
    cells = group(previous, labels)[1]  # only the cells that some table uses
    products = np.zeros((n_labels, n_labels))
    step = BLOCK_CELLS // n_labels
    for start in range(0, int(cells.max(initial=0)) + 1, step):
        rows = (cells >= start) & (cells < start + step)
        block = table(older[rows], cells[rows] - start, probabilities[rows], (n_labels, step))
        products += block @ block.T
    norms = products.diagonal()
    return np.round(norms[:, None] + norms - 2 * products, 9)  # the same ties with any BLAS


def complete_linkage(distances: Floats, n_clusters: int) -> Ints:
    """Join the two clusters whose farthest points are closest, until `n_clusters` are left."""
    distances = distances.copy()
    np.fill_diagonal(distances, np.inf)
    clusters = arange(len(distances))
    for _ in range(len(distances) - n_clusters):
        kept, joined = divmod(int(distances.argmin()), len(distances))
        distances[kept] = distances[:, kept] = np.maximum(distances[kept], distances[joined])
        distances[joined] = distances[:, joined] = np.inf
        clusters[clusters == joined] = kept
    return group(clusters)[1]
