"""The counts behind an evaluation, and the figures that follow from them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..corpora.tagsets import Merge
from .significance import Counts, accuracy_interval

CONTEXT = 6  # words shown on either side of an error


class Outcome(NamedTuple):
    """What happened to a token. `known` is None if the model's vocabulary is not available."""

    word: str
    gold: str
    predicted: str
    known: bool | None


class Place(NamedTuple):
    """Where a token is: its sentence, and its position there."""

    words: Sequence[str]
    position: int


class Example(NamedTuple):
    """A mistagged word in its context, and how often that word has the same mistake."""

    left: str
    word: str
    right: str
    tokens: int


class Confusion(NamedTuple):
    """A gold tag that was mistaken for another, with how often and on which words."""

    gold: str
    predicted: str
    tokens: int
    examples: list[Example]


class TagScore(NamedTuple):
    """One tag's number of gold tokens, its precision and its recall.

    Precision is None for a tag never predicted, and recall for one never in the gold.
    """

    tokens: int
    precision: float | None
    recall: float | None


@dataclass(frozen=True, eq=False)
class Scores:
    """One tagger on one corpus. Figures are fractions, or None where nothing was counted."""

    outcomes: Counter[Outcome]
    first_seen: dict[Outcome, Place]  # for the wrong outcomes
    sentence_tokens: Counts  # in each sentence that has a scored token
    sentence_errors: Counts
    merged: Counter[Merge]  # tokens whose gold tag falls under each merge
    unscored: int  # tokens without a gold tag

    def __add__(self, other: "Scores") -> "Scores":
        """The scores on both corpora together."""
        return Scores(
            self.outcomes + other.outcomes,
            other.first_seen | self.first_seen,
            np.concatenate([self.sentence_tokens, other.sentence_tokens]),
            np.concatenate([self.sentence_errors, other.sentence_errors]),
            self.merged + other.merged,
            self.unscored + other.unscored,
        )

    @property
    def sentences(self) -> int:
        return len(self.sentence_tokens)

    @property
    def tokens(self) -> int:
        """The number of scored tokens."""
        return int(self.sentence_tokens.sum())

    @property
    def errors(self) -> int:
        return int(self.sentence_errors.sum())

    @property
    def accuracy(self) -> float:
        return (self.tokens - self.errors) / self.tokens

    @property
    def interval(self) -> tuple[float, float]:
        """A 95% interval for `accuracy`."""
        return accuracy_interval(self.sentence_tokens, self.sentence_errors)

    @property
    def sentence_accuracy(self) -> float:
        return float(np.mean(self.sentence_errors == 0))

    @property
    def known_accuracy(self) -> float | None:
        return _ratio(*self._right_and_total(known=True))

    @property
    def oov_accuracy(self) -> float | None:
        return _ratio(*self._right_and_total(known=False))

    @property
    def oov_rate(self) -> float | None:
        _, unknown = self._right_and_total(known=False)
        _, known = self._right_and_total(known=True)
        return _ratio(unknown, known + unknown)

    @property
    def merged_rate(self) -> float:
        return self.share(self.merged.total())

    @property
    def unscored_rate(self) -> float:
        return self.share(self.unscored)

    def share(self, tokens: int) -> float:
        """A number of tokens as a fraction of all, scored or not."""
        return tokens / (self.tokens + self.unscored)

    def matrix(self) -> Counter[tuple[str, str]]:
        """The number of tokens for each (gold, predicted) pair, the right ones included."""
        cells: Counter[tuple[str, str]] = Counter()
        for outcome, count in self.outcomes.items():
            cells[outcome.gold, outcome.predicted] += count
        return cells

    def by_tag(self) -> dict[str, TagScore]:
        """Precision and recall, commonest gold tag first."""
        cells = self.matrix()
        gold: Counter[str] = Counter()
        predicted: Counter[str] = Counter()
        for (row, column), count in cells.items():
            gold[row] += count
            predicted[column] += count
        tags = sorted((gold.keys() | predicted.keys()) - {""}, key=lambda tag: (-gold[tag], tag))
        return {
            tag: TagScore(
                gold[tag],
                precision=_ratio(cells[tag, tag], predicted[tag]),
                recall=_ratio(cells[tag, tag], gold[tag]),
            )
            for tag in tags
        }

    def confusions(self, most: int = 10, examples: int = 3) -> list[Confusion]:
        """The commonest mistakes, each with the words that it most often happens to."""
        mistakes: dict[tuple[str, str], Counter[Outcome]] = defaultdict(Counter)
        for outcome in self.first_seen:
            mistakes[outcome.gold, outcome.predicted][outcome] = self.outcomes[outcome]
        ranked = sorted(mistakes.items(), key=lambda item: (-item[1].total(), item[0]))
        return [
            Confusion(
                gold,
                predicted,
                cases.total(),
                [self._example(outcome) for outcome, _ in cases.most_common(examples)],
            )
            for (gold, predicted), cases in ranked[:most]
        ]

    def _example(self, outcome: Outcome) -> Example:
        words, i = self.first_seen[outcome]
        left, right = words[max(0, i - CONTEXT) : i], words[i + 1 : i + 1 + CONTEXT]
        return Example(" ".join(left), words[i], " ".join(right), self.outcomes[outcome])

    def _right_and_total(self, *, known: bool) -> tuple[int, int]:
        right = total = 0
        for outcome, count in self.outcomes.items():
            if outcome.known is known:
                right += count * (outcome.gold == outcome.predicted)
                total += count
        return right, total


def _ratio(part: int, whole: int) -> float | None:
    return part / whole if whole else None
