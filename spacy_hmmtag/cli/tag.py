"""`spacy-hmmtag tag`."""

import os
import sys
from pathlib import Path

from tqdm import tqdm

from ..corpora import corpus_files
from ..corpora.files.messages import amount
from ..corpora.files.sources import STDIN
from ..errors import HMMTagError
from ..pipeline.tagger import DECODERS
from ..progress import progress
from ..store.atomic import remove_partials
from . import common, options
from .file_tagging.inputs import INPUT_FORMATS, TagOptions
from .file_tagging.output_folder import OutputFolder, plan_outputs
from .file_tagging.records import TABLES
from .file_tagging.stream import TagBatch, tag_stream
from .file_tagging.writers import FORMATS
from .options import argument, flag, option

NAMED_SKIPS = 5


def tag(
    files: list[Path] | None = argument("[FILE]...", "By default, standard input.", default=None),
    model: str = options.MODEL,
    format: str | None = option("NAME", "The output: text, conllu, jsonl or vertical."),
    input_format: str | None = option(
        "NAME", f"One of {', '.join(INPUT_FORMATS)}. By default detected, or else text."
    ),
    field: str | None = option("NAME", "The field of each record to tag. By default text."),
    encoding: str | None = options.ENCODING,
    confidence: bool = flag("--confidence", "Add each tag's probability."),
    n_best: int | None = option("K", "Add the K best sequences, as jsonl.", min=1),
    decode: str | None = option("NAME", "viterbi or marginals."),
    overwrite: bool = flag("--overwrite", "Replace the lemmas and features in CoNLL-U input."),
    offsets: bool = flag("--offsets", "Add each input's name, and each token's place in it."),
    output: Path | None = options.output("DIR", "Write a file for each input here.", default=None),
    processes: int = options.PROCESSES,
    scheduler: str | None = options.SCHEDULER,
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
    chosen = TagOptions(
        format, input_format, encoding, confidence, n_best, decode, field, overwrite, offsets
    )
    nlp = common.load_pipeline(model)
    stream = tag_stream(TagBatch(nlp, chosen), processes, scheduler)

    if output:
        with OutputFolder(output, nlp, chosen) as folder, stream as tagging:
            each = progress(pairs, "Tagging", "files", len(pairs))
            skipped = [pair[0] for pair in each if not folder.update(pair, tagging)]
        remove_partials(path for _, path in pairs)
        tagged = amount(len(pairs) - len(skipped), "file")
        print(f"Tagged {tagged} into {output}.", file=sys.stderr)
        if skipped:
            names = ", ".join(map(str, skipped[:NAMED_SKIPS]))
            rest = ", ..." if len(skipped) > NAMED_SKIPS else "."
            done = "was already done" if len(skipped) == 1 else "were already done"
            print(f"Skipped {len(skipped)} that {done}: {names}{rest}", file=sys.stderr)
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
