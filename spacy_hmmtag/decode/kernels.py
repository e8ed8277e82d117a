"""Viterbi compiled with numba. It reads the same lattice as numpy, and breaks ties the same way."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from ..arrays import Floats, Ints
from ..arrays.hashtable import TO_BUCKET, TO_SLOT, HashTable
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
    own = np.zeros(sizes[entries].sum())
    n_terms = rows.shape[1]
    nodes, keys = np.empty(len(own), np.uint32), np.empty((len(own), 2 * n_terms), np.uint64)
    node = n_wanted = 0
    for i, entry in enumerate(entries):
        if sizes[entry] > 1:  # a word's only candidate gives every path the same
            before, after = entries[i - 1], entries[i + 1]
            for n in range(sizes[entry]):
                own[node + n], nodes[n_wanted] = scores[first[entry] + n], node + n
                for term in range(n_terms):
                    row = rows[first[entry] + n, term]
                    keys[n_wanted, 2 * term] = row + columns[before, term]
                    keys[n_wanted, 2 * term + 1] = row + columns[after, term] + 1
                n_wanted += 1
        node += sizes[entry]

    # The look-ups miss the processor's cache. In a loop with no branches, they overlap.
    values = slots.view(np.float32)
    for i in range(n_wanted):
        for j in range(2 * n_terms):
            key = keys[i, j]
            multiplier = multipliers[key * TO_BUCKET >> (shift + np.uint64(1))]
            slot = np.int64(key * TO_SLOT * multiplier >> shift)
            own[nodes[i]] += values[2 * slot + 1] * (slots[2 * slot] == np.uint32(key))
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
    # A state's number is `candidate * width + earlier candidate`, as in `graph._pairs`.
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

    at = np.uint64  # numba checks every signed index for being negative
    node = 1
    for i in range(1, n):
        now, then = (i & 1) * most_states, (~i & 1) * most_states
        entry, previous, width = entries[i], entries[i - 1], widths[i]
        n_sources = widths[i - 1] if pairs else sizes[previous]
        start, earlier_start, first_state = first[entry], first[previous], first_states[i]
        state = 0
        for candidate in range(start, start + sizes[entry]):
            label, row, score = labels[at(candidate)], rows[at(candidate)], own[at(node)]
            column = columns[at(label)] + 1
            for j in range(width):
                earlier, sources = at(earlier_start + j), then + j * n_sources
                best, best_source = -np.inf, 0
                for source in range(n_sources):
                    total = values[at(sources + source)]
                    total += transitions[at(states[at(sources + source)] + label)]
                    best_source = source if total > best else best_source
                    best = max(best, total)
                earlier_label = at(labels[earlier])
                best += by_label[at(row + columns[earlier_label])]
                best += by_label[at(rows[earlier] + column)]
                values[at(now + state)] = best + score
                states[at(now + state)] = after_pair[earlier_label * pairs, at(label)]
                back[at(first_state + state)] = best_source
                state += 1
            node += 1
        if state == 1:
            values[now] = 0.0

    path = np.zeros(n, np.int64)
    candidate = j = 0
    for i in range(n - 1, 0, -1):
        path[i] = labels[first[entries[i]] + candidate]
        source = back[first_states[i] + candidate * widths[i] + j]
        candidate, j = (j, source) if pairs else (source, 0)
    return path
