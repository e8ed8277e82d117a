"""What a model can say beyond the best labels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import HMMTagError
from ..store.arrays import Floats, normalise, table
from ..store.strings import Vocabulary
from ..text.batch import Batch
from .decode.posteriors import n_best, posteriors
from .estimated_model import EstimatedModel


class Tagging(NamedTuple):
    """One way to tag a sentence."""

    tags: list[str]
    score: float  # the natural logarithm of its probability


def probabilities(model: EstimatedModel, batch: Batch, attr: str, columns: Sequence[str]) -> Floats:
    """Each row's posterior probability of these values of an attribute: [rows, columns]."""
    placed = model.lattice(batch)
    positions, labels, weights = posteriors(placed.lattice, model.emissions.temperature)
    values = Vocabulary(list(columns)).ids(model.values[attr])
    shape = len(placed.entries), len(columns) + 1
    by_position = np.minimum(table(positions, values[labels], weights, shape)[:, :-1], 1)
    by_position[0] = 0  # whitespace
    return placed.by_row(by_position)


def best_taggings(model: EstimatedModel, batch: Batch, k: int) -> list[Tagging]:
    """Up to k taggings that differ in the first attribute, best first."""
    placed = model.lattice(batch)
    paths, scores = n_best(placed.lattice, k, model.name_ids, model.emissions.temperature)
    return [
        Tagging([model.names[i] for i in placed.by_row(path)], score)
        for path, score in zip(paths, np.minimum(scores, 0).tolist(), strict=True)
    ]


def next_tag_probabilities(model: EstimatedModel, history: Sequence[str]) -> dict[str, float]:
    """P(tag | history) for every tag, from the transitions alone."""
    names = list(map(model.statistics.name, range(model.statistics.n_labels)))
    for name in set(history) - set(names):
        raise HMMTagError(f"The model has no tag {name!r}. Use the names that `states` gives.")
    automaton = model.tables.automaton
    scores = automaton.scores[automaton.state_after([names.index(name) for name in history])]
    weights = np.exp(scores[: len(names)])
    weights = normalise(weights) if model.tables.agreement else weights
    return dict(zip(names, weights.tolist(), strict=True))
