"""Choosing and scoring the labels that a word may take."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import compress, count
from typing import NamedTuple

import numpy as np

from ..store.arrays import Bools, Floats, log, snap
from ..store.counts import BOUNDARY, Label
from ..typography import without_typography
from .decode.lattice import Candidates
from .models.spelling import Speller
from .models.words import Words
from .tables import TaggerTables

# A tag in the user's lexicon is lifted to at least this share of the word's best P(t | w).
LEXICON_SHARE = 0.05
# Words are scored in blocks of this many words x labels, which takes a few megabytes.
BLOCK_CELLS = 100_000


class Scored(NamedTuple):
    """Some words' candidates, with the named terms of their scores."""

    candidates: Candidates  # with an entry for each word
    terms: dict[str, Floats]  # [candidates], on the grid; their sum is the candidate's own score


class CandidatePicker:
    """Scores words in numpy, for any emissions."""

    plain = staticmethod(without_typography)

    def __init__(self, tables: TaggerTables, speller: Speller) -> None:
        self._tables, self.speller = tables, speller
        self._token_variants = tables.emissions.token_variants
        self.lexicon = tables.lexicon
        # [labels] for the marks that may take only some, by the mark with its typography.
        self.restricted = self._token_variants.allowed if self._token_variants else {}
        self.multiwords = self._token_variants.multiwords if self._token_variants else {}

    @cached_property
    def _values(self) -> np.ndarray:
        """Each label's values as strings, [labels, attrs]. The boundary's are blank."""
        blank = ("",) * len(self._tables.attrs)
        return np.array([label or blank for label in self._tables.labels])

    def parts(self, text: str) -> list[str] | None:
        """The words that stand for a token in a lattice, or None if it stands for itself."""
        if text.isspace():
            return []
        if self._token_variants is None:
            return None
        parts = self._token_variants.split(text, self._tables.known)
        return parts if parts and parts != [text] else None

    def words(self, given: Sequence[str], modes: Sequence[int] | int) -> Words:
        """Look some tokens up in the vocabulary, without their typography."""
        texts = [text if text.isascii() else without_typography(text) for text in given]
        return Words.of(texts, np.array(modes), self._tables.known, self.speller)

    def candidates(
        self, words: Words, given: list[str], presets: list[Label] | None = None
    ) -> Iterator[Candidates]:
        """An entry for each word, a block at a time. `given` has them with their typography."""
        step = max(BLOCK_CELLS // len(self._tables.labels), 64)
        for start in range(0, len(given), step):
            block = slice(start, start + step)
            some = words if len(given) <= step else words.take(np.arange(len(given))[block])
            block_presets = presets[block] if presets else None
            yield self.score(some, given[block], block_presets).candidates

    def score(self, words: Words, given: list[str], presets: Sequence[Label] | None) -> Scored:
        """Score each word's candidates, within what the lexicon and its preset values allow."""
        emissions = self._tables.emissions
        estimate = emissions.estimate(words)
        ranks = estimate.probabilities + 1e-300  # so that only a forbidden label is at zero
        ranks[:, BOUNDARY] = 0
        for row, preset in enumerate(presets or ()):
            for place, value in enumerate(preset):
                _restrict(ranks[row], self._values[:, place] == (value or None))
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
            columns = np.zeros((len(given), 0), int)
            keys = [np.zeros((len(labels), 0, 2), int), np.zeros((len(labels), 0), int)]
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
        keep = ranks >= np.maximum(best * self._tables.min_ratio, np.minimum(best, 1e-299))
        limit = self._tables.max_candidates
        if limit is not None:
            rows = np.flatnonzero(keep.sum(axis=1) > limit)
            order = np.argsort(-ranks[rows], axis=1, kind="stable")
            keep[rows[:, None], order[:, limit:]] = False
        return keep


def _restrict(ranks: Floats, allowed: Bools) -> None:
    """Forbid all other labels, unless that would leave none."""
    if ranks[allowed].any():
        ranks *= allowed
