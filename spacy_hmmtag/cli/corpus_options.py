"""The options of every command that reads a corpus."""

import sys
from collections.abc import Iterable
from typing import Annotated

import typer

from ..corpora import ATTRS, FORMATS, Reading
from ..corpora.reading import summarise
from ..errors import HMMTagError

ALL = "all"  # as --attrs: whatever the corpus has

InputFormat = Annotated[
    str | None,
    typer.Option(
        "--input-format",
        "--format",
        metavar="NAME",
        help=f"The corpus's format: {', '.join(FORMATS)}. Detected by default.",
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding", metavar="NAME", help="The encoding of files that are not Unicode, as cp1250."
    ),
]
Column = Annotated[
    int | None,
    typer.Option("--column", metavar="N", help="The column of a table that has the tags, from 1."),
]
WordColumn = Annotated[
    str | None,
    typer.Option(
        "--word-column",
        metavar="N|NAME",
        help="The column of a table that has the words: its number from 1, or its header.",
    ),
]
Attrs = Annotated[
    str | None,
    typer.Option(
        "--attrs",
        metavar="LIST",
        help="The labels to read, of tag, pos, morph and lemma, as tag,pos. Or all.",
    ),
]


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


def show_readings(readings: Iterable[Reading]) -> None:
    """Say on standard error what the files were taken for."""
    for line in summarise(readings):
        print(line, file=sys.stderr)
