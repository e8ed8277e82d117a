"""Choosing and scoring the labels that a word may take."""

from collections.abc import Mapping, Sequence
from itertools import compress, count
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints, log, snap
from ..counts import BOUNDARY, Label
from ..models.emissions.base import Emissions
from ..models.emissions.neighbours import TermRows
from ..models.emissions.words import Words
from ..models.statistics import Statistics

# A tag in the user's lexicon is lifted to at least this share of the word's best P(t | w).
LEXICON_SHARE = 0.05

Lexicon = Mapping[str, tuple[str, ...]]


class Scored(NamedTuple):
    """Candidates, by word and then by label."""

    words: Ints
    labels: Ints
    terms: dict[str, Floats]  # on the grid; their sum is the candidate's own score
    rows: TermRows | None  # in the tables of the neighbours


class CandidatePicker:
    def __init__(self, emissions: Emissions, statistics: Statistics, lexicon: Lexicon) -> None:
        self.settings, self.lexicon = emissions, lexicon
        self.tables = emissions.build(statistics)
        blank = ("",) * len(statistics.attrs)
        self._values = np.array([label or blank for label in statistics.labels])  # [labels, attrs]

    def __call__(
        self, words: Words, given: Sequence[str], presets: Sequence[Label] | None = None
    ) -> Scored:
        """Score each word's candidates, within what the lexicon and its preset values allow.

        `given` has the words with their typography.
        """
        estimate = self.tables.estimate(words)
        ranks = estimate.probabilities + 1e-300  # so that only a forbidden label is at zero
        ranks[:, BOUNDARY] = 0
        for row, preset in enumerate(presets or ()):
            for place, value in enumerate(preset):
                _restrict(ranks[row], self._values[:, place] == (value or None))
        if allowed := self.tables.other_tokens and self.tables.other_tokens.allowed:
            for row in compress(count(), map(allowed.__contains__, given)):
                _restrict(ranks[row], allowed[given[row]])
        texts = words.texts if self.lexicon else ()
        listed = [row for row, text in enumerate(texts) if text in self.lexicon]
        supplied = [self._apply_lexicon(words.texts[row], ranks[row]) for row in listed]
        keep = self.prune(ranks)
        for row, best in zip(listed, supplied, strict=True):
            keep[row, best] = True

        rows, labels = keep.nonzero()
        terms = estimate.terms(rows, labels)
        places = None
        if neighbours := self.tables.neighbours:
            places = neighbours.rows(words, rows, labels)
            terms |= neighbours.constants(places)
        if listed:
            lift = log(ranks[rows, labels]) - log(estimate.probabilities[rows, labels])
            terms["lexicon"] = lift * np.isin(rows, listed)
        return Scored(rows, labels, {name: snap(term) for name, term in terms.items()}, places)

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
        keep = ranks >= np.maximum(best * self.settings.min_ratio, np.minimum(best, 1e-299))
        limit = self.settings.max_candidates
        if limit is not None:
            rows = np.flatnonzero(keep.sum(axis=1) > limit)
            order = np.argsort(-ranks[rows], axis=1, kind="stable")
            keep[rows[:, None], order[:, limit:]] = False
        return keep


def _restrict(ranks: Floats, allowed: Bools) -> None:
    """Forbid all other labels, unless that would leave none."""
    if ranks[allowed].any():
        ranks *= allowed
