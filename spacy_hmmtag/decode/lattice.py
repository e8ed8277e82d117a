"""What every model is compiled to, and every decoder reads.

A path picks one candidate at each position. Its score is the sum of the candidates' own scores,
the automaton's score for their labels, and each candidate's affinity for its neighbours.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..hashtable import HashTable


@dataclass(frozen=True)
class Automaton:
    """Scores a sequence of labels. Label 0 is the boundary, and leads to one state from all."""

    scores: Floats  # [states, labels]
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
    word_columns: Ints  # [entries], see Affinity
    labels: Ints  # [candidates], ascending within an entry
    scores: Floats  # [candidates]
    rows: Ints  # [candidates], see Affinity

    @classmethod
    def boundary(cls, word_column: int = 0) -> "Candidates":
        """A table with only entry 0."""
        first, sizes, word_columns, labels, rows = np.array([[0], [1], [word_column], [0], [0]])
        return cls(first, sizes, word_columns, labels, np.zeros(1), rows)


class Affinity(NamedTuple):
    """Sparse scores for what stands next to a candidate, keyed by its row plus a column.

    A neighbouring word or label has two columns: the one given for when it comes before the
    candidate, and the next for when it comes after.
    """

    table: HashTable
    label_columns: Ints  # [labels]

    def for_words(self, rows: Ints, before: Ints, after: Ints) -> Floats:
        """The scores of candidates with these rows between words with these columns."""
        return self.table.get(rows + before) + self.table.get(rows + after + 1)

    def for_labels(self, candidates: Candidates, left: Ints, right: Ints) -> Floats:
        """The scores of neighbouring candidates for each other's labels."""
        rows, labels, columns = candidates.rows, candidates.labels, self.label_columns
        scores = self.table.get(rows[right] + columns[labels[left]])
        scores += self.table.get(rows[left] + (columns + 1)[labels[right]])
        return scores


class Lattice(NamedTuple):
    """A batch of sentences, each with a boundary of its own at both ends, and one more last."""

    entries: Ints  # [positions]
    candidates: Candidates
    automaton: Automaton
    affinity: Affinity | None

    @classmethod
    def empty(cls) -> "Lattice":
        nothing = np.zeros((1, 1), np.int64)
        automaton = Automaton(np.zeros((1, 1)), nothing, nothing[0], 0)
        return cls(np.zeros(2, np.int64), Candidates.boundary(), automaton, None)

    @property
    def memory(self) -> int:
        """How many candidates a decoder's state must remember."""
        return max(self.automaton.memory, 1 if self.affinity is None else 2)
