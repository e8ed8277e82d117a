"""What the guesser's experts see of a word, as hashed keys."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Ints
from .base import CASELESS, FIRST, Words
from .spelling import Kind, Spelling, spell

SUFFIX_LETTERS, PREFIX_LETTERS = 6, 4
ENDING_LETTERS, STEM_LETTERS = 4, 3  # the longest ending, and the shortest stem
EXPERT_NAMES = ("suffix", "prefix", "shape", "other_case", "stem")
# The expert that each column of keys belongs to.
EXPERTS = np.repeat(np.arange(len(EXPERT_NAMES)), [SUFFIX_LETTERS, PREFIX_LETTERS, 2, 1, 1])
# Classes: each kind, then these two, and then all of them again with a hyphen.
CAPITALISED_FIRST, ANY_CASE = len(Kind), len(Kind) + 1
N_CLASSES = 2 * (len(Kind) + 2)
# Odd multipliers for hashing: one row for a feature's parts, and one for its column.
_MIXERS = np.random.default_rng(0).integers(2**62, size=(2, len(EXPERTS))) * 2 + 1


class Features(NamedTuple):
    """The part that does not depend on a word's mode."""

    spelling: Spelling
    affixes: Ints  # [words, suffixes + prefixes], 0 where the word is too short
    other_case: Ints  # [words], a label or 0
    stems: Ints  # [words], 0 where no stem is known


def read_features(words: Words) -> Features:
    backwards = [word[: -SUFFIX_LETTERS - 1 : -1] for word in words.lowers]
    suffixes = _chain_hashes(backwards, SUFFIX_LETTERS)
    affixes = np.hstack([suffixes, _chain_hashes(words.lowers, PREFIX_LETTERS)])
    spelling = spell(words.texts, words.statistics.describe)
    return Features(
        spelling, affixes, _other_case(words), _stems(words, suffixes, spelling.hyphens)
    )


def feature_keys(features: Features, rows: Ints, modes: Ints) -> tuple[Ints, Ints]:
    """The class of each row in its mode, and [rows, features] keys, with 0 for an absent one."""
    kinds, hyphens, shapes = features.spelling.take(rows)
    caseless = (modes == CASELESS) & (kinds <= Kind.CAPITALS)
    classes = np.where((modes == FIRST) & (kinds == Kind.CAPITALISED), CAPITALISED_FIRST, kinds)
    classes[caseless] = ANY_CASE
    classes += N_CLASSES // 2 * (hyphens & (kinds < Kind.URL))
    values = np.column_stack(
        [
            features.affixes[rows],
            np.where(caseless[:, None], shapes[:, 2:], shapes[:, :2]),
            (1 + features.other_case[rows]) * ~caseless,
            features.stems[rows],
        ]
    )
    keys = (values + (classes[:, None] + 1) * _MIXERS[0, -1]) * _MIXERS[1]
    return classes, (keys & 2**63 - 1) * (values != 0)


def _chain_hashes(texts: Sequence[str], n: int) -> Ints:
    """[texts, n], a hash of the first 1 to n characters, or 0 past the end."""
    characters = np.array(texts, f"U{n}").view(np.uint32).reshape(-1, n)
    return (characters * _MIXERS[0, :n]).cumsum(axis=1) * (characters > 0)


def _other_case(words: Words) -> Ints:
    own, together = words.statistics.lexicon, words.statistics.lower_lexicon
    rows = np.flatnonzero(together.totals[words.lower_ids] > own.totals[words.ids])
    labels = np.zeros(len(words.texts), np.int64)
    others = together.dense(words.lower_ids[rows]) - own.dense(words.ids[rows])
    labels[rows] = others.argmax(axis=1)
    return labels


def _stems(words: Words, suffixes: Ints, hyphens: Bools) -> Ints:
    """The label of a compound's last part, or else the shortest ending with its stem's label."""
    lowers, vocabulary = words.lowers, words.statistics.lowers
    commonest = words.statistics.lower_lexicon.commonest
    result = np.zeros(len(lowers), np.int64)
    rows = np.flatnonzero(hyphens)
    result[rows] = commonest[vocabulary.ids([lowers[i].rpartition("-")[2] for i in rows.tolist()])]
    lengths = np.fromiter(map(len, lowers), np.int64, len(lowers))
    for n in range(1, ENDING_LETTERS + 1):
        rows = np.flatnonzero((result == 0) & (lengths >= n + STEM_LETTERS))
        labels = commonest[vocabulary.ids([lowers[i][:-n] for i in rows.tolist()])]
        result[rows] = (suffixes[rows, n - 1] + labels) * (labels > 0)
    return result
