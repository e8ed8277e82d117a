"""g(t | w): the labels of a word, guessed from how it is spelt.

Rare words stand in for unseen ones, each with a weight of 1. The guess has three steps.

1. The base b is P(t | class). A word's class is its `Kind` of spelling, told apart further by
   whether it has a hyphen, and by whether its capital starts a sentence.
2. Each expert refines b along a chain of ever narrower features, such as the last k letters:
   p_k = (c_k + s p_k-1) / (N_k + s), with p_0 = b. Here N_k is the number of rare words with
   feature k, c_k is how many of those have the label, and s is `smoothing`.
3. g is proportional to b times the product of (p / b) ^ weight over the experts.

`Guesser` and `GuesserV2` are settings. `Guess` holds the tables and does the work.
"""

from dataclasses import dataclass
from itertools import compress, count
from operator import not_
from unicodedata import category

import numpy as np

from ....store.arrays import Bools, Floats, Ints, Sparse, divide, group, normalise, sum_by, table
from ....store.counts import BOUNDARY
from ....store.hashtable import HashTable
from ..settings import Settings, require
from ..spelling import Kind
from ..statistics import Statistics
from ..words import CASELESS, FIRST, MIDDLE, Words
from .chain_sums import ChainSums
from .guesser_features import EXPERT_NAMES, EXPERTS, N_CLASSES, feature_keys, read_features
from .universal_words import UNTAUGHT

# A URL, address, number or symbol is offered only the labels with this share of its class's best.
TYPICAL_SHARE = 0.1


@dataclass(frozen=True)
class Guesser(Settings):
    """The guesser's settings in version 1. The default model has those of `GuesserV2`."""

    rare: int = 20  # learn from the words seen at most this often
    smoothing: float = 4.0
    suffix: float = 0.9  # the experts' weights
    prefix: float = 0.35
    shape: float = 0.6
    other_case: float = 0.8  # the commonest label of the word's other case forms
    stem: float = 0.7  # an ending, with the commonest label of what is left without it

    least: int = 1  # do not learn from the words seen less often than this

    def __post_init__(self) -> None:
        require(self, "rare least", 1)
        require(self, "smoothing", 0.01)
        require(self, " ".join(EXPERT_NAMES), 0, 3)


@dataclass(frozen=True)
class GuesserV2(Guesser):
    """The guesser's settings in version 2. The weights come from `benchmarks.fit`."""

    suffix: float = 0.85
    prefix: float = 0.44
    shape: float = 0.97
    other_case: float = 0.88
    stem: float = 0.88


@dataclass(frozen=True)
class Guess:
    """Gives labels to rare and unseen words, from tables that are estimated once."""

    weights: Floats  # [experts]
    base: Floats  # [classes, labels], b
    allowed: Bools  # [classes, labels], what a word of each class may be guessed as
    features: HashTable  # from a feature's key to its number
    counts: Sparse  # [features, labels]
    sums: ChainSums

    @classmethod
    def estimate(cls, settings: Guesser, statistics: Statistics, caseless: bool) -> "Guess":
        """Learn from the corpus's rare words. With `caseless`, also to guess without capitals."""
        n_labels = statistics.n_labels
        word_ids, examples = rare_examples(statistics, settings.least, settings.rare, caseless)
        rows, modes, labels, weights = examples
        word_features = read_features(Words.counted(statistics).take(word_ids))
        classes, keys = feature_keys(word_features.take(rows, axis=0), modes)

        class_counts = table(classes, labels, weights, (N_CLASSES, n_labels))
        # Each class is smoothed towards all rare words. A trace of the prior keeps every label in.
        overall = 0.999 * normalise(class_counts.sum(axis=0)) + 0.001 * statistics.prior
        numbering, counts, chains = _count_features(keys, labels, weights, n_labels)
        return cls(
            weights=np.array([getattr(settings, name) for name in EXPERT_NAMES], float),
            base=normalise(class_counts + overall),
            allowed=_allowed_labels(statistics, class_counts),
            features=numbering,
            counts=counts,
            sums=ChainSums.estimate(counts, chains, settings.smoothing),
        )

    def _read(self, words: Words) -> tuple[Ints, Ints]:
        """Each word's class, and [words, features] rows of the counts."""
        classes, keys = feature_keys(read_features(words), words.modes)
        return classes, self.features.get(keys)

    def __call__(self, words: Words, trust: Floats | None = None) -> Floats:
        """g(t | w), as [words, labels].

        `trust` scales the experts' weights for each word. It is below 1 where a cluster speaks too.
        A *group* is the labels that differ only in their features: see `Statistics.groups`.
        """
        classes, features = self._read(words)
        base, groups = self.base[classes], words.known.groups
        sums = self.sums(features)
        if groups.max() + 1 == len(groups):  # each label is its own group
            guess = self._product(sums, base, trust)
        else:
            # Coarse labels have more data each, so they get their shares from experts of their own.
            # Within a share the prefix is silent: words that begin alike are inflected differently.
            coarse = self._product(_by_group(sums, groups), _by_group(base, groups), trust)
            sums[EXPERT_NAMES.index("prefix")] = 0
            guess = self._product(sums, base, trust)
            guess *= divide(coarse, _by_group(guess, groups))[:, groups]
        return normalise(guess * self.allowed[classes])

    def _product(self, sums: Floats, base: Floats, trust: Floats | None) -> Floats:
        """b times the product of (p / b) ^ weight, up to a constant for each word.

        `ChainSums` gives each p in such a form that p / b is proportional to 1 + sums / b.
        """
        logs = sums * divide(1, base)  # in float64, so that the kernel's result is the same
        logs += 1
        np.log(logs, out=logs)  # faster than log1p, which numpy seldom vectorises
        total = np.einsum("e,ewl->wl", self.weights, logs)
        if trust is not None:
            total *= trust[:, None]
        return np.exp(total - total.max(axis=1, keepdims=True)) * base

    def evidence(self, word: Words, label: int) -> str:
        """For each expert, how many rare words with its narrowest known feature had the label."""
        features, parts = self._read(word)[1][0], []
        for expert, name in enumerate(EXPERT_NAMES):
            chain = [feature for feature in features[expert == EXPERTS].tolist() if feature]
            if chain:
                lower, n = word.texts[0].lower(), len(chain)
                what = {"suffix": f"-{lower[-n:]}", "prefix": f"{lower[:n]}-"}.get(name, name)
                n_with, total = self.counts.at(chain[-1], label), self.counts.totals[chain[-1]]
                parts.append(f"{what.replace('_', ' ')} {round(n_with, 1):g}/{round(total, 1):g}")
        return "rare words like it: " + (", ".join(parts) or "none")


def rare_examples(
    statistics: Statistics, least: int, rare: float, caseless: bool
) -> tuple[Ints, tuple[Ints, Ints, Ints, Floats]]:
    """The words that a guesser learns from, and their `_examples`."""
    totals = statistics.word_labels.totals.copy()
    totals[statistics.words.ids(UNTAUGHT)] = 0
    rare = max(rare, totals[totals > 0].min())  # where none is that rare, the rarest must do
    ids = _training_words(statistics.words.strings, totals, least, rare)
    return ids, _examples(statistics, ids, rare if caseless else 0)


def _symbol_ids(strings: list[str]) -> list[int]:
    """The places of the words that have no letter and no digit."""
    # Most words are nothing but letters and digits, and are passed over without a Python loop.
    with_other_characters = compress(count(), map(not_, map(str.isalnum, strings)))
    return [i for i in with_other_characters if not any(map(str.isalnum, strings[i]))]


def _training_words(strings: list[str], totals: Floats, least: int, rare: float) -> Ints:
    """The words to learn from: those seen `least` to `rare` times, and currency signs."""
    is_example = totals <= rare
    is_example &= totals >= min(least, totals[is_example].max())  # `least` may not exclude them all
    # A corpus has few currency signs, and those are common. They still tell of the others.
    signs = [i for i, word in enumerate(strings) if len(word) == 1 and category(word) == "Sc"]
    is_example[signs] = True
    return np.flatnonzero(is_example & (totals > 0))


def _count_features(
    keys: Ints, labels: Ints, weights: Floats, n_labels: int
) -> tuple[HashTable, Sparse, Ints]:
    """Number the features from 1. Return the numbering, their counts, and `keys` as numbers."""
    is_present = keys != 0
    n_present = np.count_nonzero(is_present, axis=1)  # [examples]
    # From here on, an item is one feature of one example.
    keys = keys[is_present]
    labels = labels.repeat(n_present)
    weights = weights.repeat(n_present)

    # A cell is a distinct key and label. Cells are sorted, so those of one key are together.
    cell_items, item_cells = group(keys, labels)
    starts_feature = np.diff(keys[cell_items], prepend=0) > 0
    cell_features = starts_feature.cumsum(dtype=np.int32)
    cell_weights = sum_by(item_cells, weights, len(cell_items))
    shape = int(cell_features[-1]) + 1, n_labels
    counts = Sparse.of_cells(cell_features, labels[cell_items], cell_weights, shape)

    numbering = HashTable.of(keys[cell_items[starts_feature]], cell_features[starts_feature])
    numbered = np.zeros(is_present.shape, np.int32)
    numbered[is_present] = cell_features[item_cells]
    return numbering, counts, numbered


def _by_group(weights: Floats, groups: Ints) -> Floats:
    """Sum the last axis, which is over labels, within each group of labels."""
    order = groups.argsort(kind="stable")
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
    return np.add.reduceat(weights[..., order], starts, axis=-1, dtype=np.float64)


def _examples(
    statistics: Statistics, ids: Ints, caseless_rare: float
) -> tuple[Ints, Ints, Ints, Floats]:
    """What to learn from: rows of `ids`, each with a mode, a label and a weight.

    A word's weight of 1 is shared among its occurrences. It is also an example without case if all
    its case forms together were seen at most `caseless_rare` times.
    """
    tagged = statistics.word_labels
    _, previous_labels, words, labels = statistics.pairs
    use = np.isin(words, ids, kind="table") & (labels > 0)
    is_first = previous_labels == BOUNDARY
    totals = tagged.totals[ids]
    lower_totals = statistics.lower_labels.totals[statistics.lower_ids[ids]]
    sources = [
        (MIDDLE, statistics.word_labels_where(use & ~is_first), 1 / totals),
        (FIRST, statistics.word_labels_where(use & is_first), 1 / totals),
        (CASELESS, tagged, (lower_totals <= caseless_rare) / lower_totals),
    ]
    parts = []
    for mode, counts, shares in sources:
        rows, cells = counts.cells(ids)
        rows, cells = rows[shares[rows] > 0], cells[shares[rows] > 0]
        weights = counts.values[cells] * shares[rows]
        parts.append((rows, np.full_like(rows, mode), counts.columns[cells], weights))
    rows, modes, labels, weights = map(np.concatenate, zip(*parts, strict=True))
    return rows, modes, labels, weights


def _allowed_labels(statistics: Statistics, seen: Floats) -> Bools:
    """[classes, labels]: what a word of each class may be guessed as."""
    allowed = np.ones(seen.shape, bool)

    # A symbol may take only the tags that belong mostly to tokens without a letter or digit.
    tagged = statistics.word_labels
    is_symbol = np.zeros(len(statistics.words), bool)
    is_symbol[_symbol_ids(statistics.words.strings)] = True
    symbols = np.bincount(tagged.columns, is_symbol[tagged.rows] * tagged.values)[1:]
    tokens = statistics.label_counts[1:]
    for_symbols = symbols > 0
    for attr, *values in zip(statistics.attrs, *statistics.labels[1:], strict=True):
        if attr != "morph":
            _, tags = np.unique(values, return_inverse=True)  # [labels], numbering their values
            symbol_shares = np.bincount(tags, symbols) / np.bincount(tags, tokens)
            for_symbols &= symbol_shares[tags] >= 0.5
    if for_symbols.any():
        allowed[[Kind.PUNCTUATION, Kind.SYMBOL, Kind.CURRENCY], 1:] = for_symbols

    for kind in (Kind.NUMBER, Kind.URL, Kind.EMAIL, Kind.SYMBOL, Kind.CURRENCY):
        shares = seen[kind] * allowed[kind]
        allowed[kind] &= shares >= TYPICAL_SHARE * shares.max()
    return allowed
