"""Giving the words after an auxiliary the waiting copies of their labels.

`models.transitions.trigram` explains the copies.
"""

from ..store.arrays import Floats, Ints
from ..store.counts.auxiliaries import WaitingRole
from ..store.int_list import IntList
from .entries import CandidateStore
from .models.transitions.trigram import MOST_AWAITED

AUXILIARY, VERB, ADVERB, OTHER = map(
    int, (WaitingRole.AUXILIARY, WaitingRole.VERB, WaitingRole.ADVERB, WaitingRole.OTHER)
)
MOST_COPIES = 1 + MOST_AWAITED  # with the labels themselves


class WaitingWords:
    """`copy_of` has the copy that each auxiliary's entry starts."""

    def __init__(
        self, store: CandidateStore, copy_of: dict[int, int], roles: Ints, log_prior: Floats
    ) -> None:
        self._store, self._roles, self._log_prior = store, roles.data, log_prior.data
        self._copy_of = bytes([copy_of.get(entry, 0) for entry in range(max(copy_of) + 1)])
        self._widened: dict[int, int] = {}  # by an entry, and the copies that it starts and is in

    def widen(self, entries: IntList) -> IntList:
        """A lattice's entries, changed from each auxiliary that is parted from its verb."""
        started = IntList()  # by position, the copy that it starts
        reached = IntList()  # by position, a bit for each copy that may reach it
        changed, copy_of, n_entries = IntList(), self._copy_of, len(self._copy_of)
        for start in range(len(entries)):
            entry = entries.get(start)
            if entry >= n_entries or not copy_of[entry]:
                continue
            copy, position = copy_of[entry], start + 1
            while self._likeliest_role(entries.get(position)) == ADVERB:
                position += 1
            if self._likeliest_role(entries.get(position)) != OTHER:
                continue
            started.set_padded(start, copy)
            changed.append(start)
            position = start + 1
            while not self._ends_wait(entries.get(position)):
                if reached.get_or_zero(position) >> copy & 1:
                    break
                reached.set_padded(position, reached.get_or_zero(position) | 1 << copy)
                changed.append(position)
                position += 1
        widened = entries.part(0, len(entries))
        for i in range(len(changed)):
            position = changed.get(i)
            copy, copies = started.get_or_zero(position), reached.get_or_zero(position)
            key = (entries.get(position) * MOST_COPIES + copy) << MOST_COPIES | copies
            if key not in self._widened:
                self._widened[key] = self._add(entries.get(position), copy, copies)
            widened.set(position, self._widened[key])
        return widened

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
        table, labels, olds = self._store.table, IntList(), IntList()  # of the new candidates
        for copy in range(MOST_COPIES):
            if not (copy in (0, started) or reached >> copy & 1):
                continue
            for old in range(table.first[source], table.first[source] + table.sizes[source]):
                role = self._roles[table.labels[old]]
                is_own = copy == (started if role == AUXILIARY else 0)
                if is_own or (role > VERB and reached >> copy & 1):
                    labels.append(copy * len(self._roles) + table.labels[old])
                    olds.append(old)
        entry = self._store.new_entry_like(table, source, len(labels))
        for i in range(len(labels)):
            self._store.copy_candidate(self._store.first[entry] + i, table, olds.get(i))
            self._store.labels[self._store.first[entry] + i] = labels.get(i)
        return entry
