"""Giving the words after an auxiliary the waiting copies of their labels.

`models.transitions.awaited_verb` explains the copies. `kernel/waiting_words.pxi` has a compiled
twin of `WaitingWords`.
"""

from typing import NamedTuple

import numpy as np

from .. import kernel
from ..store.arrays import Floats, Ints
from ..store.counts.auxiliaries import Role
from .models.transitions.base import Waits
from .models.words import N_MODES
from .word_cache import WordCache


class _EntryRoles(NamedTuple):
    """What an entry's candidates are to an auxiliary."""

    role: int  # of the likeliest
    ends_wait: bool  # whether they all do


def waiting_words(waits: Waits, cache: WordCache, log_prior: Floats) -> "WaitingWords":
    """One of the same kind as the cache: numpy's, or the kernel's."""
    spellings = {
        spelling: copy
        for word, copy in waits.copies.items()
        for plain in (word, word.capitalize(), word.upper())
        for spelling in (plain, plain.replace("'", "’"))
    }
    copy_of: dict[int, int] = {}
    for mode in range(N_MODES):
        entries = cache.entries_of(list(spellings), mode).tolist()
        copy_of |= zip(entries, spellings.values(), strict=True)
    kind = WaitingWords if isinstance(cache, WordCache) else kernel.extension.WaitingWords
    return kind(cache, copy_of, waits.roles, log_prior)


class WaitingWords:
    """`copy_of` has the copy that each auxiliary's entry starts. Its user holds a lock."""

    def __init__(
        self, cache: WordCache, copy_of: dict[int, int], roles: Ints, log_prior: Floats
    ) -> None:
        self._cache, self._copy_of = cache, copy_of
        self._roles, self._log_prior = roles.tolist(), log_prior.tolist()
        self._entry_roles: dict[int, _EntryRoles] = {}
        self._widened: dict[tuple[int, int, int], int] = {}
        self._is_auxiliary = np.zeros(max(copy_of) + 2, bool)  # the last is for all later entries
        self._is_auxiliary[list(copy_of)] = True

    def widen(self, entries: Ints) -> None:
        """Change a lattice's entries from each auxiliary that is parted from its verb."""
        auxiliaries = self._is_auxiliary.take(entries, mode="clip").nonzero()[0].tolist()
        if not auxiliaries:
            return
        at, known = entries.data, self._entry_roles
        started: dict[int, int] = {}  # by position, the copy that it starts
        reached: dict[int, int] = {}  # by position, a bit for each copy that may reach it
        for start in auxiliaries:
            following = start + 1
            while (
                role := (known.get(at[following]) or self._roles_of(at[following]))[0]
            ) == _ADVERB:
                following += 1
            if role == _OTHER:
                started[start] = copy = self._copy_of[at[start]]
                position = start + 1
                while not (
                    reached.get(position, 0) >> copy & 1 or self._roles_of(at[position]).ends_wait
                ):
                    reached[position] = reached.get(position, 0) | 1 << copy
                    position += 1
        for position in started.keys() | reached.keys():
            key = at[position], started.get(position, 0), reached.get(position, 0)
            at[position] = self._widened.get(key) or self._add(*key)

    def _roles_of(self, entry: int) -> _EntryRoles:
        if entry not in self._entry_roles:
            table, own = self._cache.candidates, self._span(entry)
            labels, scores = table.labels[own].tolist(), table.scores[own].tolist()
            by_word = [score + self._log_prior[t] for t, score in zip(labels, scores, strict=True)]
            roles = [self._roles[label] for label in labels]
            likeliest = roles[by_word.index(max(by_word))]
            self._entry_roles[entry] = _EntryRoles(likeliest, max(roles) <= Role.VERB)
        return self._entry_roles[entry]

    def _add(self, entry: int, started: int, reached: int) -> int:
        labels = self._cache.candidates.labels[self._span(entry)].tolist()
        n_labels = len(self._roles)
        copies = []  # each new label, and the candidate that it copies
        for candidate, label in enumerate(labels):
            role = self._roles[label]
            own = [started if role == Role.AUXILIARY else 0]
            if role > Role.VERB:
                own += [copy for copy in range(1, reached.bit_length()) if reached >> copy & 1]
            copies += [(copy * n_labels + label, candidate) for copy in own]
        widened = self._cache.add_relabelled(entry, sorted(copies))
        self._widened[entry, started, reached] = widened
        return widened

    def _span(self, entry: int) -> slice:
        """Where an entry's candidates lie."""
        table = self._cache.candidates
        first = table.first.item(entry)
        return slice(first, first + table.sizes.item(entry))


_ADVERB, _OTHER = int(Role.ADVERB), int(Role.OTHER)  # Python is slow to look up an enum
