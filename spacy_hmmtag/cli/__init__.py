"""The `spacy-hmmtag` command, a file for each subcommand."""

import typer

from . import convert, evaluate, explain, merge, tag, train
from .common import reporting_mistakes

app = typer.Typer(
    help="A part-of-speech tagger that learns by counting.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    tag.tag,
    explain.explain,
    train.train,
    merge.merge,
    evaluate.evaluate,
    convert.convert,
):
    app.command()(reporting_mistakes(_command))


def main() -> None:
    app(prog_name="spacy-hmmtag")
