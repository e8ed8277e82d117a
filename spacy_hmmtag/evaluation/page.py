"""A report as one self-contained HTML page, with no script."""

import math
from collections import Counter
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from . import report_tables
from .report import Report
from .scores import Scores

HEAT_MAP_TAGS = 16
_TEMPLATES = Environment(
    loader=PackageLoader(__package__, ""),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


class Cell(NamedTuple):
    predicted: str
    tokens: int
    heat: float  # 0 to 1


class HeatMap(NamedTuple):
    rows: dict[str, list[Cell]]  # by gold tag; the columns are the same tags
    share: float  # of all errors


def render_html(report: Report) -> str:
    page = _TEMPLATES.get_template("page.html.jinja")
    return page.render(report=report, tables=report_tables, heat_map=heat_map)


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
