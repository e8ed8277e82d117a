"""What the emissions of Charniak et al. and of Schütze and Singer share: a table of P(t | w)."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....store.arrays import Floats, Ints, log
from ..default.guesser import Guess, Guesser
from ..emissions import Emissions, EmissionTables, Estimate, prior_evidence, ratio
from ..statistics import Statistics
from ..words import Words

TagsGivenWords = Callable[[Words], Floats]  # P(t | w), as [words, labels]


@dataclass(frozen=True)
class Lexical(Emissions):
    divide_by_prior: bool = True  # Equation 22's P(t | w) / P(t); false gives Equation 20's
    guess_unknown: bool = False  # beyond the papers: guess unknown words from their spelling

    @abstractmethod
    def estimator(self, statistics: Statistics) -> TagsGivenWords: ...

    def build(self, statistics: Statistics) -> EmissionTables:
        return _Tables(self, statistics)


class _Tables(EmissionTables):
    def __init__(self, settings: Lexical, statistics: Statistics) -> None:
        self.settings, self.statistics = settings, statistics
        self.tags_given = settings.estimator(statistics)
        self.guess = None
        if settings.guess_unknown:
            self.guess = Guess.estimate(Guesser(), statistics, caseless=False)

    def estimate(self, words: Words) -> Estimate:
        probabilities = self.tags_given(words)
        unknown = np.flatnonzero(self.statistics.word_labels.totals[words.ids] == 0)
        if self.guess and len(unknown):
            probabilities[unknown] = self.guess(words.take(unknown))

        def terms(rows: Ints, labels: Ints) -> dict[str, Floats]:
            result = {"word": log(probabilities[rows, labels])}
            if self.settings.divide_by_prior:
                result["tag prior"] = -log(self.statistics.prior[labels])
            return result

        return Estimate(probabilities, terms)

    def evidence(self, word: Words, label: int) -> dict[str, str]:
        tagged, row = self.statistics.word_labels, int(word.ids[0])
        if tagged.totals[row]:
            text = ratio(tagged.at(row, label), tagged.totals[row], "occurrences")
        elif self.guess:
            text = f"never seen; {self.guess.evidence(word, label)}"
        else:
            with_label = int(np.count_nonzero(tagged.columns == label))
            text = "never seen; " + ratio(with_label, len(tagged.columns), "new word-tag pairs")
        return {"word": text, "tag prior": prior_evidence(word.known, label)}
