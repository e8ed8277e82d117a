"""A report's tables as formatted cells, shared by the terminal and the page."""

from typing import NamedTuple

from .raw_text import METRICS
from .report import Report, Result
from .scores import Scores

NOTHING = "-"


class Table(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    text_columns: tuple[int, ...] = (0,)  # the others hold figures


def percent(fraction: float | None) -> str:
    return NOTHING if fraction is None else f"{100 * fraction:.2f}"


def corpora_table(report: Report) -> Table:
    header = ["corpus", "tokens", "accuracy", "95% interval"]
    header += ["known", "unknown", "unknown rate", "by sentence"]
    rows = []
    for result in report.rows:
        scores = result.scores
        parts = scores.known_accuracy, scores.oov_accuracy, scores.oov_rate
        rows.append(
            [
                result.corpus,
                f"{scores.tokens:,}",
                percent(scores.accuracy),
                "-".join(map(percent, scores.interval)),
                *map(percent, (*parts, scores.sentence_accuracy)),
            ]
        )
    return Table(header, rows)


def accuracies_table(report: Report) -> Table:
    attrs = list(report.total.accuracies)
    rows = [[r.corpus, *(percent(r.accuracies.get(attr)) for attr in attrs)] for r in report.rows]
    return Table(["corpus", *attrs], rows)


def raw_table(report: Report) -> Table:
    rows = [
        [result.corpus + given, *(percent(scores[metric].f) for metric in METRICS)]
        for result in report.rows
        for given, scores in (("", result.raw), (", each sentence alone", result.alone))
        if scores
    ]
    return Table(["corpus", *(metric.replace("_", " ") for metric in METRICS)], rows)


def comparison_table(report: Report) -> Table:
    rows = []
    for result in report.rows:
        if comparison := result.comparison:
            rows.append(
                [
                    result.corpus,
                    percent(result.scores.accuracy),
                    percent(comparison.accuracy),
                    f"{100 * comparison.difference:+.2f}",
                    "<0.0001" if comparison.p_value < 0.0001 else f"{comparison.p_value:.4f}",
                ]
            )
    return Table(["corpus", "this model", "the other", "difference", "p-value"], rows)


def tags_table(scores: Scores) -> Table:
    rows = [
        [tag, f"{row.tokens:,}", percent(row.precision), percent(row.recall)]
        for tag, row in scores.by_tag().items()
    ]
    return Table(["tag", "tokens", "precision", "recall"], rows)


def merges_table(scores: Scores) -> Table:
    rows = [
        [merge.label, percent(scores.share(tokens)), " ".join(merge.words) or "any word"]
        for merge, tokens in scores.merged.most_common()
    ]
    return Table(["merged tags", "% of tokens", "on"], rows, text_columns=(0, 2))


def coverage(result: Result) -> str:
    """A sentence on what was not compared tag for tag, or "" if everything was."""
    scores = result.scores
    unscored = f"{percent(scores.unscored_rate)}% ({scores.unscored:,})"
    if result.tagset:
        return (
            f"Tag set {result.tagset.name}: {percent(scores.merged_rate)}% of tokens have a "
            f"merged tag and {unscored} are unscored."
        )
    return f"{unscored} of tokens have no gold label and are unscored." if scores.unscored else ""
