"""Decoding by listing every path, with none of the decoders' machinery."""

from itertools import product

import numpy as np


def all_paths(lattice):
    """Every path's labels, and their scores."""
    table = lattice.candidates
    choices = [range(table.first[e], table.first[e] + table.sizes[e]) for e in lattice.entries]
    paths = np.array(list(product(*choices)))
    return table.labels[paths], scores_of(lattice, paths.T)


def scores_of(lattice, candidates):
    """`candidates` is [positions, paths]."""
    entries, table, automaton, affinity = lattice
    labels, total = table.labels[candidates], np.zeros(candidates.shape[1])
    state = automaton.moves[automaton.move_rows[0], 0]
    for i, candidate in enumerate(candidates[1:], 1):
        total += table.scores[candidate] + automaton.scores[state, labels[i]]
        state = automaton.moves[automaton.move_rows[state], labels[i]]
        if affinity and i + 1 < len(candidates):
            for side, j in enumerate((i - 1, i + 1)):
                neighbour = affinity.label_columns[labels[j]]
                for first, last in table.label_rows[candidate].transpose(1, 2, 0):
                    total += affinity.by_label[np.minimum(first + neighbour + side, last)]
                keys = table.word_rows[candidate] + table.word_columns[entries[j]] + side
                total += affinity.by_word.get(keys).sum(axis=1, dtype=float)
    return total


def path_probabilities(scores, temperature):
    return np.exp(scores / temperature - np.logaddexp.reduce(scores / temperature))


def marginals(paths, probabilities, n_labels):
    """[positions, labels]."""
    return np.stack([np.bincount(labels, probabilities, n_labels) for labels in paths.T])
