"""`spacy-hmmtag train`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import spacy
import typer
from spacy.language import Language

from ..corpora import corpus_files
from ..corpora.lexicon import read_entries, to_lexicon
from ..corpora.sources import STDIN
from ..corpora.text import read_lines
from ..counts import Accumulator, Counts
from ..counts.tables import MAX_WEIGHT
from ..errors import CorpusError, HMMTagError
from ..jobs.counting import CountFile, count_sentences
from ..jobs.workers import run_jobs
from ..models.statistics import check_label_count
from ..pipeline.tagger import find_tagger
from .common import (
    OutputPipeline,
    Processes,
    Scheduler,
    blaming,
    check_pipeline_folder,
    load_pipeline,
    progress,
    save_pipeline,
    warn_of_other_tags,
)
from .corpus_options import Attrs, Column, Encoding, InputFormat, parse_attrs


def train(
    corpora: Annotated[
        list[Path], typer.Argument(metavar="CORPUS...", help="Files, folders or archives.")
    ],
    output: OutputPipeline,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take the hmm_tagger block from here.")
    ] = None,
    lang: Annotated[
        str | None, typer.Option(metavar="CODE", help="By default the config's, or else en.")
    ] = None,
    attrs: Attrs = None,
    base: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Add the corpus to this pipeline's counts.")
    ] = None,
    weight: Annotated[
        int, typer.Option(metavar="N", min=1, max=MAX_WEIGHT, help="Count the corpus N times.")
    ] = 1,
    lexicon: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Lines of a word and its allowed tags.")
    ] = None,
    input_format: InputFormat = None,
    encoding: Encoding = None,
    column: Column = None,
    processes: Processes = 1,
    scheduler: Scheduler = None,
) -> None:
    """Count a tagged corpus, and write a spaCy pipeline."""
    files, wanted = corpus_files(corpora), parse_attrs(attrs)
    check_pipeline_folder(output)
    if base and (config or lang):
        raise HMMTagError(
            "--base keeps its own settings and language. Leave out --config and --lang."
        )
    nlp = load_pipeline(base) if base else _new_pipeline(config, lang, wanted)
    tagger = find_tagger(nlp)
    core, entries = tagger.core, read_entries(lexicon, encoding) if lexicon else []
    if not set(wanted) <= set(core.counts.attrs):
        raise HMMTagError(f"{base} learnt {','.join(core.counts.attrs)}. Give --attrs from those.")

    require: Any = "any" if base and not wanted else "all"
    wanted = wanted or core.counts.attrs
    job = CountFile(wanted, core.counts.history, require, input_format, encoding, column)
    counts = _count(job, files, processes, scheduler)
    if not counts.n_tokens:
        raise CorpusError(f"no token has a usable {','.join(wanted)}. Check --attrs and --column.")
    check_label_count(sum(map(any, counts.labels)), wanted)
    warn_of_other_tags(core.counts, counts, f"{base} and the corpus")
    tagger.counter.add(counts.times(weight))
    if lexicon:
        tagger.set_lexicon({**tagger.lexicon, **to_lexicon(entries, lexicon, core.counts.values)})
    save_pipeline(nlp, output)
    print(
        f"Counted {counts.n_tokens:,} tokens in {counts.n_sentences:,} sentences, "
        f"with {len(tagger.labels)} tags, into {output}.",
        file=sys.stderr,
    )


def _new_pipeline(config: Path | None, lang: str | None, attrs: tuple[str, ...]) -> Language:
    settings: dict[str, Any] = {}
    if config:
        with blaming(config, "Compare it with the files in configs/."):
            text = "\n".join(read_lines(config))
            sections = spacy.util.load_config_from_str(text, interpolate=True)
        blocks = sections.get("components", {}).values()
        if [block.get("factory") for block in blocks] != ["hmm_tagger"]:
            raise HMMTagError(
                f"{config} must have one component, an hmm_tagger. For others, use `spacy train`."
            )
        (settings,) = ({k: v for k, v in block.items() if k != "factory"} for block in blocks)
        lang = lang or sections.get("nlp", {}).get("lang")
    with blaming(f"--lang {lang}", "Give one of spaCy's language codes, or xx."):
        nlp = spacy.blank(lang or "en")
    with blaming(config, "Mend its hmm_tagger block."):
        nlp.add_pipe("hmm_tagger", config=settings | ({"attrs": list(attrs)} if attrs else {}))
    return nlp


def _count(job: CountFile, files: list[Path], processes: int, scheduler: str | None) -> Counts:
    if scheduler is None and min(processes, len(files)) == 1:
        return count_sentences(progress(job.read(files), "Counting"), job.attrs, job.history)
    if STDIN in files:
        raise HMMTagError("--processes and --scheduler work on files, not on standard input.")
    total = Accumulator(Counts.empty(job.attrs, job.history))
    shards = run_jobs(job, [file.resolve() for file in files], processes, scheduler)
    for counts in progress(shards, "Counting", "files", len(files)):
        total.add(counts)
    return total.total()
