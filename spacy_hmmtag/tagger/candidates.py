"""Choosing and scoring the labels that a word may take."""

from collections.abc import Sequence
from functools import cached_property
from itertools import compress, count
from typing import NamedTuple

import numpy as np

from ..dictionary.analyser import Analyser, Analysis
from ..store.arrays import Bools, Floats, int_array, log, snap
from ..store.counts import BOUNDARY, Label
from ..text.word_table import SpeltWord
from ..typography import fold
from .decode.lattice import Candidates
from .entries import CandidateStore
from .models.default.universal_words import kind_of
from .models.spelling import Speller
from .models.words import CASELESS, MIDDLE, Words
from .tables import TaggerTables

# A tag in the user's lexicon is lifted to at least this share of the word's best P(t | w).
LEXICON_SHARE = 0.05
# A label's rank is its probability plus the first, so that only a forbidden label is at zero.
IMPOSSIBLE, POSSIBLE = 1e-300, 1e-299  # the second is the least rank of a label that is possible
# Words are scored in blocks of this many words x labels, which takes a few megabytes.
BLOCK_CELLS = 100_000


class Scored(NamedTuple):
    """Some words' candidates, with the named terms of their scores."""

    candidates: Candidates  # with an entry for each word
    terms: dict[str, Floats]  # [candidates], on the grid; their sum is the candidate's own score


class Scorer:
    """Scores words in numpy, for any emissions. `kernel/scorer.pxi` has a twin for the default."""

    def __init__(self, tables: TaggerTables, speller: Speller, dictionary: Analyser | None) -> None:
        self._tables, self.speller, self.dictionary = tables, speller, dictionary
        variants, self.lexicon = tables.emissions.token_variants, tables.lexicon
        # [labels] for the marks that may take only some, by the mark with its typography.
        self.restricted = variants.allowed if variants else {}
        self._by_kind = tables.emissions.universal_labels or {}

    @cached_property
    def _values(self) -> np.ndarray:
        """Each label's values as strings, [labels, attrs]. The boundary's are blank."""
        blank = ("",) * len(self._tables.attrs)
        return np.array([label or blank for label in self._tables.labels])

    @cached_property
    def _upper_values(self) -> np.ndarray:
        return np.char.upper(self._values)

    def own_entries(self, text: str, mode: int) -> list[Analysis]:
        """A user's entries for a word: as it is written, or else in a case that its mode allows."""
        if self.dictionary is None or not self.dictionary.has_own:
            return []
        found = self.dictionary.own_analyses(text, any_case=mode != MIDDLE)
        may_lack_capital = mode == CASELESS and not found
        return self.dictionary.own_analyses(text.capitalize()) if may_lack_capital else found

    def is_universal(self, text: str) -> bool:
        """Whether it is unseen, and of a kind that has one POS in any language."""
        is_of_kind = bool(self._by_kind) and kind_of(text) in self._by_kind
        return is_of_kind and not self._tables.known.count(text)

    def _allowed_labels(self, words: Words) -> dict[int, Bools]:
        """By row, the labels that are left to a word by a user's entries, or by its kind."""
        allowed, by_kind = {}, self._by_kind
        for row, text in enumerate(words.texts if self.dictionary or by_kind else ()):
            masks = [self._labels_for(each) for each in self.own_entries(text, words.modes[row])]
            if not masks and self.is_universal(text):
                masks = [by_kind[kind_of(text)]]
            if masks and not (own := np.any(masks, axis=0)).all():
                allowed[row] = own
        return allowed

    def _labels_for(self, entry: Analysis) -> Bools:
        """Those with its POS or tag. Without one, an entry in lower case is at least no name."""
        has_pos = (self._upper_values == (entry.pos.upper() or None)).any(axis=1)
        if has_pos.any():
            return has_pos
        return ~(self._upper_values == "PROPN").any(axis=1) | (not entry.lemma.islower())

    def words(self, given: Sequence[SpeltWord], modes: Sequence[int]) -> Words:
        texts, known = [word.plain for word in given], self._tables.known
        ids = known.words.ids(texts)
        lower_ids = known.lower_ids[ids].astype(np.int64)
        new = np.flatnonzero(ids == known.words.unknown)
        lower_ids[new] = known.lowers.ids([fold(texts[i]) for i in new.tolist()])
        return Words(texts, int_array(modes), ids, lower_ids, known, self.speller, self.dictionary)

    def add_entries(
        self,
        given: list[SpeltWord],
        modes: list[int],
        store: CandidateStore,
        presets: list[Label] | None = None,
    ) -> list[int]:
        """Score each word in its mode, a block at a time. Return their entries in the store."""
        step, entries = max(BLOCK_CELLS // len(self._tables.labels), 64), list[int]()
        for start in range(0, len(given), step):
            block = slice(start, start + step)
            words, texts = self.words(given[block], modes[block]), [w.text for w in given[block]]
            entries += store.extend(self.score(words, texts, presets and presets[block]).candidates)
        return entries

    def score(self, words: Words, given: list[str], presets: Sequence[Label] | None) -> Scored:
        """Score each word's candidates, within what a user's lists and its preset values allow.

        `given` has the words with their typography.
        """
        emissions = self._tables.emissions
        allowed = self._allowed_labels(words)
        estimate = emissions.estimate(words, allowed)
        ranks = estimate.probabilities + IMPOSSIBLE
        ranks[:, BOUNDARY] = 0
        for row, preset in enumerate(presets or ()):
            for place, value in enumerate(preset):
                _restrict(ranks[row], self._values[:, place] == (value or None))
        for row, own in allowed.items():
            _restrict(ranks[row], own)
        for row in compress(count(), map(self.restricted.__contains__, given)):
            _restrict(ranks[row], self.restricted[given[row]])
        texts = words.texts if self.lexicon else ()
        listed = [row for row, text in enumerate(texts) if text in self.lexicon]
        supplied = [self._apply_lexicon(words.texts[row], ranks[row]) for row in listed]
        keep = self.prune(ranks)
        for row, best in zip(listed, supplied, strict=True):
            keep[row, best] = True

        rows, labels = keep.nonzero()
        terms = estimate.terms(rows, labels)
        if emissions.neighbours:
            constants, columns, *keys = emissions.neighbours.place(words, rows, labels)
            terms |= constants
        else:
            columns = np.zeros((len(given), 0), np.int64)
            keys = [np.zeros((len(labels), 0, 2), np.int64), np.zeros((len(labels), 0), np.int64)]
        if listed:
            lift = log(ranks[rows, labels]) - log(estimate.probabilities[rows, labels])
            terms["lexicon"] = lift * np.isin(rows, listed)
        terms = {name: snap(term) for name, term in terms.items()}
        scores = np.sum([*terms.values()], axis=0)
        return Scored(Candidates.of(np.bincount(rows), columns, labels, scores, *keys), terms)

    def _apply_lexicon(self, word: str, ranks: Floats) -> list[int]:
        """Limit `ranks` to the word's listed tags, and return the best label for each tag.

        A tag of an attribute that is not being decoded matches nothing.
        """
        matches = [(self._values == tag).any(axis=1) for tag in self.lexicon[word]]
        least = LEXICON_SHARE * ranks.max()
        _restrict(ranks, np.any(matches, axis=0))
        best = [int((ranks * match).argmax()) for match in matches if ranks[match].any()]
        ranks[best] = np.maximum(ranks[best], least)
        return best

    def prune(self, ranks: Floats) -> Bools:
        """Keep the likeliest labels. An impossible one stays only where no label is possible."""
        best = ranks.max(axis=1, keepdims=True)
        keep = ranks >= np.maximum(best * self._tables.min_ratio, np.minimum(best, POSSIBLE))
        limit = self._tables.max_candidates
        if limit is not None:
            rows = np.flatnonzero(np.count_nonzero(keep, axis=1) > limit)
            order = np.argsort(-ranks[rows], axis=1, kind="stable")
            keep[rows[:, None], order[:, limit:]] = False
        return keep


def _restrict(ranks: Floats, allowed: Bools) -> None:
    """Forbid all other labels, unless that would leave none."""
    if ranks[allowed].any():
        ranks *= allowed
