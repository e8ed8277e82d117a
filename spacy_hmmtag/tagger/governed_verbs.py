"""Giving a verb the labels that the pronoun or the modal beside it asks for.

`models.default.governors` explains governors. One that is sure, and stands before the verb,
replaces the verb's labels. Any other only offers new ones, and the transitions decide.
"""

from typing import Any

from ..store.int_list import IntList
from ..text.word_table import BLANK, WordTable
from .entries import CandidateStore
from .models.default.governors import AMBIGUOUS, SEEN_PAST, SURE

REACH = 3  # words between a governor and its verb
OFFERED, OFFERED_BARE = -1.0, -3.0  # the score that an offered label loses


class GovernedVerbs:
    """`lower_ids` has the number in lower case of each word that the tagger has met."""

    def __init__(self, store: CandidateStore, governors: Any, lower_ids: IntList) -> None:
        self._store, self._last_letters, self._lower_ids = store, governors.last_letters, lower_ids
        self._kinds, self._strengths = governors.kinds.data, governors.strengths.data
        self._may_be_bare = governors.may_be_bare.data
        self._targets, self._log_prior = governors.targets.data, governors.log_prior.data
        self._is_settled, self._bare_kind = governors.is_settled.data, governors.bare_kind
        self._changed: dict[tuple[int, int, bool], int] = {}
        # For each entry that was made here, what `explain` needs: by each new label, the old one.
        self.origins: dict[int, dict[int, int]] = {}

    def govern(self, words: IntList, entries: IntList, table: WordTable) -> None:
        """Change the entries of a lattice, which has these words."""
        done = 0  # the last verb that a governor has claimed
        kinds, lower_ids = self._kinds, self._lower_ids.take(words)
        for position in range(1, len(words) - 1):
            kind = kinds[lower_ids.get(position)]
            if kind <= 0:
                continue
            verb, strength = position + 1, self._strengths[lower_ids.get(position)]
            while self._sees_past(words.get(verb), verb - position):
                if self._is_verb(entries.get(verb), kind):
                    break
                verb += 1
            may_govern = strength != AMBIGUOUS or words.get(position - 1) == BLANK
            if may_govern and verb > done and self._is_verb(entries.get(verb), kind):
                self._change(entries, verb, words.get(verb), kind, strength == SURE, table)
                done = verb
            verb = position - 1  # as in a question
            may_govern = strength != AMBIGUOUS or words.get(max(verb - 1, 0)) == BLANK
            may_govern = may_govern and kind != self._bare_kind
            if may_govern and verb > done and self._is_verb(entries.get(verb), kind):
                self._change(entries, verb, words.get(verb), kind, False, table)

    def _sees_past(self, word: int, distance: int) -> bool:
        if word == BLANK or distance > REACH:
            return False
        lower_id = self._lower_ids.get(word)
        kind = self._kinds[lower_id]
        return kind == SEEN_PAST or (kind > 0 and self._strengths[lower_id] != SURE)

    def _is_verb(self, entry: int, kind: int) -> bool:
        """Whether it has a label that this kind of governor has a say in."""
        table = self._store.table
        for candidate in range(table.first[entry], table.first[entry] + table.sizes[entry]):
            if self._targets[kind, table.labels[candidate]]:
                return True
        return False

    def _change(
        self, entries: IntList, at: int, verb: int, kind: int, is_sure: bool, table: WordTable
    ) -> None:
        lower_id, source = self._lower_ids.get(verb), entries.get(at)
        if kind == self._bare_kind and not self._may_be_bare[lower_id]:
            return
        if kind != self._bare_kind and self._is_settled[lower_id] > is_sure:
            return
        key = source, kind, is_sure
        if key not in self._changed:
            self._changed[key] = self._add(source, table.plains[verb].lower(), kind, is_sure)
        entries.set(at, self._changed[key])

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
