"""The automaton of a model that remembers the last label, and a class of the label before it."""

from collections.abc import Callable

import numpy as np

from ....store.arrays import Floats, Ints, arange, group, sum_by, table, witten_bell
from ....store.counts import BOUNDARY
from ...decode.lattice import Automaton
from .base import MAX_CELLS, Chain, to_scores

BLOCK_CELLS = 1_000_000  # states are estimated in blocks of this size, to bound memory


def two_label_chain(
    trigrams: Ints,
    counts: Floats,
    classes: Ints,
    bigram: Floats,
    strength: float,
    lower: Callable[[Ints, Ints], Floats] | None = None,
) -> Chain:
    """P(t | class of v, u), smoothed towards `lower(class of v, u)` or else `bigram[u]`.

    States 0 to labels - 1 remember u alone and use `bigram`. They stand in for the pairs that
    were never seen, and for the rarest pairs where a state for each would exceed MAX_CELLS.
    """
    n_labels = len(bigram)
    older, previous, labels = classes[trigrams[0]], trigrams[1], trigrams[2]
    examples, contexts = group(older, previous)
    frequencies = sum_by(contexts, counts, len(examples))
    frequencies[previous[examples] == BOUNDARY] = 0  # every sentence starts in state 0
    room = min(max(MAX_CELLS // n_labels - n_labels, 0), np.count_nonzero(frequencies))
    kept = np.sort(np.argsort(-frequencies, kind="stable")[:room])
    state_of = np.zeros(len(examples), np.int64)
    state_of[kept] = n_labels + arange(len(kept))
    states = state_of[contexts]
    state_older = np.concatenate([np.zeros(n_labels, np.int64), older[examples[kept]]])
    state_previous = np.concatenate([arange(n_labels), previous[examples[kept]]])

    probabilities = np.empty((len(state_previous), n_labels))
    probabilities[:n_labels] = bigram
    step = BLOCK_CELLS // n_labels
    for start in range(n_labels, len(probabilities), step):
        block = slice(start, start + step)
        rows = (states >= start) & (states < start + step)
        last = state_previous[block]
        seen = table(states[rows] - start, labels[rows], counts[rows], (len(last), n_labels))
        backoff = lower(state_older[block], last) if lower else bigram[last]
        probabilities[block] = witten_bell(seen, backoff, strength)

    moves = np.tile(np.arange(n_labels, dtype=np.int32), (int(classes.max()) + 1, 1))
    moves[state_older[n_labels:], state_previous[n_labels:]] = state_of[kept]
    automaton = Automaton(to_scores(probabilities), moves, classes[state_previous], 2)
    first_of_class = np.unique(classes, return_index=True)[1]
    pairs = zip(first_of_class[state_older].tolist(), state_previous.tolist(), strict=True)
    histories: list[tuple[int, ...]] = [
        pair[1:] if state < n_labels else pair for state, pair in enumerate(pairs)
    ]
    return Chain(automaton, histories)
