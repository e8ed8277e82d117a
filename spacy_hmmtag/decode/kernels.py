"""Viterbi compiled with numba. It reads the same lattice as numpy, and breaks ties the same way."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from ..arrays import Floats, Ints
from ..hashtable import TO_BUCKET, TO_SLOT, HashTable
from .lattice import Affinity, Lattice

_NO_TABLE = HashTable.of(np.zeros(0, np.int64), np.zeros(0, np.float32))


def viterbi(lattice: Lattice) -> Ints:
    """The label at each position of the best path, for a memory of one or two."""
    entries, candidates, automaton, affinity = lattice
    if affinity is None:  # then every row is 0
        columns = np.zeros(len(automaton.after_pair), np.int64)
        affinity = Affinity(np.zeros(2, np.float32), columns, _NO_TABLE)
    first, sizes, word_columns, labels, scores, label_rows, word_rows = candidates
    multipliers, shift, slots = affinity.by_word
    table = multipliers, shift, slots.view(np.uint32)  # numba is slow to accept a record array
    own = _own_scores(entries, first, sizes, scores, word_rows, word_columns, *table)
    return _viterbi(
        *(entries, first, sizes, labels, own),
        *(automaton.scores.ravel(), automaton.after_pair, lattice.memory == 2),
        *(affinity.by_label, label_rows, affinity.label_columns),
    )


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    try:
        return numba.njit(function, nogil=True, cache=True)
    except RuntimeError:  # no folder that numba could cache in is writable
        return numba.njit(function, nogil=True)


@_compile
def _own_scores(
    entries: Ints,
    first: Ints,
    sizes: Ints,
    scores: Floats,
    rows: Ints,
    columns: Ints,
    multipliers: Ints,
    shift: np.uint64,
    slots: Ints,
) -> Floats:
    """For the candidates of each position in turn, the scores that `graph._nodes` gives."""
    values = slots.view(np.float32)

    def affinity(signed_key: int) -> Any:
        key = np.uint64(signed_key)
        multiplier = multipliers[key * TO_BUCKET >> (shift + np.uint64(1))]
        slot = np.int64(key * TO_SLOT * multiplier >> shift)
        return values[2 * slot + 1] * (slots[2 * slot] == np.uint32(key))

    own = np.zeros(sizes[entries].sum())
    node = 0
    for i, entry in enumerate(entries):
        if sizes[entry] > 1:  # a word's only candidate gives every path the same
            before, after = columns[entries[i - 1]], columns[entries[i + 1]] + 1
            for n in range(sizes[entry]):
                row = rows[first[entry] + n]
                own[node + n] = (
                    scores[first[entry] + n] + affinity(row + before) + affinity(row + after)
                )
        node += sizes[entry]
    return own


@_compile
def _viterbi(
    entries: Ints,
    first: Ints,
    sizes: Ints,
    labels: Ints,
    own: Floats,
    transitions: Floats,
    after_pair: Ints,
    pairs: bool,
    by_label: Floats,
    rows: Ints,
    columns: Ints,
) -> Ints:
    # A state's number is `candidate * width + earlier candidate`, as in `graph._short_memory`.
    n = len(entries)
    widths = np.ones(n, np.int64)
    first_states = np.zeros(n + 1, np.int64)
    most_states = 1
    for i in range(n):
        if pairs and i:
            widths[i] = sizes[entries[i - 1]]
        first_states[i + 1] = first_states[i] + sizes[entries[i]] * widths[i]
        most_states = max(most_states, first_states[i + 1] - first_states[i])
    back = np.empty(first_states[n], np.int16)  # the best of each state's sources
    values = np.zeros(2 * most_states)  # one half for even positions, and one for odd
    states = np.full(2 * most_states, after_pair[0, 0])

    node = 1
    for i in range(1, n):
        now, then = (i & 1) * most_states, (~i & 1) * most_states
        entry, previous = entries[i], entries[i - 1]
        n_sources = widths[i - 1] if pairs else sizes[previous]
        state = 0
        for candidate in range(first[entry], first[entry] + sizes[entry]):
            label, row = labels[candidate], rows[candidate]
            for j in range(widths[i]):
                earlier, sources = first[previous] + j, then + j * n_sources
                best, best_source = values[sources] + transitions[states[sources] + label], 0
                for source in range(1, n_sources):
                    total = values[sources + source] + transitions[states[sources + source] + label]
                    best_source = source if total > best else best_source
                    best = max(best, total)
                best += by_label[row + columns[labels[earlier]]]
                best += by_label[rows[earlier] + columns[label] + 1]
                values[now + state] = best + own[node]
                states[now + state] = after_pair[labels[earlier] if pairs else 0, label]
                back[first_states[i] + state] = best_source
                state += 1
            node += 1
        if state == 1:
            values[now] = 0.0

    path = np.zeros(n, np.int64)
    candidate = earlier = 0
    for i in range(n - 1, 0, -1):
        path[i] = labels[first[entries[i]] + candidate]
        source = back[first_states[i] + candidate * widths[i] + earlier]
        candidate, earlier = (earlier, source) if pairs else (source, 0)
    return path
