"""The results of an evaluation, and their JSON form."""

from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import add
from typing import Any, NamedTuple

from ..corpora.sentence import TAG_ATTRS
from ..corpora.tagsets import TagSet
from .raw_text import RawScores, add_up
from .scores import Scores, paired_p_value


class Comparison(NamedTuple):
    """How another model did on the same tokens."""

    accuracy: float  # the other model's
    difference: float  # this model's accuracy minus the other's
    p_value: float


@dataclass(frozen=True)
class Result:
    """A model on one corpus, beside another model if there is one."""

    corpus: str
    scores: Scores
    other: Scores | None = None
    tagset: TagSet | None = None
    notes: tuple[str, ...] = ()
    # For each attribute that both the model and the corpus have: the tokens right, and all.
    agreement: dict[str, tuple[int, int]] = field(default_factory=dict)
    raw: RawScores | None = None
    alone: RawScores | None = None  # from raw text too, with each sentence as a text of its own

    @property
    def accuracies(self) -> dict[str, float]:
        return {attr: right / total for attr, (right, total) in self.agreement.items()}

    @cached_property
    def comparison(self) -> Comparison | None:
        if self.other is None:
            return None
        p_value = paired_p_value(self.scores.sentence_errors, self.other.sentence_errors)
        return Comparison(self.other.accuracy, self.scores.accuracy - self.other.accuracy, p_value)


@dataclass(frozen=True)
class Report:
    """A model's results on one or more corpora. `against` names the model compared with it."""

    model: str
    attr: str
    results: list[Result]
    against: str | None = None

    @cached_property
    def total(self) -> Result:
        """All the corpora as one."""
        if len(self.results) == 1:
            return self.results[0]
        others = [result.other for result in self.results if result.other]
        raw = [result.raw for result in self.results if result.raw]
        alone = [result.alone for result in self.results if result.alone]
        agreement: dict[str, tuple[int, int]] = {}
        for result in self.results:
            for attr, (right, total) in result.agreement.items():
                so_far = agreement.get(attr, (0, 0))
                agreement[attr] = so_far[0] + right, so_far[1] + total
        return Result(
            "all",
            reduce(add, (result.scores for result in self.results)),
            reduce(add, others) if others else None,
            agreement=agreement,
            raw=add_up(raw) if raw else None,
            alone=add_up(alone) if alone else None,
        )

    @property
    def has_tags(self) -> bool:
        """Whether the labels are few enough for figures by label, which lemmas are not."""
        return self.attr in TAG_ATTRS

    @property
    def rows(self) -> list[Result]:
        """Each corpus, and then their total if there are several."""
        return self.results if len(self.results) == 1 else [*self.results, self.total]

    @property
    def notes(self) -> list[str]:
        notes = [f"{result.corpus}: {note}" for result in self.results for note in result.notes]
        if self.total.scores.oov_rate is None:
            notes.append(
                "The pipeline does not record which words it was trained on. For the "
                "unknown-word figures, give its training corpus with --train."
            )
        return notes

    def to_json(self) -> dict[str, Any]:
        return {
            "model": self.model,
            "attr": self.attr,
            **self._figures(self.total),
            "corpora": [
                {
                    "corpus": result.corpus,
                    "tagset": result.tagset.name if result.tagset else None,
                    **self._figures(result),
                }
                for result in self.results
            ],
            "notes": self.notes,
        }

    def _figures(self, result: Result) -> dict[str, Any]:
        scores, comparison = result.scores, result.comparison
        by_tag = scores.by_tag() if self.has_tags else {}
        return {
            "tokens": scores.tokens,
            "sentences": scores.sentences,
            "accuracy": scores.accuracy,
            "interval": list(scores.interval),
            "known_accuracy": scores.known_accuracy,
            "oov_accuracy": scores.oov_accuracy,
            "oov_rate": scores.oov_rate,
            "sentence_accuracy": scores.sentence_accuracy,
            "merged_rate": scores.merged_rate,
            "unscored_rate": scores.unscored_rate,
            "against": {"model": self.against, **comparison._asdict()} if comparison else None,
            "tags": {tag: row._asdict() for tag, row in by_tag.items()},
            "confusions": [
                {**row._asdict(), "examples": [example._asdict() for example in row.examples]}
                for row in scores.confusions()
            ],
            "accuracies": result.accuracies,
            "raw": _raw_json(result.raw),
            "alone": _raw_json(result.alone),
        }


def _raw_json(scores: RawScores | None) -> dict[str, dict[str, float]] | None:
    if scores is None:
        return None
    return {
        metric: {"precision": each.precision, "recall": each.recall, "f": each.f}
        for metric, each in scores.items()
    }
