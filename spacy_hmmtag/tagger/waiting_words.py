"""Giving the words after an auxiliary the waiting copies of their labels.

`models.transitions.awaited_verb` explains the copies.
"""

from typing import Any

from ..store.arrays import Floats, Ints
from ..store.counts.auxiliaries import Role
from .entries import CandidateStore

AUXILIARY, VERB, ADVERB, OTHER = map(int, (Role.AUXILIARY, Role.VERB, Role.ADVERB, Role.OTHER))


class WaitingWords:
    """`copy_of` has the copy that each auxiliary's entry starts."""

    def __init__(
        self, store: CandidateStore, copy_of: dict[int, int], roles: Ints, log_prior: Floats
    ) -> None:
        self._store, self._roles, self._log_prior = store, roles.data, log_prior.data
        self._copy_of = bytes([copy_of.get(entry, 0) for entry in range(max(copy_of) + 1)])
        self._widened: dict[tuple[int, int, int], int] = {}

    def widen(self, entries: Any) -> None:
        """Change a lattice's entries from each auxiliary that is parted from its verb."""
        started: dict[int, int] = {}  # by position, the copy that it starts
        reached: dict[int, int] = {}  # by position, a bit for each copy that may reach it
        for start in range(len(entries)):
            if entries[start] >= len(self._copy_of) or not self._copy_of[entries[start]]:
                continue
            position = start + 1
            while self._likeliest_role(entries[position]) == ADVERB:
                position += 1
            if self._likeliest_role(entries[position]) != OTHER:
                continue
            started[start] = copy = self._copy_of[entries[start]]
            position = start + 1
            while not (self._ends_wait(entries[position]) or reached.get(position, 0) >> copy & 1):
                reached[position] = reached.get(position, 0) | 1 << copy
                position += 1
        for position in started | reached:
            key = entries[position], started.get(position, 0), reached.get(position, 0)
            if key not in self._widened:
                self._widened[key] = self._add(key[0], key[1], key[2])
            entries[position] = self._widened[key]

    def _likeliest_role(self, entry: int) -> int:
        table, best, best_score = self._store.table, 0, -1e300
        for candidate in range(table.first[entry], table.first[entry] + table.sizes[entry]):
            score = table.scores[candidate] + self._log_prior[table.labels[candidate]]
            if score > best_score:
                best, best_score = table.labels[candidate], score
        return self._roles[best]

    def _ends_wait(self, entry: int) -> bool:
        """Whether each of its candidates does."""
        table = self._store.table
        for candidate in range(table.first[entry], table.first[entry] + table.sizes[entry]):
            if self._roles[table.labels[candidate]] > VERB:
                return False
        return True

    def _add(self, source: int, started: int, reached: int) -> int:
        """An entry like `source`, with the copies of its labels that start there or reach it."""
        table, copies = self._store.table, []  # each new label, and the candidate that it copies
        for copy in range(max(started + 1, reached.bit_length())):
            for old in range(table.first[source], table.first[source] + table.sizes[source]):
                role = self._roles[table.labels[old]]
                is_own = copy == (started if role == AUXILIARY else 0)
                if is_own or (role > VERB and reached >> copy & 1):
                    copies.append((copy * len(self._roles) + table.labels[old], old))
        entry = self._store.new_entry_like(table, source, len(copies))
        for new, (label, old) in enumerate(copies, self._store.first[entry]):
            self._store.copy_candidate(new, table, old)
            self._store.labels[new] = label
        return entry
