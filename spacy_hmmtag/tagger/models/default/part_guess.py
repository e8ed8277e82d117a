"""A second guess at a word's label, which scores the label's parts and sees the word's relatives.

It is a logistic regression. Each of a word's clues (`word_clues`) has a weight for a few parts
(`label_parts`), and a label's score is the sum over its parts. So what one label teaches of the
dative holds for every label with the dative. Like the first guess, it learns from the rare words.
"""

from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ....store import arrays
from ....store.arrays import Floats, Ints, Sparse, arange, group, normalise, sum_by, table
from ....store.counts.tallies import number
from ....store.hashtable import HashTable
from ....store.strings import StringTable
from ..statistics import Statistics, parts_of
from ..words import CASELESS, Words
from .dictionary_guess import DictionaryGuess
from .guesser import rare_examples
from .guesser_features import other_case_labels
from .word_clues import WordClues

RARE = 10  # it learns from the words seen at most this often
CASELESS_STEP = 4  # of which every so many are also read without case
MOST_EXAMPLES, MOST_STEPS = 50_000, 36_000  # the second bounds passes x examples, above one pass
MOST_PARTS, PARTS_A_CLUE = 256, 8
GAIN_STEPS = 100  # gains are ranked as integers, which sort sooner
BATCH, RATE = 128, 0.1  # of AdaGrad
WEIGHT_GRID = 256  # so that weights add up exactly, in any order
NEGLIGIBLE = 1e-6  # a label that the first guess gives less is left out
MOST_SHOWN = 3  # clues, in an explanation


@dataclass(frozen=True)
class Relatives:
    words: StringTable  # the labelled words in lower case, in sorted order
    labels: Ints  # [words], each one's commonest
    groups: Ints  # [labels], as in Statistics

    @classmethod
    def of(cls, statistics: Statistics) -> "Relatives":
        labels, words = statistics.lower_labels.commonest, statistics.lowers.strings
        ids = sorted(np.flatnonzero(labels).tolist(), key=words.__getitem__)
        return cls(StringTable.of([words[i] for i in ids]), labels[ids], statistics.groups)

    def clues(
        self, words: Words, listed: DictionaryGuess | None, names: list[str] | None = None
    ) -> tuple[Ints, Ints]:
        """All the words' clues: the word that each belongs to, and its key."""
        read, modes = WordClues(self, words.speller, names).of, words.modes.tolist()
        of_entries: list[list[int]] = [[]] * len(modes)
        if listed:
            reader, given = listed.reader(words), zip(words.texts, modes, strict=True)
            of_entries = [reader.clues(*word, reader.analyses(*word)) for word in given]
        keys = list(map(read, words.texts, modes, other_case_labels(words).tolist(), of_entries))
        owners = arange(len(keys)).repeat(list(map(len, keys)))
        return owners, np.fromiter(chain.from_iterable(keys), np.int64, len(owners))


@dataclass(frozen=True)
class PartGuess:
    relatives: Relatives
    clues: HashTable  # from a key to its row of `weights`
    weights: Sparse  # [1 + clues, parts]
    label_parts: Sparse  # [labels, parts], of ones

    @classmethod
    def estimate(
        cls,
        statistics: Statistics,
        words: Words,
        targets: Sparse,
        listed: DictionaryGuess | None,
        passes: int,
    ) -> "PartGuess":
        """`words` and `targets` are the `weighted_examples`."""
        relatives, label_parts = Relatives.of(statistics), _label_parts(statistics, targets)
        owners, keys = relatives.clues(words, listed)
        examples, ids = group(keys - keys[0] & 2**44 - 1)  # the clue of any word gets number 0
        inputs = Sparse.of_cells(owners, ids, np.ones(len(ids)), (len(words.texts), len(examples)))
        passes = max(min(passes, MOST_STEPS // len(words.texts)), 1)
        weights = _fit(inputs, targets, label_parts, _support(inputs, targets, label_parts), passes)
        weights = replace(weights, values=np.rint(weights.values * WEIGHT_GRID) / WEIGHT_GRID)
        weights = weights.where(weights.values != 0)
        weights = replace(weights, first=np.append(0, weights.first))
        numbers = np.arange(1, len(examples) + 1, dtype=np.int32)
        return cls(relatives, HashTable.of(keys[examples], numbers), weights, label_parts)

    def _scores(self, owners: Ints, keys: Ints) -> Floats:
        """[owners, labels]."""
        places, cells = self.weights.cells(self.clues.get(keys))
        shape, columns = (int(owners[-1]) + 1, self.weights.n_columns), self.weights.columns[cells]
        by_part = table(owners[places], columns, self.weights.values[cells], shape)
        return by_part @ self.label_parts.whole.T

    def mix(self, words: Words, first_guess: Floats, listed: DictionaryGuess | None) -> Floats:
        """The geometric mean of both guesses, as [words, labels]."""
        factors = np.exp(self._scores(*self.relatives.clues(words, listed)) / 2)
        return normalise(np.sqrt(first_guess) * factors * (first_guess > NEGLIGIBLE))

    def evidence(self, word: Words, label: int, listed: DictionaryGuess | None) -> str:
        """Its probability, the clues that do most for the label, and the word's relatives."""
        names: list[str] = []
        _, keys = self.relatives.clues(word, listed, names)
        distinct_names, owners = number([names])
        order = owners.argsort()
        scores = self._scores(owners[order], keys[order])[:, 1:]
        guess = normalise(np.exp(scores.sum(axis=0)))
        gains = scores[:, label - 1] - scores.mean(axis=1)
        best = 1 + np.argsort(-gains[1:], kind="stable")[:MOST_SHOWN]
        shown = ", ".join(f"{distinct_names[i]} {gains[i]:+.1f}" for i in best)
        found = WordClues(self.relatives, word.speller).relatives_of(word.texts[0].lower())
        relatives = ", ".join(each[-1] for each in found) or "none"
        return f"by its parts {guess[label - 1]:.2f}: {shown}; relatives: {relatives}"


def weighted_examples(statistics: Statistics, counted: Words) -> tuple[Words, Sparse]:
    """Rare words, each in one mode, and the weight of each one's labels."""
    ids, (rows, modes, labels, weights) = rare_examples(statistics, 1, RARE, caseless=True)
    step = len(ids) // MOST_EXAMPLES + 1
    steps = np.where(modes == CASELESS, CASELESS_STEP * step, np.int64(step))
    at = np.flatnonzero(rows % steps == 0)
    examples, numbers = group(rows[at], modes[at])
    words = replace(counted.take(ids[rows[at[examples]]]), modes=modes[at[examples]])
    return words, Sparse.of(numbers, labels[at], weights[at], (len(examples), statistics.n_labels))


def _label_parts(statistics: Statistics, targets: Sparse) -> Sparse:
    """[labels, parts], for the parts that the examples have most often."""
    parts = [parts_of(label, statistics.attrs) for label in statistics.labels]
    labels, (names, ids) = arange(len(parts)).repeat(list(map(len, parts))), number(parts)
    label_weights = sum_by(targets.columns, targets.values, len(parts))
    ranks = np.argsort(-sum_by(ids, label_weights[labels], len(names)), kind="stable").argsort()
    at, shape = ranks[ids] < MOST_PARTS, (len(parts), min(len(names), MOST_PARTS))
    return Sparse.of(labels[at], ranks[ids[at]], np.ones(np.count_nonzero(at)), shape)


def _support(inputs: Sparse, targets: Sparse, label_parts: Sparse) -> Sparse:
    """[clues, parts]: for each clue, the parts that it goes with most beyond chance.

    Clue 0, which every word has, goes with all.
    """
    seen = inputs.transposed().times(targets).times(label_parts)
    usual = seen.dense(np.zeros(1, np.int64))[0] / targets.values.sum()
    n_words = sum_by(inputs.columns, targets.totals[inputs.rows], inputs.n_columns)
    gains = seen.values * np.log(seen.values / (n_words[seen.rows] * usual[seen.columns]))
    ranks = np.empty(len(gains), np.int64)
    strengths = np.log1p(gains.clip(0) * GAIN_STEPS) * GAIN_STEPS
    order = arrays.stable_order(seen.rows * 2**13 - strengths.astype(np.int64) + 2**12)
    ranks[order] = arange(len(gains)) - seen.first[seen.rows]
    return seen.where((seen.rows == 0) | ((ranks < PARTS_A_CLUE) & (gains > 0)))


def _fit(
    inputs: Sparse, targets: Sparse, label_parts: Sparse, support: Sparse, passes: int
) -> Sparse:
    """The weights of the support's cells, by AdaGrad."""
    parts, n = label_parts.whole[1:].astype(np.float32), inputs.shape[0]
    weights = np.zeros(len(support.values), np.float32)
    squares = np.ones(len(support.values), np.float32)
    for each_pass in range(passes):
        shuffled = arrays.mix(arange(n), np.full(n, each_pass, np.int64)).argsort()
        for start in range(0, n, BATCH):
            batch = shuffled[start : start + BATCH]
            owners, clues = inputs.cells(batch)
            places, cells = support.cells(inputs.columns[clues])
            at = owners[places] * parts.shape[1] + support.columns[cells]  # in [batch, parts]
            by_part = np.bincount(at, weights[cells], len(batch) * parts.shape[1])
            scores = by_part.astype(np.float32).reshape(len(batch), -1) @ parts.T
            errors = np.exp(scores - scores.max(axis=1, keepdims=True))
            errors *= (targets.totals[batch] / errors.sum(axis=1)).astype(np.float32)[:, None]
            rows, own = targets.cells(batch)
            errors[rows, targets.columns[own] - 1] -= targets.values[own]
            slopes = (errors @ parts).take(at)
            np.add.at(squares, cells, slopes * slopes)
            np.subtract.at(weights, cells, RATE * slopes / np.sqrt(squares[cells]))
    return replace(support, values=weights.astype(np.float64))
