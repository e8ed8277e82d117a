"""`spacy-hmmtag tag`."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

import typer
from tqdm import tqdm

from ..corpora import FORMATS, corpus_files
from ..corpora.sources import STDIN
from ..errors import HMMTagError
from ..jobs.formats import WRITERS
from ..jobs.outputs import Pair, TagFile, plan_outputs
from ..jobs.tagging import TEXT_FORMATS, FileTagger, TagOptions
from ..jobs.workers import run_jobs
from ..pipeline.tagger import DECODERS
from ..streams.atomic import remove_partials
from .common import (
    BUNDLED,
    Model,
    Processes,
    Scheduler,
    check_output_folder,
    load_pipeline,
    progress,
)
from .corpus_options import Encoding

INPUT_FORMATS = (*TEXT_FORMATS, *FORMATS)


def tag(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help="By default, standard input.")
    ] = None,
    model: Model = BUNDLED,
    format: Annotated[
        str | None, typer.Option(metavar="NAME", help="The output: text, conllu or jsonl.")
    ] = None,
    input_format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help=f"One of {', '.join(INPUT_FORMATS)}. By default text, or conllu if it is that.",
        ),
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
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Write a file for each input here."),
    ] = None,
    processes: Processes = 1,
    scheduler: Scheduler = None,
) -> None:
    """Tag text, tokens or CoNLL-U."""
    _check_choice("--format", format, tuple(WRITERS))
    _check_choice("--input-format", input_format, INPUT_FORMATS)
    _check_choice("--decode", decode, DECODERS)
    if n_best and (format := format or "jsonl") != "jsonl":
        raise HMMTagError("--n-best is written only as jsonl. Leave out --format.")
    options = TagOptions(format, input_format, encoding, confidence, n_best, decode)
    inputs = corpus_files(files or [STDIN])
    if STDIN in inputs and (output or scheduler or processes > 1):
        raise HMMTagError("--output, --processes and --scheduler work on files. Name some.")
    if scheduler and not output:
        raise HMMTagError("--scheduler needs --output: a folder that the workers can write to.")

    if output:
        check_output_folder(output)
        planned = plan_outputs(files or [], output, format)
        pairs = [pair for pair in planned if not pair[1].exists()]
        if pairs:
            _tag_files(TagFile(load_pipeline(model), options), pairs, processes, scheduler)
        remove_partials(path for _, path in planned)
        done = len(planned) - len(pairs)
        print(
            f"Tagged {len(pairs)} files into {output}; {done} were already done.", file=sys.stderr
        )
    elif min(processes, len(inputs)) > 1:
        with TemporaryDirectory() as folder:
            pairs = [(path, Path(folder, str(i))) for i, path in enumerate(inputs)]
            _tag_files(TagFile(load_pipeline(model), options), pairs, processes, None)
            for _, path in pairs:
                with path.open("rb") as tagged:
                    shutil.copyfileobj(tagged, sys.stdout.buffer)
    else:
        tagger = FileTagger(load_pipeline(model), options)
        # Where the tags go to the terminal, they are the progress.
        style: dict[str, Any] = {"desc": "Tagged", "delay": 1, "leave": False}
        quiet = sys.stdout.isatty() or None
        with tqdm.wrapattr(sys.stdout.buffer, "write", disable=quiet, **style) as out:
            for path in inputs:
                tagger(path, out)


def _tag_files(job: TagFile, pairs: list[Pair], processes: int, scheduler: str | None) -> None:
    for _ in progress(run_jobs(job, pairs, processes, scheduler), "Tagging", "files", len(pairs)):
        pass


def _check_choice(option: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise HMMTagError(f"{option} {value}: choose from {', '.join(choices)}.")
