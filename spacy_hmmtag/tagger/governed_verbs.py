"""Giving a verb the labels that the pronoun or the modal beside it asks for.

`models.default.governors` explains governors. One that is sure, and stands before the verb,
replaces the verb's labels. Any other only offers new ones, and the transitions decide.
"""

from typing import Any

from .entries import CandidateStore
from .models.default.governors import AMBIGUOUS, SEEN_PAST, SURE

REACH = 3  # words between a governor and its verb
OFFERED, OFFERED_BARE = -1.0, -3.0  # the score that an offered label loses


class GovernedVerbs:
    def __init__(self, store: CandidateStore, governors: Any) -> None:
        self._store, self._last_letters = store, governors.last_letters
        self._kinds, self._strengths = governors.kinds.data, governors.strengths.data
        self._may_be_bare = governors.may_be_bare.data
        self._targets, self._log_prior = governors.targets.data, governors.log_prior.data
        self._is_settled, self._bare_kind = governors.is_settled.data, governors.bare_kind
        self._changed: dict[tuple[int, int, bool], int] = {}
        # For each entry that was made here, what `explain` needs: by each new label, the old one.
        self.origins: dict[int, dict[int, int]] = {}

    def govern(self, types: list[Any], entries: Any) -> None:
        """Change a lattice's entries. `types` has None at each boundary."""
        done = start = 0  # the last verb that a governor has claimed, and the last boundary
        for position in range(1, len(types) - 1):
            own = types[position]
            if own is None:
                start = position
            if own is None or self._kinds[own.lower_id] <= 0:
                continue
            kind, strength = self._kinds[own.lower_id], self._strengths[own.lower_id]
            verb = position + 1
            while self._sees_past(types, verb, position) and not self._is_verb(entries[verb], kind):
                verb += 1
            may_govern = strength != AMBIGUOUS or position == start + 1
            if may_govern and verb > done and self._is_verb(entries[verb], kind):
                entries[verb] = self._governed(entries[verb], types[verb], kind, strength == SURE)
                done = verb
            verb = position - 1  # as in a question
            may_govern = kind != self._bare_kind and (strength != AMBIGUOUS or verb == start + 1)
            if may_govern and verb > done and self._is_verb(entries[verb], kind):
                entries[verb] = self._governed(entries[verb], types[verb], kind, False)

    def _sees_past(self, types: list[Any], position: int, governor: int) -> bool:
        own = types[position]
        if own is None or position > governor + REACH:
            return False
        kind = self._kinds[own.lower_id]
        return kind == SEEN_PAST or (kind > 0 and self._strengths[own.lower_id] != SURE)

    def _is_verb(self, entry: int, kind: int) -> bool:
        """Whether it has a label that this kind of governor has a say in."""
        table = self._store.table
        for candidate in range(table.first[entry], table.first[entry] + table.sizes[entry]):
            if self._targets[kind, table.labels[candidate]]:
                return True
        return False

    def _governed(self, source: int, word: Any, kind: int, is_sure: bool) -> int:
        if kind == self._bare_kind and not self._may_be_bare[word.lower_id]:
            return source
        if kind != self._bare_kind and self._is_settled[word.lower_id] > is_sure:
            return source
        key = source, kind, is_sure
        entry = self._changed.get(key)
        if entry is None:
            entry = self._changed[key] = self._add(source, word.word.lower, kind, is_sure)
        return entry

    def _add(self, source: int, word: str, kind: int, is_sure: bool) -> int:
        """An entry like `source`, in which the word is as likely to have a new label as the old."""
        table, is_bare = self._store.table, kind == self._bare_kind
        best: dict[int, tuple[float, int]] = {}  # by label: a score, and the candidate to copy
        for old in range(table.first[source], table.first[source] + table.sizes[source]):
            label, score = table.labels[old], table.scores[old]
            target, options = self._targets[kind, label], [(label, score)]
            if target and target != label and (is_bare or word[-1] in self._last_letters[target]):
                score += round(self._log_prior[label] - self._log_prior[target])
                offered = target, score + (OFFERED_BARE if is_bare else OFFERED)
                options = [(target, score)] if is_sure else [*options, offered]
            for label, score in options:
                if label not in best or score > best[label][0]:
                    best[label] = score, old
        origins = {label: table.labels[old] for label, (_, old) in best.items()}
        if len(best) == table.sizes[source] and list(origins) == list(origins.values()):
            return source
        entry = self._store.new_entry_like(table, source, len(best))
        for new, label in enumerate(sorted(best), self._store.first[entry]):
            self._store.copy_candidate(new, table, best[label][1])
            self._store.labels[new], self._store.scores[new] = label, best[label][0]
        self.origins[entry] = origins
        return entry
