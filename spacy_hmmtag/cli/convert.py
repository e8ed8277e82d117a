"""`spacy-hmmtag convert`: any corpus to spaCy's binary format."""

import sys
from pathlib import Path
from typing import Annotated

import typer
from spacy.vocab import Vocab

from ..corpora import Reading, read_docs
from ..corpora.formats import docbin
from ..errors import HMMTagError
from . import corpus_options
from .common import progress
from .corpus_options import Attrs, Column, Encoding, InputFormat, WordColumn


def convert(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Files, folders or archives; - is standard input."),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.spacy", help="The file to write.")
    ],
    attrs: Attrs = None,
    input_format: InputFormat = None,
    encoding: Encoding = None,
    column: Column = None,
    word_column: WordColumn = None,
) -> None:
    """Write tagged corpora as one .spacy file."""
    if output.suffix != ".spacy" or output.is_dir():
        raise HMMTagError(f"--output {output}: name a file that ends in .spacy, as spaCy expects.")
    readings: list[Reading] = []
    docs = read_docs(
        files,
        Vocab(),
        attrs=corpus_options.parse_attrs(attrs),
        format=input_format,
        encoding=encoding,
        column=column,
        word_column=word_column,
        on_read=readings.append,
    )
    words = docbin.write(output, progress(docs, "Converting", "docs"))
    corpus_options.show_readings(readings)
    print(f"Wrote {words:,} words to {output}", file=sys.stderr)
