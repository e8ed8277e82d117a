"""The `spacy-hmmtag` command, a file for each subcommand."""

from importlib import import_module
from importlib.util import find_spec

import typer

from .common import reporting_mistakes

COMMANDS = ("tag", "explain", "train", "merge", "evaluate", "convert")

app = typer.Typer(
    help="A part-of-speech tagger that learns by counting.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.callback()(lambda: None)
for _name in COMMANDS:
    if find_spec(f"{__name__}.{_name}"):
        _command = getattr(import_module(f"{__name__}.{_name}"), _name)
        app.command(_name)(reporting_mistakes(_command))


def main() -> None:
    app(prog_name="spacy-hmmtag")


def add_to_spacy() -> None:
    """Offer the same commands as `python -m spacy hmmtag`."""
    from spacy.cli import app as spacy_app

    spacy_app.add_typer(app, name="hmmtag")
