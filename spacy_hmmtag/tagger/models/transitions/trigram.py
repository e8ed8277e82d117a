"""The default transitions, in three versions.

Version 1 is a Witten-Bell trigram that backs off through coarse labels. Version 3 folds `agreement`
into version 2, which adds a memory, as in LegoTag: an auxiliary that awaits its verb.

In "Does the boiler work?", two tags back see only a determiner and a noun. So each label gets a
*waiting* copy for each kind of verb that may be awaited. A path takes the waiting copies from the
auxiliary up to the next verb, and while it does so each transition gains

    memory_weight x log P(tag | last tag, waiting) / P(tag | last tag).

The automaton still remembers two labels, so every decoder works as before. Only the words after
such an auxiliary are given the copies as candidates, so other sentences cost nothing.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from ....store.arrays import (
    TINY,
    Floats,
    Ints,
    int_array,
    log,
    normalise,
    snap,
    sum_by,
    table,
    witten_bell,
)
from ....store.counts.auxiliaries import WaitingRole, name_of, role_of
from ....store.counts.tallies import Tally, number
from ...decode.lattice import Automaton
from ..settings import require
from ..statistics import Statistics
from .agreement import Agreement
from .base import Chain, Transitions, Waits, bigram_counts, two_label_chain

# Coarse labels are a better guide than a shorter history is, so smoothing towards them is stronger.
COARSE_TRUST = 4
# An auxiliary awaits a tag if that ends this share of its waits, and it has this many.
LEAST_SHARE, LEAST_WAITS = 0.5, 10
MOST_AWAITED = 2  # tags
MOST_LABELS = 120  # beyond which the copies would make the automaton too large
IMPOSSIBLE = float(snap(np.log([TINY]))[0])


@dataclass(frozen=True)
class Trigram(Transitions):
    """P(t | v, u). Where labels have a coarse part, only that part of v is remembered."""

    smoothing: float = 4.0

    def __post_init__(self) -> None:
        require(self, "smoothing", 1e-6)

    history = 2

    def build(self, statistics: Statistics) -> Chain:
        (labels,), counts = statistics.ngrams(1)
        unigram = normalise(sum_by(labels, counts, statistics.n_labels))
        groups, n = statistics.groups, statistics.n_groups
        trigrams, counts = statistics.ngrams(3)
        if n == statistics.n_labels:
            bigram = witten_bell(bigram_counts(statistics), unigram, self.smoothing)
            return two_label_chain(trigrams, counts, groups, bigram, self.smoothing)

        strength = COARSE_TRUST * self.smoothing
        coarse1 = sum_by(groups, unigram, n)
        coarse2 = witten_bell(bigram_counts(statistics, groups), coarse1, self.smoothing)
        v, u, t = groups[trigrams]
        seen = table(v * n + u, t, counts, (n * n, n)).reshape(n, n, n)
        gain = witten_bell(seen, coarse2, self.smoothing) / coarse2  # what v adds, coarsely
        through_groups = (coarse2 / coarse1)[groups][:, groups] * unigram
        bigram = witten_bell(bigram_counts(statistics), through_groups, strength)

        def lower(older: Ints, previous: Ints) -> Floats:
            return normalise(bigram[previous] * gain[older, groups[previous]][:, groups])

        return two_label_chain(trigrams, counts, groups, bigram, strength, lower)


@dataclass(frozen=True)
class TrigramV2(Trigram):
    """The trigram, with a memory of the verb that an auxiliary awaits."""

    memory_weight: float = 1.7  # more than 1, as the emissions' terms overlap too

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, "memory_weight", 0)

    def build(self, statistics: Statistics) -> Chain:
        chain = super().build(statistics)
        if not (self.memory_weight and statistics.waits) or statistics.n_labels > MOST_LABELS:
            return chain
        waits = self._estimate(statistics, statistics.waits)
        if waits is None:
            return chain
        return Chain(_with_copies(chain, waits), chain.histories, waits)

    def _estimate(self, statistics: Statistics, tally: Tally) -> Waits | None:
        labels, attrs = statistics.labels, statistics.attrs
        roles = np.array([role_of(label, attrs) for label in labels], np.int8)
        names, name_ids = number([[name_of(label, attrs) for label in labels]])
        place = {name: i for i, name in enumerate(names)}
        rows = [
            (word, place[last], place[name], count)
            for (word, last, name), count in tally.items()
            if last in place and name in place
        ]
        label_counts = statistics.label_counts
        as_verb = sum_by(name_ids, label_counts * (roles <= WaitingRole.VERB), len(names))
        is_ender = 2 * as_verb >= sum_by(name_ids, label_counts, len(names))
        awaited = _awaited_verbs(rows, set(np.flatnonzero(is_ender).tolist()))
        if not awaited:
            return None

        usual_counts = bigram_counts(statistics, name_ids)
        usual_unigram = normalise(usual_counts.sum(axis=0) + 0.5)
        usual = witten_bell(usual_counts, usual_unigram, self.smoothing)
        gains, counts = [], []
        for words in awaited.values():
            last, name, count = int_array([row[1:] for row in rows if row[0] in words]).T
            seen = table(last, name, count, usual.shape)
            overall = witten_bell(seen.sum(axis=0), usual_unigram, self.smoothing) / usual_unigram
            waiting = witten_bell(seen, normalise(usual * overall), self.smoothing)
            gain = snap(self.memory_weight * log(waiting / usual))[name_ids][:, name_ids]
            gain[roles == WaitingRole.AUXILIARY] = 0  # the word after the auxiliary was not counted
            gains.append(gain)
            counts.append(seen)
        copies = {word: copy for copy, words in enumerate(awaited.values(), 1) for word in words}
        verbs = [names[verb] for verb in awaited]
        return Waits(copies, verbs, roles, np.array(gains), name_ids, np.array(counts))


def _awaited_verbs(rows: list[tuple[str, int, int, int]], enders: set[int]) -> dict[int, list[str]]:
    """The names of the commonest awaited verbs, each with the auxiliaries that await it."""
    endings: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for word, _, name, count in rows:
        if name in enders:
            endings[word][name] += count
    auxiliaries: defaultdict[int, list[str]] = defaultdict(list)
    totals: Counter[int] = Counter()
    for word, counts in endings.items():
        ((verb, count),) = counts.most_common(1)
        if verb and count >= max(LEAST_SHARE * counts.total(), LEAST_WAITS):
            auxiliaries[verb].append(word)
            totals[verb] += count
    return {verb: auxiliaries[verb] for verb, _ in totals.most_common(MOST_AWAITED)}


def _with_copies(chain: Chain, waits: Waits) -> Automaton:
    """Copy c of label t is `c x labels + t`, and it leads to copy c of t's usual state."""
    plain, n_copies = chain.automaton, 1 + len(waits.verbs)
    n_states, n_labels = plain.scores.shape
    last_labels = [history[-1] for history in chain.histories]
    ends_wait, is_auxiliary = waits.roles <= WaitingRole.VERB, waits.roles == WaitingRole.AUXILIARY

    scores: Floats = np.empty((n_copies, n_states, n_copies, n_labels), np.float32)
    for copy in range(n_copies):
        own = plain.scores + waits.gains[copy - 1][last_labels] if copy else plain.scores
        for next_copy in range(n_copies):
            goes_on = ~ends_wait & (next_copy == copy)
            is_allowed = goes_on | is_auxiliary if next_copy else goes_on | ends_wait
            scores[copy, :, next_copy] = np.where(is_allowed, own, IMPOSSIBLE)
    moves: Ints = np.hstack([plain.moves + copy * n_states for copy in range(n_copies)])
    flat = scores.reshape(n_copies * n_states, n_copies * n_labels)
    return Automaton(flat, moves, np.tile(plain.move_rows, n_copies), plain.memory)


@dataclass(frozen=True)
class TrigramV3(TrigramV2):
    agreement_weight: float = 0.55

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, "agreement_weight", 0)

    def build(self, statistics: Statistics) -> Chain:
        chain = super().build(statistics)
        if not self.agreement_weight or "morph" not in statistics.attrs:
            return chain
        agreement = Agreement.estimate(statistics, self.agreement_weight, self.smoothing)
        by_pair, scores = agreement.scores().astype(np.float32), chain.automaton.scores
        n_copies = scores.shape[1] // statistics.n_labels  # the waiting copies
        by_state = scores.reshape(n_copies, -1, n_copies, statistics.n_labels)
        by_state += by_pair[[history[-1] for history in chain.histories], None]
        return chain._replace(agreement=agreement)
