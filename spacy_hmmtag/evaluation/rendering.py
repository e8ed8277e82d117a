"""A report as tables of formatted cells: for the terminal, or as one HTML page with no script."""

import math
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import wasabi
from jinja2 import Environment, PackageLoader, StrictUndefined

from .raw_text import METRICS
from .report import Report, Result
from .scores import Confusion, Scores

NOTHING = "-"
MOST_TAGS = 60  # room for Penn's; morphology has hundreds
HEAT_MAP_TAGS = 16
_TEMPLATES = Environment(
    loader=PackageLoader(__package__, ""),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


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
        interval = "-".join(map(percent, scores.interval))
        row = [result.corpus, f"{scores.tokens:,}", percent(scores.accuracy), interval]
        rows.append([*row, *map(percent, parts), percent(scores.sentence_accuracy)])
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
        if result.comparison:
            other, difference, p_value = result.comparison
            row = [result.corpus, percent(result.scores.accuracy), percent(other)]
            shown_p = "<0.0001" if p_value < 0.0001 else f"{p_value:.4f}"
            rows.append([*row, f"{100 * difference:+.2f}", shown_p])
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


def render_text(report: Report) -> str:
    return "\n\n".join(_blocks(report))


def _blocks(report: Report) -> Iterator[str]:
    """The report's paragraphs. The detail comes first, so that the totals stay on the screen."""
    for result in report.results:
        yield from _corpus_blocks(result, report.has_tags)
    yield f"== {report.model}: {report.attr} accuracy in percent"
    yield _align(corpora_table(report))
    if report.against:
        yield f"Against {report.against}, paired by sentence:"
        yield _align(comparison_table(report))
    if len(report.total.accuracies) > 1:
        yield "Accuracy of each attribute:"
        yield _align(accuracies_table(report))
    if report.total.raw:
        yield "From raw text, as F-scores of the CoNLL 2018 shared task:"
        yield _align(raw_table(report))
    if report.notes:
        yield "\n".join(f"Note: {note}" for note in report.notes)


def _corpus_blocks(result: Result, has_tags: bool) -> Iterator[str]:
    yield f"== {result.corpus}"
    if has_tags:
        tags = tags_table(result.scores)
        yield _align(tags._replace(rows=tags.rows[:MOST_TAGS]))
        if len(tags.rows) > MOST_TAGS:
            yield f"--json and --html have the other {len(tags.rows) - MOST_TAGS} tags."
    if confusions := result.scores.confusions():
        yield "Commonest confusions (gold -> predicted):"
        yield "\n".join(map(_confusion, confusions))
    if left_out := coverage(result):
        yield left_out
    if result.scores.merged:
        yield _align(merges_table(result.scores))


def _confusion(confusion: Confusion) -> str:
    heading = f"{confusion.gold} -> {confusion.predicted or '(none)'}: {confusion.tokens:,}"
    examples = (f"{left} [{word}] {right}".strip() for left, word, right, _ in confusion.examples)
    return "\n    ".join(map(_printable, [heading, *examples]))


def _printable(text: str) -> str:
    """Keep a corpus's line breaks and control characters from acting on the terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def _align(table: Table) -> str:
    aligns: Any = ["l" if i in table.text_columns else "r" for i in range(len(table.header))]
    text = wasabi.table(table.rows, table.header, max_col=sys.maxsize, spacing=2, aligns=aligns)
    return "\n".join(map(str.rstrip, text.strip("\n").split("\n")))


class Cell(NamedTuple):
    predicted: str
    tokens: int
    heat: float  # 0 to 1


class HeatMap(NamedTuple):
    rows: dict[str, list[Cell]]  # by gold tag; the columns are the same tags
    share: float  # of all errors


def render_html(report: Report) -> str:
    page = _TEMPLATES.get_template("page.html.jinja")
    tables = sys.modules[__name__]  # the template calls this module's functions
    return page.render(report=report, tables=tables)


def heat_map(scores: Scores) -> HeatMap:
    """The errors among the tags that are most often confused, related tags side by side."""
    errors = Counter({pair: n for pair, n in scores.matrix().items() if pair[0] != pair[1]})
    involved: Counter[str] = Counter()
    for pair, tokens in errors.items():
        involved.update(dict.fromkeys(pair, tokens))
    tags = sorted(tag for tag, _ in involved.most_common(HEAT_MAP_TAGS))
    hottest = max(errors.values(), default=1)
    # The square root keeps the lesser confusions visible beside the worst.
    rows = {
        gold: [Cell(tag, errors[gold, tag], math.sqrt(errors[gold, tag] / hottest)) for tag in tags]
        for gold in tags
    }
    shown = sum(cell.tokens for row in rows.values() for cell in row)
    return HeatMap(rows, shown / max(1, errors.total()))
