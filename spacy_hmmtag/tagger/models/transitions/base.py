"""What all transitions provide, and the automaton of those that remember two labels."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ....store.arrays import GRID, TINY, Floats, Ints, arange, group, sum_by, table, witten_bell
from ....store.counts import BOUNDARY
from ...decode.lattice import Automaton
from ..statistics import Statistics
from .agreement import Agreement

# An automaton's scores are dense: at most this many states x labels, or 64 MB.
MAX_CELLS = 16_000_000
BLOCK_CELLS = 1_000_000  # states are estimated in blocks of this size, to bound memory


class Waits(NamedTuple):
    """The memory of `TrigramV2`. Copy 0 of the labels is the one that awaits nothing."""

    copies: dict[str, int]  # by an auxiliary in lower case, the copy that it starts
    verbs: list[str]  # [copies - 1]: the tag that each awaits
    roles: Ints  # [labels], int8: see `counts.auxiliaries`
    gains: Floats  # [copies - 1, last label, label]
    names: Ints  # [labels]: the number of each one's tag
    counts: Floats  # [copies - 1, last name, name]

    def spellings(self) -> dict[str, int]:
        """`copies`, by each way in which an auxiliary may be written."""
        return {
            spelling: copy
            for word, copy in self.copies.items()
            for plain in (word, word.capitalize(), word.upper())
            for spelling in (plain, plain.replace("'", "’"))
        }


class Chain(NamedTuple):
    """Estimated transitions."""

    automaton: Automaton
    histories: list[tuple[int, ...]]  # the labels that each learnt state remembers, oldest first
    waits: Waits | None = None
    agreement: Agreement | None = None  # which the automaton's scores already include


class Transitions(ABC):
    """The settings of a transition model, which `build` turns into an automaton."""

    @property
    @abstractmethod
    def history(self) -> int:
        """How many earlier labels the counts must hold."""

    @abstractmethod
    def build(self, statistics: Statistics) -> Chain: ...


def to_scores(probabilities: Floats) -> Floats:
    """`snap(log(probabilities))` as float32. It works in place, as these tables are large."""
    np.log(np.maximum(probabilities, TINY, out=probabilities), out=probabilities)
    probabilities *= GRID
    np.rint(probabilities, out=probabilities)
    probabilities /= GRID
    return probabilities.astype(np.float32)


def bigram_counts(statistics: Statistics, groups: Ints | None = None) -> Floats:
    """C(u, t), over labels or over groups of them."""
    if groups is None:
        groups = arange(statistics.n_labels)
    (previous, labels), counts = statistics.ngrams(2)
    size = int(groups.max()) + 1
    return table(groups[previous], groups[labels], counts, (size, size))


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
    histories = [pair[1:] if state < n_labels else pair for state, pair in enumerate(pairs)]
    return Chain(automaton, list(histories))
