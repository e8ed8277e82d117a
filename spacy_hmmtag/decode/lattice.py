"""What every model is compiled to, and every decoder reads.

A path picks one candidate at each position. Its score is the sum of the candidates' own scores,
the automaton's score for their labels, and each candidate's affinity for its neighbours.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..arrays.hashtable import HashTable


@dataclass(frozen=True)
class Automaton:
    """Scores a sequence of labels. Label 0 is the boundary, and leads to one state from all."""

    scores: Floats  # [states, labels], float32
    moves: Ints  # [rows, labels], the next state
    move_rows: Ints  # [states], each state's row of `moves`
    memory: int  # this many labels decide the state, whatever came before them

    def step(self, states: Ints, labels: Ints) -> Ints:
        return self.moves[self.move_rows[states], labels]

    def state_after(self, labels: list[int]) -> int:
        state = 0
        for label in labels:
            state = self.moves[self.move_rows[state], label]
        return int(state)

    @cached_property
    def after_pair(self) -> Ints:
        """[labels, labels]: where `scores.flat` has the state after two labels, for memory <= 2."""
        after_one = self.moves[self.move_rows[0]]
        return self.moves[self.move_rows[after_one]].astype(np.int64) * self.scores.shape[1]


class Candidates(NamedTuple):
    """The labels that words may take. An entry is one word's candidates; 0 is the boundary."""

    first: Ints  # [entries], the entry's first candidate
    sizes: Ints  # [entries]
    word_columns: Ints  # [entries, terms], see Affinity
    labels: Ints  # [candidates], ascending within an entry
    scores: Floats  # [candidates]
    label_rows: Ints  # [candidates], see Affinity
    word_rows: Ints  # [candidates, terms], see Affinity

    @classmethod
    def boundary(cls, n_terms: int = 0) -> "Candidates":
        """A table with only entry 0."""
        zero, zeros = np.zeros(1, np.int64), np.zeros((1, n_terms), np.int64)
        return cls(zero, zero + 1, zeros, zero, np.zeros(1), zero, zeros)


class Affinity(NamedTuple):
    """Scores for what stands next to a candidate, found at its row plus the neighbour's column.

    A neighbour has two columns: the one given for when it comes before the candidate, and the
    next for when it comes after. Row 0 is all zeros. Words are looked up once for each of
    several terms.
    """

    by_label: Floats  # flat, float32
    label_columns: Ints  # [labels]
    by_word: HashTable

    def for_words(self, rows: Ints, before: Ints, after: Ints) -> Floats:
        """The scores of candidates with these rows between words with these columns."""
        scores = self.by_word.get(np.concatenate([rows + before, rows + after + 1]))
        return np.einsum("ij->i", np.add(scores[: len(rows)], scores[len(rows) :], dtype=float))


class Lattice(NamedTuple):
    """A batch of sentences, each with a boundary of its own at both ends, and one more last."""

    entries: Ints  # [positions]
    candidates: Candidates
    automaton: Automaton
    affinity: Affinity | None

    @property
    def memory(self) -> int:
        """How many candidates a decoder's state must remember."""
        return max(self.automaton.memory, 1 if self.affinity is None else 2)
