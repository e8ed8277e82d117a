"""`spacy-hmmtag train`."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer
from spacy.language import Language

from ..corpora import Reading, corpus_files
from ..corpora.lexicon import read_entries, to_lexicon
from ..corpora.sources import STDIN
from ..counts import Counts
from ..counts.tables import MAX_WEIGHT
from ..errors import CorpusError, HMMTagError
from ..jobs.counting import CountFile, Wants, add_up, count_for_each
from ..jobs.workers import run_jobs
from ..models.statistics import check_label_count
from ..pipeline.counting_pipe import CountingPipe
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import find_tagger
from .common import (
    OutputPipeline,
    Processes,
    Scheduler,
    check_pipeline_folder,
    load_pipeline,
    progress,
    save_pipeline,
    warn_of_other_tags,
)
from .corpus_options import (
    Attrs,
    Column,
    Encoding,
    InputFormat,
    WordColumn,
    parse_attrs,
    show_readings,
)
from .new_pipeline import LEMMATIZER, add_component, new_pipeline


def train(
    corpora: Annotated[
        list[Path], typer.Argument(metavar="CORPUS...", help="Files, folders or archives.")
    ],
    output: OutputPipeline,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take the components' blocks from here.")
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
    clusters: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Word clusters: a paths file, or spacy-lookups-data."),
    ] = None,
    input_format: InputFormat = None,
    encoding: Encoding = None,
    column: Column = None,
    word_column: WordColumn = None,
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
    nlp = load_pipeline(base) if base else new_pipeline(config, lang, wanted)
    tagger, entries = find_tagger(nlp), read_entries(lexicon, encoding) if lexicon else []
    if clusters:
        tagger.set_clusters(clusters)
    wants = _wants(nlp, wanted, base)

    require: Any = "any" if base and not wanted else "all"
    needed = wanted or tagger.core.counted[0] + ("lemma",) * (not base and len(wants) > 1)
    job = CountFile(
        needed, tuple(wants.values()), require, input_format, encoding, column, word_column
    )
    counted = dict(zip(wants, _count(job, files, processes, scheduler), strict=True))
    counts = next(iter(counted.values()))
    if not counts.n_tokens:
        raise CorpusError(f"no token has a usable {','.join(needed)}. Check --attrs and --column.")
    if tagger in counted:
        check_label_count(sum(map(any, counts.labels)), counts.attrs)
        warn_of_other_tags(tagger.core.counts, counts, f"{base} and the corpus")
    for pipe, new in counted.items():
        if any(new.has(attr) for attr in new.attrs if pipe is tagger or attr in pipe.attrs):
            pipe.counter.add(new.times(weight))
    if lexicon:
        known = tagger.core.counts.values
        tagger.set_lexicon({**tagger.lexicon, **to_lexicon(entries, lexicon, known)})
    save_pipeline(nlp, output)
    print(
        f"Counted {counts.n_tokens:,} tokens in {counts.n_sentences:,} sentences, "
        f"with {len(tagger.labels)} tags, into {output}.",
        file=sys.stderr,
    )


def _wants(nlp: Language, wanted: tuple[str, ...], base: str | None) -> dict[CountingPipe, Wants]:
    """What each component is to count. A base that lacks a lemmatizer gets one if it is wanted."""
    tagger, lemmatizer = find_tagger(nlp), find_lemmatizer(nlp)
    attrs, history = tagger.core.counted
    learnt = dict.fromkeys([*attrs, *(lemmatizer.attrs if lemmatizer else ())])
    if not set(wanted) <= {*learnt, "lemma"}:
        raise HMMTagError(f"{base} learnt {','.join(learnt)}. Give --attrs from those, or lemma.")
    if "lemma" in wanted and not lemmatizer:
        lemmatizer = add_component(nlp, LEMMATIZER, {})
    wants: dict[CountingPipe, Wants] = {}
    if attrs := tuple(attr for attr in wanted or attrs if attr in attrs):
        wants[tagger] = attrs, history
    if lemmatizer and (own := [attr for attr in lemmatizer.attrs if attr in wanted or not wanted]):
        wants[lemmatizer] = ("tag", "pos", *own), 0
    return wants


def _count(
    job: CountFile, files: list[Path], processes: int, scheduler: str | None
) -> list[Counts]:
    readings: list[Reading] = []

    def shards() -> Iterator[list[Counts]]:
        if scheduler is None and min(processes, len(files)) == 1:
            yield count_for_each(progress(job.read(files, readings), "Counting"), job.wants)
            return
        if STDIN in files:
            raise HMMTagError("--processes and --scheduler work on files, not on standard input.")
        results = run_jobs(job, [file.resolve() for file in files], processes, scheduler)
        for counts, more in progress(results, "Counting", "files", len(files)):
            readings.extend(more)
            yield counts

    totals = add_up(shards(), job.wants)
    show_readings(readings)
    return totals
