"""Viterbi compiled with numba. It reads the same lattice as numpy, and breaks ties the same way."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from ..arrays import Floats, Ints
from ..hashtable import SPREAD, HashTable
from .lattice import Affinity, Lattice

NO_AFFINITY = Affinity(HashTable.of(np.zeros(0, np.int64), np.zeros(0)), np.zeros(0, np.int64))


def viterbi(lattice: Lattice) -> Ints:
    """The label at each position of the best path, for a memory of one or two."""
    table, label_columns = lattice.affinity or NO_AFFINITY
    automaton = lattice.automaton
    transitions = automaton.scores.ravel(), automaton.after_pair, lattice.memory == 2
    return _viterbi(lattice.entries, *lattice.candidates, *transitions, label_columns, *table)


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    try:
        return numba.njit(function, nogil=True, cache=True)
    except RuntimeError:  # no folder that numba could cache in is writable
        return numba.njit(function, nogil=True)


@_compile
def _viterbi(
    entries: Ints,
    first: Ints,
    sizes: Ints,
    word_columns: Ints,
    labels: Ints,
    scores: Floats,
    rows: Ints,
    transitions: Floats,
    after_pair: Ints,
    pairs: bool,
    label_columns: Ints,
    multipliers: Ints,
    bucket_shift: np.uint64,
    slot_shift: np.uint64,
    keys: Ints,
    affinities: Floats,
) -> Ints:
    def affinity(signed_key: int) -> Any:
        key = np.uint64(signed_key)
        slot = key * multipliers[key * SPREAD >> bucket_shift] >> slot_shift
        return affinities[slot] * (keys[slot] == key)

    # State number `candidate * width + earlier`, as in `graph._short_memory`.
    n = len(entries)
    widths = np.ones(n, np.int64)
    first_states = np.zeros(n + 1, np.int64)
    most_states = 1
    for i in range(n):
        if pairs and i:
            widths[i] = sizes[entries[i - 1]]
        first_states[i + 1] = first_states[i] + sizes[entries[i]] * widths[i]
        most_states = max(most_states, first_states[i + 1] - first_states[i])
    back = np.empty(first_states[n], np.int32)
    values = np.zeros((2, most_states))  # at even and at odd positions
    states = np.full((2, most_states), after_pair[0, 0])

    for i in range(1, n):
        now, then = i & 1, ~i & 1
        entry, previous, following = entries[i], entries[i - 1], entries[min(i + 1, n - 1)]
        n_sources = widths[i - 1] if pairs else sizes[previous]
        state = 0
        for candidate in range(first[entry], first[entry] + sizes[entry]):
            label, row, own = labels[candidate], rows[candidate], scores[candidate]
            if row and sizes[entry] > 1:
                own += affinity(row + word_columns[previous])
                own += affinity(row + word_columns[following] + 1)
            for j in range(widths[i]):
                earlier = first[previous] + j
                best, best_source = -np.inf, 0
                for source in range(j * n_sources, (j + 1) * n_sources):
                    total = values[then, source] + transitions[states[then, source] + label]
                    if total > best:
                        best, best_source = total, source
                if row:
                    best += affinity(row + label_columns[labels[earlier]])
                if rows[earlier]:
                    best += affinity(rows[earlier] + label_columns[label] + 1)
                values[now, state] = best + own
                states[now, state] = after_pair[labels[earlier] if pairs else 0, label]
                back[first_states[i] + state] = best_source
                state += 1
        if state == 1:
            values[now, 0] = 0.0

    path = np.zeros(n, np.int64)
    state = 0
    for i in range(n - 1, 0, -1):
        path[i] = labels[first[entries[i]] + state // widths[i]]
        state = back[first_states[i] + state]
    return path
