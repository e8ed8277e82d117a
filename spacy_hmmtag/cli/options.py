"""Declaring options, and those that several commands share."""

from typing import Any

import typer

from ..corpora import ATTRS, FORMATS
from ..errors import HMMTagError

BUNDLED = "spacy_hmmtag"
ALL = "all"  # as --attrs: whatever the corpus has


def argument(metavar: str, help: str, default: Any = ...) -> Any:
    return typer.Argument(default, metavar=metavar, help=help)


def option(metavar: str | None, help: str, *names: str, default: Any = None, **bounds: Any) -> Any:
    """Without `names`, it is named after its parameter. A default of `...` makes it required."""
    return typer.Option(default, *names, metavar=metavar, help=help, **bounds)


def flag(name: str, help: str) -> Any:
    return typer.Option(False, name, help=help)


def output(metavar: str, help: str, default: Any = ...) -> Any:
    return option(metavar, help, "--output", "-o", default=default)


MODEL = option("MODEL", "A language, a folder or a package.", "--model", "-m", default=BUNDLED)
OUTPUT_PIPELINE = output("DIR", "Where to write the pipeline.")
PROCESSES = option("N", "Work in this many processes.", default=1, min=1)
SCHEDULER = option("ADDRESS", "Work on this Dask cluster.")

# For the commands that read a corpus.
_FORMAT_HELP = f"The corpus's format: {', '.join(FORMATS)}. Detected by default."
INPUT_FORMAT = option("NAME", _FORMAT_HELP, "--input-format", "--format")
ENCODING = option("NAME", "The encoding of files that are not Unicode, as cp1250.")
COLUMN = option("N", "The column of a table that has the tags, from 1.")
WORD_COLUMN = option(
    "N|NAME", "The column of a table that has the words: its number from 1, or its header."
)
ATTRS_TO_READ = option(
    "LIST", "The labels to read, of tag, pos, morph and lemma, as tag,pos. Or all."
)


def is_all(value: str | None) -> bool:
    return value is not None and value.strip().lower() == ALL


def parse_attrs(value: str | None) -> tuple[str, ...]:
    """The attributes that `--attrs` names; none if it was not given, or is "all"."""
    if value is None or is_all(value):
        return ()
    attrs = tuple(dict.fromkeys(attr.strip().lower() for attr in value.split(",")))
    if not set(attrs) <= set(ATTRS):
        raise HMMTagError(
            f"--attrs {value}: choose from {', '.join(ATTRS)}, joined by commas, or give {ALL}."
        )
    return attrs
