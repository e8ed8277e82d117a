"""What the emissions of Charniak et al. and of Schütze and Singer share: a table of P(t | w)."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, log
from ..statistics import Statistics
from .base import Emissions, Emitter, Estimate, Words, prior_evidence, ratio
from .guesser import Guess, Guesser

TagsGivenWords = Callable[[Words], Floats]  # P(t | w), as [words, labels]


@dataclass(frozen=True)
class Lexical(Emissions):
    divide_by_prior: bool = True  # Equation 22's P(t | w) / P(t); false gives Equation 20's
    guess_unknown: bool = False  # beyond the papers: guess unknown words from their spelling

    @abstractmethod
    def estimator(self, statistics: Statistics) -> TagsGivenWords: ...

    def build(self, statistics: Statistics) -> Emitter:
        return _Emitter(self, statistics)


class _Emitter(Emitter):
    def __init__(self, settings: Lexical, statistics: Statistics) -> None:
        self.settings, self.statistics = settings, statistics
        self.tags_given = settings.estimator(statistics)
        self.guess = Guess(Guesser(), statistics, False) if settings.guess_unknown else None

    def estimate(self, words: Words) -> Estimate:
        probabilities = self.tags_given(words)
        unknown = np.flatnonzero(self.statistics.lexicon.totals[words.ids] == 0)
        if self.guess and len(unknown):
            probabilities[unknown] = self.guess(words.take(unknown))

        def terms(rows: Ints, labels: Ints) -> dict[str, Floats]:
            result = {"word": log(probabilities[rows, labels])}
            if self.settings.divide_by_prior:
                result["tag prior"] = -log(self.statistics.prior[labels])
            return result

        return Estimate(probabilities, terms)

    def evidence(self, word: Words, label: int) -> dict[str, str]:
        lexicon, row = self.statistics.lexicon, int(word.ids[0])
        if lexicon.totals[row]:
            text = ratio(lexicon.at(row, label), lexicon.totals[row], "occurrences")
        elif self.guess:
            text = f"never seen; {self.guess.evidence(word, label)}"
        else:
            with_label = int((lexicon.columns == label).sum())
            text = "never seen; " + ratio(with_label, len(lexicon.columns), "new word-tag pairs")
        return {"word": text, "tag prior": prior_evidence(self.statistics, label)}
