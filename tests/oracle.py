"""Decoding by listing every path, with none of the decoders' machinery."""

from itertools import product

import numpy as np


def all_paths(lattice):
    """Every path's labels, and their scores."""
    table = lattice.candidates
    choices = [range(table.first[e], table.first[e] + table.sizes[e]) for e in lattice.entries]
    paths = list(product(*choices))
    return table.labels[np.array(paths)], np.array([score(lattice, path) for path in paths])


def score(lattice, path):
    entries, table, automaton, affinity = lattice
    total, state = 0.0, automaton.moves[automaton.move_rows[0], 0]
    for i, candidate in enumerate(path[1:], 1):
        label = table.labels[candidate]
        total += table.scores[candidate] + automaton.scores[state, label]
        state = automaton.moves[automaton.move_rows[state], label]
        if affinity and i + 1 < len(path):
            for side, j in enumerate((i - 1, i + 1)):
                neighbour = affinity.label_columns[table.labels[path[j]]]
                for first, last in table.label_rows[candidate]:
                    total += float(affinity.by_label[min(first + neighbour + side, last)])
                keys = table.word_rows[candidate] + table.word_columns[entries[j]] + side
                total += sum(affinity.by_word.get(keys).tolist())
    return total


def path_probabilities(scores, temperature):
    return np.exp(scores / temperature - np.logaddexp.reduce(scores / temperature))


def marginals(paths, probabilities, n_labels):
    """[positions, labels]."""
    return np.stack([np.bincount(labels, probabilities, n_labels) for labels in paths.T])
