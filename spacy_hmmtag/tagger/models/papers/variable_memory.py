"""The variable memory Markov model of Schütze and Singer (1994), and their tag conversion."""

from dataclasses import dataclass

import numpy as np

from ....errors import HMMTagError
from ....store.arrays import (
    Floats,
    Ints,
    Sparse,
    arange,
    divide,
    group,
    int_array,
    normalise,
    sum_by,
    table,
)
from ....store.counts import BOUNDARY
from ...decode.lattice import Automaton
from ..settings import require
from ..statistics import Statistics
from ..transitions.base import MAX_CELLS, Chain, Transitions, to_scores
from ..words import Words
from .charniak import Lexical, TagsGivenWords

History = tuple[int, ...]  # labels, oldest first
UNSEEN = BOUNDARY  # the paper's tag U takes the boundary's row


@dataclass(frozen=True)
class VariableMemory(Transitions):
    """A prediction suffix tree, which remembers more labels only where that predicts better."""

    threshold: float = 0.002  # the paper's epsilon, in nats
    depth: int = 3  # its L
    min_probability: float = 1e-5  # rarer histories are left off the frontier
    prior: float = 0.1  # the count added to each transition: the paper's uniform prior

    def __post_init__(self) -> None:
        require(self, "threshold prior", 0)
        require(self, "depth", 0, 64)
        require(self, "min_probability", 0, 1)

    @property
    def history(self) -> int:
        return self.depth

    def build(self, statistics: Statistics) -> Chain:
        tree = self._grow(statistics)
        # A state must know enough to tell which node the next label leads to, so every prefix
        # of a node is a state too. It predicts as its deepest suffix in the tree does.
        states = sorted({node[:n] for node in tree for n in range(len(node) + 1)}, key=_by_depth)
        if len(states) * statistics.n_labels > MAX_CELLS:
            raise HMMTagError(
                f"The VMM grew {len(states)} states, too many for {statistics.n_labels - 1} "
                "labels. Raise its threshold or min_probability, or lower its depth."
            )
        counts = _next_label_counts(statistics, [_deepest(state, tree) for state in states])
        scores = to_scores(normalise(counts + self.prior))
        moves = _moves(states, statistics.n_labels)
        automaton = Automaton(scores, moves, arange(len(states)), len(states[-1]))
        return Chain(automaton, sorted(tree, key=_by_depth))

    def _grow(self, statistics: Statistics) -> set[History]:
        """Add each history that differs enough from its parent, with the nodes above it."""
        tree: set[History] = {()}
        for depth in range(1, self.depth + 1):
            histories, probabilities, errors = statistical_errors(*statistics.ngrams(depth + 1))
            wanted = (errors > self.threshold) & (probabilities >= self.min_probability)
            wanted &= (histories[1:] != BOUNDARY).all(axis=0)  # nothing precedes a sentence
            for history in histories[:, wanted].T.tolist():
                tree.update(tuple(history[n:]) for n in range(depth))
        return tree


def statistical_errors(ngrams: Ints, counts: Floats) -> tuple[Ints, Floats, Floats]:
    """Each history σs, P(σs), and Err(σs, s) = P(σs) KL(P(. | σs) || P(. | s))."""

    def total(columns: Ints) -> Floats:
        numbers = group(np.zeros(len(counts), np.int64), *columns)[1]
        return sum_by(numbers, counts, len(counts))[numbers]

    given_history = counts / total(ngrams[:-1])
    given_parent = total(ngrams[1:]) / total(ngrams[1:-1])
    joint = counts / counts.sum()
    examples, histories = group(*ngrams[:-1])
    errors = sum_by(histories, joint * np.log(given_history / given_parent), len(examples))
    return ngrams[:-1, examples], sum_by(histories, joint, len(examples)), errors


def _by_depth(history: History) -> tuple[int, History]:
    return len(history), history


def _deepest(history: History, among: set[History] | dict[History, int]) -> History:
    """The longest suffix of `history` that is among these."""
    return next(history[n:] for n in range(len(history) + 1) if history[n:] in among)


def _next_label_counts(statistics: Statistics, histories: list[History]) -> Floats:
    """C(history, t), as [histories, labels]."""
    index = {history: i for i, history in enumerate(dict.fromkeys(histories))}
    result = np.zeros((len(index), statistics.n_labels))
    for depth in {len(history) for history in index}:
        ngrams, counts = statistics.ngrams(depth + 1)
        rows = int_array([index.get(tuple(row), -1) for row in ngrams[:-1].T.tolist()])
        result[rows[rows >= 0], ngrams[-1, rows >= 0]] = counts[rows >= 0]
    return result[[index[history] for history in histories]]


def _moves(states: list[History], n_labels: int) -> Ints:
    """The paper's tau: from each state, by each label, to the longest suffix that is a state."""
    index = {state: i for i, state in enumerate(states)}
    moves = np.full((len(states), n_labels), -1, np.int32)
    for state in states[1:]:
        moves[index[state[:-1]], state[-1]] = index[state]
    moves[0] = moves[0].clip(0)
    for i, state in enumerate(states[1:], 1):  # shorter states come first
        moves[i] = np.where(moves[i] < 0, moves[index[_deepest(state[1:], index)]], moves[i])
    return moves


@dataclass(frozen=True)
class TagConversion(Lexical):
    min_count: int = 100  # a conversion with fewer instances gets no probability
    held_out: float = 0.1  # the share of the corpus in which conversions are measured

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, "min_count", 0)
        require(self, "held_out", 0.001, 0.999)

    def estimator(self, statistics: Statistics) -> TagsGivenWords:
        tagged = statistics.word_labels
        conversions = conversion_probabilities(tagged, self.held_out, self.min_count)

        def tags_given(words: Words) -> Floats:
            counts = tagged.dense(words.ids)
            counts[tagged.totals[words.ids] == 0] = normalise(conversions[UNSEEN])
            rows, cells = tagged.cells(words.ids)
            np.add.at(counts, rows, conversions[tagged.columns[cells]])
            return normalise(counts)

        return tags_given


def conversion_probabilities(tagged: Sparse, held_out: float, min_count: float) -> Floats:
    """P(i -> k), as [labels, labels]: that a word seen as i and not as k is next seen as k too.

    The paper holds out the end of the corpus. Here each token is held out with that
    probability, and the numerator and denominator are expectations.
    """
    n, tags, counts = tagged.shape[1], tagged.columns, tagged.values
    late = held_out**counts  # for each (w, t), P(it is met only in the held-out part)
    i, k = tagged.cells(tagged.rows)  # every two tags of one word
    i, k = i[i != k], k[i != k]

    def by_tags(weights: Floats) -> Floats:
        return table(tags[i], tags[k], weights, (n, n))

    converted = by_tags((1 - late[i]) * late[k])
    eligible = sum_by(tags, 1 - late, n)[:, None] - by_tags((1 - late[i]) * (1 - late[k]))
    instances = by_tags(counts[i] / (counts[i] + counts[k]))  # i came first, in the whole corpus

    unseen = held_out ** tagged.totals[tagged.rows]
    converted[UNSEEN] = sum_by(tags, unseen, n)
    eligible[UNSEEN] = (unseen / tagged.sizes[tagged.rows]).sum()
    instances[UNSEEN] = sum_by(tags, counts / tagged.totals[tagged.rows], n)
    probabilities = divide(converted, eligible) * (instances >= min_count)
    if not probabilities[UNSEEN].any():  # a small corpus: an unknown word still needs some tag
        probabilities[UNSEEN] = normalise(instances[UNSEEN])
    return probabilities
