"""Score several trained configs on several corpora: a Markdown table, and a page for the first.

python corpus_scripts/cross_corpus.py training/wsj default eq22 --output metrics/cross-corpus \
    --corpus WSJ=corpus/wsj/test.spacy --corpus Brown=assets/brown.zip --tagset penn
"""

from pathlib import Path
from typing import Annotated

import typer

from spacy_hmmtag.cli.common import load_pipeline, reporting_mistakes
from spacy_hmmtag.corpora import read_corpus
from spacy_hmmtag.evaluation import Conversion, Report, evaluate_corpus, render_html
from spacy_hmmtag.evaluation.rendering import percent
from spacy_hmmtag.progress import progress


def main(
    training: Annotated[Path, typer.Argument(help="The folder that train_configs.py wrote.")],
    names: Annotated[list[str], typer.Argument(help="The configs to score.")],
    corpus: Annotated[list[str], typer.Option(metavar="NAME=PATH", help="Repeatable.")],
    output: Annotated[Path, typer.Option(help="Writes OUTPUT.md and OUTPUT.html.")],
    tagset: Annotated[Conversion | None, typer.Option(help="As in evaluate.")] = None,
) -> None:
    gold = {}
    for option in corpus:
        title, _, path = option.partition("=")
        gold[title] = list(read_corpus(path or title))
    reports = []
    for name in progress(names, "evaluating", "models"):
        nlp = load_pipeline(str(training / name / "model-best"))
        results = [evaluate_corpus(nlp, *pair, conversion=tagset) for pair in gold.items()]
        reports.append(Report(name, "tag", results))

    table = markdown(reports)
    print(table)
    output.parent.mkdir(parents=True, exist_ok=True)
    output.with_suffix(".md").write_text(table, encoding="utf-8")
    output.with_suffix(".html").write_text(render_html(reports[0]), encoding="utf-8")


def markdown(reports: list[Report]) -> str:
    """A row for each model, with its accuracy overall, on unknown words and by sentence."""
    header = ["config"]
    for result in reports[0].results:
        header += [result.corpus, "unknown", "by sentence"]
    rows = [header, ["---", *["---:"] * (len(header) - 1)]]
    for report in reports:
        figures = (
            figure
            for scores in (result.scores for result in report.results)
            for figure in (scores.accuracy, scores.oov_accuracy, scores.sentence_accuracy)
        )
        rows.append([report.model, *map(percent, figures)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


if __name__ == "__main__":
    typer.run(reporting_mistakes(main))
