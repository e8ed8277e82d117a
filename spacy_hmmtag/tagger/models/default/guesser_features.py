"""What the guesser's experts see of a word, as hashed keys.

`read_features` gives a word's *feature columns*, and `feature_keys` turns those into *key columns*
for one mode.
"""

from collections.abc import Sequence

import numpy as np

from ....store.arrays import Ints, Sparse, arange, code_points
from ..spelling import Kind
from ..statistics import KnownWords
from ..words import CASELESS, FIRST, Words

SUFFIX_LETTERS, PREFIX_LETTERS = 7, 5
ENDING_LETTERS, STEM_LETTERS = 5, 3  # the longest ending, and the shortest stem
EXPERT_NAMES = ("suffix", "prefix", "shape", "other_case", "stem")
# The expert that each key column belongs to.
EXPERTS = np.repeat(arange(len(EXPERT_NAMES)), [SUFFIX_LETTERS, PREFIX_LETTERS, 2, 1, 1])
# Classes: each kind, then these two, and then all of them again with a hyphen.
CAPITALISED_FIRST, ANY_CASE = len(Kind), len(Kind) + 1
N_CLASSES = 2 * (len(Kind) + 2)
KEY_BITS = 41  # enough to tell millions of features apart, and few enough to sort quickly
# Odd multipliers for hashing: one row for a feature's parts, and one for its column.
MIXERS = np.random.default_rng(0).integers(2**62, size=(2, len(EXPERTS))) * 2 + 1
# The feature columns, which do not depend on the word's mode.
KIND, HYPHEN, OTHER_CASE, STEM = range(4)
SHAPES, CASELESS_SHAPES = slice(4, 6), slice(6, 8)
AFFIXES = slice(8, 8 + SUFFIX_LETTERS + PREFIX_LETTERS)


def read_features(words: Words) -> Ints:
    """Each word's features, as [words, columns]. A label, stem or affix that it lacks is 0."""
    lowers = list(map(str.lower, words.texts))
    backwards = [word[: -SUFFIX_LETTERS - 1 : -1] for word in lowers]
    suffixes = _chain_hashes(backwards, SUFFIX_LETTERS)
    prefixes = _chain_hashes(lowers, PREFIX_LETTERS)
    spelt = words.speller.spell_all(words.texts)
    kinds, hyphens, shapes = spelt[:, 0], spelt[:, 1], spelt[:, 2:]
    stems = _stems(lowers, words.known, suffixes, hyphens)
    other_cases = other_case_labels(words)
    return np.column_stack([kinds, hyphens, other_cases, stems, shapes, suffixes, prefixes])


def feature_keys(features: Ints, modes: Ints) -> tuple[Ints, Ints]:
    """Each word's class in its mode, and [words, features] keys, with 0 for an absent one."""
    kinds = features[:, KIND]
    caseless = (modes == CASELESS) & (kinds <= Kind.CAPITALS)
    classes = np.where((modes == FIRST) & (kinds == Kind.CAPITALISED), CAPITALISED_FIRST, kinds)
    classes[caseless] = ANY_CASE
    classes += N_CLASSES // 2 * features[:, HYPHEN] * (kinds < Kind.URL)
    shapes = np.where(caseless[:, None], features[:, CASELESS_SHAPES], features[:, SHAPES])
    other_case = (1 + features[:, OTHER_CASE]) * ~caseless
    keys = np.column_stack([features[:, AFFIXES], shapes, other_case, features[:, STEM]])
    is_present = keys != 0
    keys += (classes[:, None] + 1) * MIXERS[0, -1]
    keys *= MIXERS[1]
    keys = (keys.view(np.uint64) >> np.uint64(64 - KEY_BITS)).view(np.int64)
    keys *= is_present
    return classes, keys


def _chain_hashes(texts: Sequence[str], n: int) -> Ints:
    """[texts, n], a hash of the first 1 to n characters, or 0 past the end."""
    characters = code_points(texts, n)
    return (characters * MIXERS[0, :n]).cumsum(axis=1) * (characters > 0)


def other_case_labels(words: Words) -> Ints:
    """The commonest label of each word's other case forms, or 0 if none was seen."""
    own, together = words.known.word_labels, words.known.lower_labels
    rows = np.flatnonzero(together.totals[words.lower_ids] > own.totals[words.ids])
    labels = np.zeros(len(words.texts), np.int64)
    if not len(rows):  # as in most short texts
        return labels
    owners, cells = together.cells(words.lower_ids[rows])
    own_owners, own_cells = own.cells(words.ids[rows])
    others = Sparse.of(
        np.append(owners, own_owners),
        np.append(together.columns[cells], own.columns[own_cells]),
        np.append(together.values[cells], -own.values[own_cells]),
        (len(rows), own.n_columns),
    )
    labels[rows] = others.commonest
    return labels


def _stems(lowers: list[str], known: KnownWords, suffixes: Ints, hyphens: Ints) -> Ints:
    """The label of a compound's last part, or else the shortest ending with its stem's label."""
    vocabulary, commonest = known.lowers, known.commonest
    result = np.zeros(len(lowers), np.int64)
    rows = np.flatnonzero(hyphens)
    result[rows] = commonest[vocabulary.ids([lowers[i].rpartition("-")[2] for i in rows.tolist()])]
    lengths = np.fromiter(map(len, lowers), np.int64, len(lowers))
    for n in range(1, ENDING_LETTERS + 1):
        rows = np.flatnonzero((result == 0) & (lengths >= n + STEM_LETTERS))
        if not len(rows):
            break
        labels = commonest[vocabulary.ids([lowers[i][:-n] for i in rows.tolist()])]
        result[rows] = (suffixes[rows, n - 1] + labels) * (labels > 0)
    return result
