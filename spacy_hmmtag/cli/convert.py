"""`spacy-hmmtag convert`: any corpus to spaCy's binary format."""

import sys
from pathlib import Path

from spacy.vocab import Vocab

from ..corpora import Reading, read_docs
from ..corpora.files.messages import amount
from ..corpora.formats import docbin
from ..errors import HMMTagError
from ..progress import progress
from . import options
from .common import show_readings
from .options import argument


def convert(
    files: list[Path] = argument("FILE...", "Files, folders or archives; - is standard input."),
    output: Path = options.output("OUT.spacy", "The file to write."),
    attrs: str | None = options.ATTRS_TO_READ,
    input_format: str | None = options.INPUT_FORMAT,
    encoding: str | None = options.ENCODING,
    column: int | None = options.COLUMN,
    word_column: str | None = options.WORD_COLUMN,
) -> None:
    """Write tagged corpora as one .spacy file."""
    if output.suffix != ".spacy" or output.is_dir():
        raise HMMTagError(f"--output {output}: name a file that ends in .spacy, as spaCy expects.")
    readings: list[Reading] = []
    docs = read_docs(
        files,
        Vocab(),
        attrs=options.parse_attrs(attrs),
        format=input_format,
        encoding=encoding,
        column=column,
        word_column=word_column,
        on_read=readings.append,
    )
    words = docbin.write(output, progress(docs, "Converting", "docs"))
    show_readings(readings)
    print(f"Wrote {amount(words, 'word')} to {output}", file=sys.stderr)
