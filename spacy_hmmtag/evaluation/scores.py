"""Comparing predicted tags with gold ones: the counts, and the figures that follow from them."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..corpora import Sentence
from ..corpora.tagsets import Merge, TagSet
from ..errors import HMMTagError
from ..text.batch import in_ud_order

CONTEXT = 6  # words shown on either side of an error
Counts = NDArray[np.int64]  # (sentences,)

Z = NormalDist().inv_cdf(0.975)
SHUFFLES = 99_999  # so the smallest p-value is 0.00001
Known = Callable[[str], bool]


class Outcome(NamedTuple):
    """What happened to a token. `known` is None if the model's vocabulary is not available."""

    word: str
    gold: str
    predicted: str
    known: bool | None


class Occurrence(NamedTuple):
    """Where a token is: its sentence, and its position there."""

    words: Sequence[str]
    position: int


Place = Occurrence  # as older pickles name it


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
    first_seen: dict[Outcome, Occurrence]  # for the wrong outcomes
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
        right = {tag: cells[tag, tag] for tag in tags}
        return {
            tag: TagScore(gold[tag], _ratio(n, predicted[tag]), _ratio(n, gold[tag]))
            for tag, n in right.items()
        }

    def confusions(self, most: int = 10, examples: int = 3) -> list[Confusion]:
        """The commonest mistakes, each with the words that it most often happens to."""
        mistakes: dict[tuple[str, str], Counter[Outcome]] = defaultdict(Counter)
        for outcome in self.first_seen:
            mistakes[outcome.gold, outcome.predicted][outcome] = self.outcomes[outcome]
        ranked = sorted(mistakes.items(), key=lambda item: (-item[1].total(), item[0]))
        found = []
        for (gold, predicted), cases in ranked[:most]:
            shown = [self._example(outcome) for outcome, _ in cases.most_common(examples)]
            found.append(Confusion(gold, predicted, cases.total(), shown))
        return found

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


def accuracy_interval(tokens: Counts, errors: Counts) -> tuple[float, float]:
    """A 95% interval for the accuracy, with sentences as the independent draws.

    It is Wilson's interval at the effective sample size: the number of independent tokens that
    would give the variance found between sentences.
    """
    total, sentences = int(tokens.sum()), len(tokens)
    error_rate = int(errors.sum()) / total
    accuracy = 1 - error_rate
    squares = float(np.square(errors - error_rate * tokens).sum())
    if math.isclose(squares, 0, abs_tol=1e-9):
        size = float(sentences)  # they do not vary, so assume that each stands or falls whole
    else:
        variance = squares / total**2 * sentences / (sentences - 1)
        size = min(total, accuracy * error_rate / variance)
    centre = (accuracy * size + Z**2 / 2) / (size + Z**2)
    radius = Z * math.sqrt(accuracy * error_rate * size + Z**2 / 4) / (size + Z**2)
    return max(0.0, min(accuracy, centre - radius)), min(1.0, max(accuracy, centre + radius))


def paired_p_value(errors: Counts, other_errors: Counts) -> float:
    """The two-sided p-value of a paired randomisation test that two taggers are equally good.

    Each shuffle swaps the taggers' outputs in a random half of the sentences. Sentences with the
    same gap are interchangeable, so one binomial draw swaps them all, whatever the corpus's size.
    """
    gaps = errors - other_errors
    random = np.random.default_rng(0)
    shuffled = np.zeros(SHUFFLES, dtype=np.int64)
    for gap, count in zip(*np.unique(np.abs(gaps), return_counts=True), strict=True):
        shuffled += gap * (2 * random.binomial(count, 0.5, SHUFFLES) - count)
    as_extreme = int(np.count_nonzero(np.abs(shuffled) >= abs(gaps.sum())))
    return (as_extreme + 1) / (SHUFFLES + 1)


def score(
    gold: Iterable[Sentence],
    predicted: Iterable[Sequence[str]],
    *,
    attr: str = "tag",
    known: Known | None = None,
    tagset: TagSet | None = None,
) -> Scores:
    """Score one sequence of predicted tags for each gold sentence.

    `known` says whether the tagger saw a word in training. `tagset` relabels both sides before
    they are compared. Tokens without a gold tag are left out.
    """

    @cache
    def judge(word: str, gold_tag: str, tag: str) -> tuple[Outcome, Merge | None]:
        merge = None
        if attr == "morph":
            tag = _sort_features(tag)
            if gold_tag:  # without one, the token stays unscored
                gold_tag = _sort_features(gold_tag)
        if tagset:
            gold_tag, merge = tagset.label(word, gold_tag)
            tag, _ = tagset.label(word, tag)
        return Outcome(word, gold_tag, tag, bool(known(word)) if known else None), merge

    outcomes: Counter[Outcome] = Counter()
    merged: Counter[Merge] = Counter()
    first_seen: dict[Outcome, Occurrence] = {}
    by_sentence = []
    unscored = 0
    for sentence, tags in zip(gold, predicted, strict=True):
        words = sentence.words
        gold_tags = sentence.column(attr) or [""] * len(words)
        tokens = errors = 0
        for i, token in enumerate(zip(words, gold_tags, tags, strict=True)):
            outcome, merge = judge(*token)
            if not outcome.gold:
                unscored += 1
                continue
            tokens += 1
            outcomes[outcome] += 1
            if merge:
                merged[merge] += 1
            if outcome.gold != outcome.predicted:
                errors += 1
                first_seen.setdefault(outcome, Occurrence(words, i))
        if tokens:
            by_sentence.append((tokens, errors))
    if not by_sentence:
        raise HMMTagError(f"No token has a gold {attr} to score against. Give a tagged corpus.")
    sentence_tokens, sentence_errors = np.array(by_sentence, dtype=np.int64).T
    return Scores(outcomes, first_seen, sentence_tokens, sentence_errors, merged, unscored)


def _sort_features(morph: str) -> str:
    """One spelling for a set of features, "_" for the empty set, as in CoNLL-U."""
    return in_ud_order(morph) or "_"
