"""`spacy-hmmtag train`."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..corpora import ATTRS, Reading, Sentence, corpus_files
from ..corpora.corpus_counts import SAMPLE_SENTENCES, CountedFiles, CountFile, add_up
from ..corpora.files.sources import STDIN
from ..corpora.user_lists import read_entries, to_lexicon
from ..errors import CorpusError, HMMTagError
from ..pipeline.counting_pipe import language_of
from ..pipeline.dictionary_sources import read_dictionary
from ..pipeline.learner import Learner
from ..pipeline.tagger import find_tagger
from ..store.counts import Counts
from ..store.counts.counting import MAX_WEIGHT
from ..training import notices
from ..training.base_pipeline import BasePipeline
from ..training.everyday import add_everyday, check_has_everyday
from ..training.learners import TAGGER, add_dictionaries
from ..training.new_pipeline import NewPipeline
from . import common, corpus_options
from .common import OutputPipeline, Processes, Scheduler, progress
from .corpus_options import Attrs, Column, Encoding, InputFormat, WordColumn
from .parallel.workers import run_jobs


def train(
    output: OutputPipeline,
    corpora: Annotated[
        list[Path] | None,
        typer.Argument(metavar="CORPUS...", help="Files, folders or archives. A base needs none."),
    ] = None,
    config: Annotated[
        Path | None,
        typer.Option(metavar="FILE|NAME", help="Take the components' blocks from here."),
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
    dictionary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SOURCE",
            help="simplemma, spacy-lookups-data, or a file of forms, lemmas and POS. Repeatable.",
        ),
    ] = None,
    everyday: Annotated[
        bool, typer.Option("--everyday", help="Add the package's everyday sentences for --lang.")
    ] = False,
    input_format: InputFormat = None,
    encoding: Encoding = None,
    column: Column = None,
    word_column: WordColumn = None,
    processes: Processes = 1,
    scheduler: Scheduler = None,
) -> None:
    """Count a tagged corpus, and write a spaCy pipeline."""
    if not corpora and not (base and (dictionary or lexicon or clusters or everyday) and not attrs):
        raise HMMTagError(
            "Give a corpus. Only a --base that gets a --dictionary, a --lexicon, --clusters or "
            "--everyday needs none."
        )
    files = corpus_files(corpora) if corpora else []
    common.check_pipeline_folder(output)

    # Read the settings and the lists first, so that a fault in them shows before the counting.
    start = _start(base, config, lang, attrs)
    nlp, plan = start.nlp, start.plan
    lines = read_entries(lexicon, encoding) if lexicon else []
    if clusters:
        start.tagger.set_clusters(clusters, encoding)  # a new pipeline's draft passes them on
    if everyday:
        check_has_everyday(language_of(nlp))
    dictionaries = [read_dictionary(each, language_of(nlp), encoding) for each in dictionary or ()]

    # Count the corpus, and give the pipeline the components and the counts that it calls for.
    sample: list[Sentence] = []
    summary = f"Saved {base}, with what was given, into {output}."
    if files:
        job = CountFile(
            attrs=plan.attrs,
            specs=tuple(plan.specs.values()),
            require="all" if plan.needs_all else "any",
            format=input_format,
            encoding=encoding,
            column=column,
            word_column=word_column,
            chunks_of=nlp.lang if plan.has_chunks else None,
        )
        totals, readings, sample = _count(job, files, processes, scheduler)
        corpus_options.show_readings(readings)
        if not totals[0].n_tokens:
            names = ",".join(plan.attrs)
            raise CorpusError(f"no token has a usable {names}. Check --attrs and --column.")
        counted = dict(zip(plan.specs, totals, strict=True))
        if base and TAGGER in counted:
            common.warn_of_other_tags(
                start.tagger.counts, counted[TAGGER], f"{base} and the corpus"
            )
        start.learn(counted, weight)
        summary = (
            f"Counted {totals[0].n_tokens:,} tokens in {totals[0].n_sentences:,} sentences, "
            f"with {len(find_tagger(nlp).labels)} tags, into {output}."
        )

    # Add what builds on the corpus's tags.
    tagger = find_tagger(nlp)
    if everyday:
        add_everyday(nlp)
    listed = start.lexicon | (to_lexicon(lines, lexicon, tagger.counts.values) if lexicon else {})
    if listed:
        tagger.set_lexicon({**tagger.lexicon, **listed})
    add_dictionaries(nlp, dictionaries)

    # Check it, and save it.
    if not base:
        notices.check_tokenizer(nlp, sample)
    if not (base or lang) and nlp.lang == "en":
        notices.check_english(files, sample)
    common.save_pipeline(nlp, output)
    if files and isinstance(nlp.tokenizer, Learner):
        print(notices.describe_learnt(nlp), file=sys.stderr)
    print(summary, file=sys.stderr)


def _start(
    base: str | None, config: Path | None, lang: str | None, attrs: str | None
) -> NewPipeline | BasePipeline:
    named, learns_all = corpus_options.parse_attrs(attrs), corpus_options.is_all(attrs)
    if not base:
        return NewPipeline(config, lang, ATTRS if learns_all else named, learns_all)
    if config or lang:
        raise HMMTagError(
            "--base keeps its own settings and language. Leave out --config and --lang."
        )
    nlp = common.load_pipeline(base)
    common.mark_as_derived(nlp, [common.name_and_version(nlp)])
    return BasePipeline(nlp, base, named)


def _count(
    job: CountFile, files: list[Path], processes: int, scheduler: str | None
) -> CountedFiles:
    if scheduler is None and min(processes, len(files)) == 1:
        return job(files, partial(progress, description="Counting"))
    if STDIN in files:
        raise HMMTagError("--processes and --scheduler work on files, not on standard input.")
    readings: list[Reading] = []
    sample: list[Sentence] = []

    def shards() -> Iterator[list[Counts]]:
        results = run_jobs(job, [file.resolve() for file in files], processes, scheduler)
        for counted in progress(results, "Counting", "files", len(files)):
            readings.extend(counted.readings)
            sample.extend(counted.sample[: SAMPLE_SENTENCES - len(sample)])
            yield counted.counts

    return CountedFiles(add_up(shards(), job.specs), readings, sample)
