"""The `spacy-hmmtag` command, a file for each subcommand."""

import gc
from importlib import import_module

import typer

from .common import reporting_mistakes

app = typer.Typer(
    help="A part-of-speech tagger that learns by counting.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _name in ("tag", "explain", "train", "merge", "evaluate", "convert", "cluster"):
    app.command()(reporting_mistakes(getattr(import_module(f"{__name__}.{_name}"), _name)))


def main() -> None:
    gc.freeze()  # or each full collection goes through all that spaCy has imported
    app(prog_name="spacy-hmmtag")
