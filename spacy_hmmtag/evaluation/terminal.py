"""A report for the terminal."""

import sys
from collections.abc import Iterator
from typing import Any

import wasabi

from . import report_tables
from .report import Report, Result
from .scores import Confusion

MOST_TAGS = 60  # room for Penn's; morphology has hundreds


def render_text(report: Report) -> str:
    return "\n\n".join(_blocks(report))


def _blocks(report: Report) -> Iterator[str]:
    """The report's paragraphs. The detail comes first, so that the totals stay on the screen."""
    for result in report.results:
        yield from _corpus_blocks(result, report.has_tags)
    yield f"== {report.model}: {report.attr} accuracy in percent"
    yield _align(report_tables.corpora_table(report))
    if report.against:
        yield f"Against {report.against}, paired by sentence:"
        yield _align(report_tables.comparison_table(report))
    if len(report.total.accuracies) > 1:
        yield "Accuracy of each attribute:"
        yield _align(report_tables.accuracies_table(report))
    if report.total.raw:
        yield "From raw text, as F-scores of the CoNLL 2018 shared task:"
        yield _align(report_tables.raw_table(report))
    if report.notes:
        yield "\n".join(f"Note: {note}" for note in report.notes)


def _corpus_blocks(result: Result, has_tags: bool) -> Iterator[str]:
    yield f"== {result.corpus}"
    if has_tags:
        tags = report_tables.tags_table(result.scores)
        yield _align(tags._replace(rows=tags.rows[:MOST_TAGS]))
        if len(tags.rows) > MOST_TAGS:
            yield f"--json and --html have the other {len(tags.rows) - MOST_TAGS} tags."
    if confusions := result.scores.confusions():
        yield "Commonest confusions (gold -> predicted):"
        yield "\n".join(map(_confusion, confusions))
    if coverage := report_tables.coverage(result):
        yield coverage
    if result.scores.merged:
        yield _align(report_tables.merges_table(result.scores))


def _confusion(confusion: Confusion) -> str:
    heading = f"{confusion.gold} -> {confusion.predicted or '(none)'}: {confusion.tokens:,}"
    examples = (f"{left} [{word}] {right}".strip() for left, word, right, _ in confusion.examples)
    return "\n    ".join(map(_printable, [heading, *examples]))


def _printable(text: str) -> str:
    """Keep a corpus's line breaks and control characters from acting on the terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def _align(table: report_tables.Table) -> str:
    aligns: Any = ["l" if i in table.text_columns else "r" for i in range(len(table.header))]
    text = wasabi.table(table.rows, table.header, max_col=sys.maxsize, spacing=2, aligns=aligns)
    return "\n".join(map(str.rstrip, text.strip("\n").split("\n")))
