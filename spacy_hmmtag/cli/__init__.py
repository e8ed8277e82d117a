"""The `spacy-hmmtag` command, with a file for each job."""

import atexit
import gc
from importlib import import_module

import typer

from ..compiled import why_no_kernel
from ..store import cache
from ..version import __version__
from . import languages
from .common import reporting_mistakes

YOUNG_OBJECTS = 50_000  # between two collections. A batch makes many lists, and no cycle.

app = typer.Typer(
    help="A part-of-speech tagger that learns by counting.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 120},
)
for _command in languages.download, languages.languages, languages.remove:
    app.command()(reporting_mistakes(_command))
for _name in ("tag", "explain", "train", "merge", "evaluate", "convert", "cluster", "config"):
    app.command()(reporting_mistakes(getattr(import_module(f"{__name__}.{_name}"), _name)))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"spacy-hmmtag {__version__}")
        reason = why_no_kernel()
        print(f"decoder: numpy ({reason})" if reason else "decoder: compiled kernel")
        print(f"cache: {cache.folder() or 'off'}")
        raise typer.Exit


_HELP = "Show the version, the decoder in use and the cache's folder."
_VERSION = typer.Option(False, "--version", callback=_show_version, is_eager=True, help=_HELP)


@app.callback()
def _options(version: bool = _VERSION) -> None:
    pass


def main() -> None:
    """The collector need not visit all that spaCy imports, nor at the end all that is left."""
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)
    atexit.register(gc.freeze)
    app(prog_name="spacy-hmmtag")
