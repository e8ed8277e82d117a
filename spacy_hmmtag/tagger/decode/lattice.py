"""What every model is compiled to, and every decoder reads.

A path picks one candidate at each position. Its score is the sum of the candidates' own scores,
the automaton's score for their labels, and each candidate's affinity for its neighbours.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...store.arrays import Floats, Ints, expand, offsets
from ...store.hashtable import HashTable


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
        """The state that these labels lead to from the start of a sentence."""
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
    word_columns: Ints  # [entries, terms of words], see Affinity
    labels: Ints  # [candidates], ascending within an entry
    scores: Floats  # [candidates]
    label_rows: Ints  # [candidates, terms of labels, 2], see Affinity
    word_rows: Ints  # [candidates, terms of words], see Affinity

    @classmethod
    def of(cls, sizes: Ints, *fields: NDArray[Any]) -> "Candidates":
        """Build a table from all the fields but `first`, in the types that the kernel takes."""
        dtypes = np.int32, np.int32, np.int32, np.int16, np.float64, np.int32, np.int64
        return cls(*map(np.ascontiguousarray, (offsets(sizes)[:-1], sizes, *fields), dtypes))

    @classmethod
    def boundary(cls, n_label_terms: int, n_word_terms: int) -> "Candidates":
        """A table with only entry 0."""
        zero, by_word = np.zeros(1), np.zeros((1, n_word_terms))
        by_label = np.zeros((1, n_label_terms, 2))
        return cls.of(np.ones(1, np.int64), by_word, zero, zero, by_label, by_word)

    def take(self, entries: Ints) -> "Candidates":
        """A table of just these entries."""
        sizes = self.sizes.take(entries)
        _, candidates = expand(self.first.take(entries), sizes)
        by_candidate = (field.take(candidates, axis=0) for field in self[3:])
        return Candidates.of(sizes, self.word_columns.take(entries, axis=0), *by_candidate)


class Affinity(NamedTuple):
    """Scores for what stands next to a candidate, found at its row plus the neighbour's column.

    A neighbour has two columns: the one given for when it comes before the candidate, and the
    next for when it comes after. Row 0 is all zeros. A candidate has a row for each term.

    The commonest labels have the first columns, so a row of `by_label` is cut short after its last
    score, with one zero that stands for all the rest. A row is named by its first and last cells:

        by_label   0 | 1.5  0.2  0 | 0  0  0.7  0
        row      0, 0      1, 3         4, 7
    """

    by_label: Floats  # float32
    label_columns: Ints  # [labels]
    by_word: HashTable

    def for_words(self, rows: Ints, before: Ints, after: Ints) -> Floats:
        """The scores of candidates with these rows between words with these columns."""
        scores = self.by_word.get(np.concatenate([rows + before, rows + after + 1]))
        return np.einsum("ij->i", np.add(scores[: len(rows)], scores[len(rows) :], dtype=float))

    def for_labels(self, rows: Ints, columns: Ints) -> Floats:
        """The scores in these rows of `by_label`, each at one column."""
        cells = columns + rows[:, 0]
        return self.by_label.take(np.minimum(cells, rows[:, 1], out=cells))


class Lattice(NamedTuple):
    """A batch of sentences with their words' candidates, and all that scores a path through them.

    Each sentence has a boundary of its own at both ends, and one more comes last. The sentences
    "a b" and "c" take eight positions: `0 a b 0 0 c 0 0`, where 0 is the boundary's entry.
    """

    entries: Ints  # [positions]
    candidates: Candidates
    automaton: Automaton
    affinity: Affinity | None

    @property
    def memory(self) -> int:
        """How many candidates a decoder's state must remember."""
        return max(self.automaton.memory, 1 if self.affinity is None else 2)
