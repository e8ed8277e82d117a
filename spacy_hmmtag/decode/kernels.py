"""Viterbi as plain loops, for numba. It reads the same lattice as numpy, and breaks ties alike.

The arguments are bare pointers, named as in `fast`. So nothing here allocates, raises or checks
an index, and the machine code needs no runtime.
"""

from typing import Any

import numba
import numpy as np

from ..arrays.hashtable import TO_BUCKET, TO_SLOT

Pointer = Any


@numba.njit(error_model="numpy", forceinline=True)
def _own_scores(
    n: int,
    n_terms: int,
    entries: Pointer,
    first: Pointer,
    sizes: Pointer,
    scores: Pointer,
    rows: Pointer,
    columns: Pointer,
    shift: np.uint64,
    multipliers: Pointer,
    checks: Pointer,
    values: Pointer,
    own: Pointer,
) -> None:
    """For the candidates of each position in turn, the scores that `graph._nodes` gives."""
    node = 0
    for i in range(n):
        entry = entries[i]
        if sizes[entry] == 1:  # a word's only candidate gives every path the same
            own[node] = 0.0
            node += 1
            continue
        sides = entries[i - 1], entries[i + 1]
        for candidate in range(first[entry], first[entry] + sizes[entry]):
            score = scores[candidate]
            for term in range(n_terms):
                for side in range(2):
                    column = columns[sides[side] * n_terms + term] + side
                    key = np.uint64(rows[candidate * n_terms + term] + column)
                    multiplier = multipliers[key * TO_BUCKET >> (shift + np.uint64(1))]
                    slot = np.int64(key * TO_SLOT * multiplier >> shift)
                    score += values[2 * slot + 1] * (checks[2 * slot] == np.uint32(key))
            own[node] = score
            node += 1


def viterbi(
    n: int,
    n_labels: int,
    n_terms: int,
    pairs: int,
    most_states: int,
    shift: int,
    entries: Pointer,
    first: Pointer,
    sizes: Pointer,
    word_columns: Pointer,
    labels: Pointer,
    scores: Pointer,
    label_rows: Pointer,
    word_rows: Pointer,
    transitions: Pointer,
    after_pair: Pointer,
    by_label: Pointer,
    label_columns: Pointer,
    multipliers: Pointer,
    slot_checks: Pointer,
    slot_values: Pointer,
    own: Pointer,
    values: Pointer,
    states: Pointer,
    back: Pointer,
    path: Pointer,
) -> None:
    table = np.uint64(shift), multipliers, slot_checks, slot_values
    _own_scores(n, n_terms, entries, first, sizes, scores, word_rows, word_columns, *table, own)

    # A state's number is `candidate * width + earlier candidate`, as in `graph._pairs`. `values`
    # and `states` have one half for even positions, and one for odd.
    values[0], states[0] = 0.0, after_pair[0]
    node, first_state, width = 1, 0, 1
    for i in range(1, n):
        now, then = (i & 1) * most_states, (~i & 1) * most_states
        entry, previous = entries[i], entries[i - 1]
        n_sources, width = (width, sizes[previous]) if pairs else (sizes[previous], 1)
        state = 0
        for candidate in range(first[entry], first[entry] + sizes[entry]):
            label, row, score = labels[candidate], label_rows[candidate], own[node]
            column = label_columns[label] + 1
            for j in range(width):
                earlier, sources = first[previous] + j, then + j * n_sources
                best, best_source = -np.inf, 0
                for source in range(n_sources):
                    total = values[sources + source] + transitions[states[sources + source] + label]
                    best_source = source if total > best else best_source
                    best = total if total > best else best
                best += by_label[row + label_columns[labels[earlier]]]
                best += by_label[label_rows[earlier] + column]
                values[now + state] = best + score
                states[now + state] = after_pair[labels[earlier] * pairs * n_labels + label]
                back[first_state + state] = best_source
                state += 1
            node += 1
        if state == 1:
            values[now] = 0.0
        first_state += state

    candidate = j = 0
    for i in range(n - 1, 0, -1):
        width = sizes[entries[i - 1]] if pairs else 1
        first_state -= sizes[entries[i]] * width
        path[i] = labels[first[entries[i]] + candidate]
        source = back[first_state + candidate * width + j]
        candidate, j = (j, source) if pairs else (source, 0)
