"""`spacy-hmmtag tag`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from ..corpora import corpus_files
from ..corpora.files.sources import STDIN
from ..errors import HMMTagError
from ..pipeline.tagger import DECODERS
from ..store.atomic import remove_partials
from . import common
from .common import BUNDLED, Model, Processes, Scheduler, progress
from .corpus_options import Encoding
from .file_tagging.inputs import INPUT_FORMATS, TagOptions
from .file_tagging.output_folder import OutputFolder, plan_outputs
from .file_tagging.records import TABLES
from .file_tagging.stream import tag_stream
from .file_tagging.tag_batch import TagBatch
from .file_tagging.writers import FORMATS

NAMED_SKIPS = 5


def tag(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help="By default, standard input.")
    ] = None,
    model: Model = BUNDLED,
    format: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The output: text, conllu, jsonl or vertical."),
    ] = None,
    input_format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help=f"One of {', '.join(INPUT_FORMATS)}. By default detected, or else text.",
        ),
    ] = None,
    field: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The field of each record to tag. By default text."),
    ] = None,
    encoding: Encoding = None,
    confidence: Annotated[
        bool, typer.Option("--confidence", help="Add each tag's probability.")
    ] = False,
    n_best: Annotated[
        int | None, typer.Option(metavar="K", min=1, help="Add the K best sequences, as jsonl.")
    ] = None,
    decode: Annotated[
        str | None, typer.Option(metavar="NAME", help="viterbi or marginals.")
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the lemmas and features in CoNLL-U input.")
    ] = False,
    offsets: Annotated[
        bool, typer.Option("--offsets", help="Add each input's name, and each token's place in it.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Write a file for each input here."),
    ] = None,
    processes: Processes = 1,
    scheduler: Scheduler = None,
) -> None:
    """Tag text, records, XML, tokens or CoNLL-U."""
    _check_choice("--format", format, FORMATS)
    _check_choice("--input-format", input_format, INPUT_FORMATS)
    _check_choice("--decode", decode, DECODERS)
    if n_best and (format := format or "jsonl") != "jsonl":
        raise HMMTagError("--n-best is written only as jsonl. Leave out --format.")
    if offsets and (format := format or "conllu") == "text":
        raise HMMTagError("--format text has no room for --offsets. Leave out --format.")
    if confidence and format == "vertical":
        raise HMMTagError("--format vertical has no room for --confidence. Give --format jsonl.")
    if field and input_format not in (None, "jsonl", *TABLES):
        raise HMMTagError(f"--input-format {input_format} has no fields. Leave out --field.")
    for file in files or ():
        if " " in str(file) and not os.path.exists(file):
            raise HMMTagError(f"{file}: no such file. To tag a text, give it on standard input.")
    inputs = corpus_files(files or [STDIN])
    if output:
        if STDIN in inputs:
            raise HMMTagError("--output works on files. Name some, or redirect standard output.")
        common.check_output_folder(output)
        pairs = plan_outputs(files or [], output, format)
    options = TagOptions(
        format, input_format, encoding, confidence, n_best, decode, field, overwrite, offsets
    )
    nlp = common.load_pipeline(model)
    stream = tag_stream(TagBatch(nlp, options), processes, scheduler)

    if output:
        with OutputFolder(output, nlp, options) as folder, stream as tagging:
            each = progress(pairs, "Tagging", "files", len(pairs))
            skipped = [pair[0] for pair in each if not folder.update(pair, tagging)]
        remove_partials(path for _, path in pairs)
        print(f"Tagged {len(pairs) - len(skipped)} files into {output}.", file=sys.stderr)
        if skipped:
            names = ", ".join(map(str, skipped[:NAMED_SKIPS]))
            rest = ", ..." if len(skipped) > NAMED_SKIPS else "."
            print(f"Skipped {len(skipped)} that were already done: {names}{rest}", file=sys.stderr)
        return

    quiet = sys.stdout.isatty() or None  # where the tags go to the terminal, they are the progress
    with tqdm(desc="Tagged", unit="B", unit_scale=True, delay=1, leave=False, disable=quiet) as bar:

        def write(data: bytes) -> None:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
            bar.update(len(data))

        with stream as tagging:
            tagging.tag(inputs, write)


def _check_choice(option: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise HMMTagError(f"{option} {value}: choose from {', '.join(choices)}.")
