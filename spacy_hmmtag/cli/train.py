"""`spacy-hmmtag train`."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..corpora import ATTRS, Reading, Sentence, corpus_files, read_corpus
from ..corpora.corpus_counts import SAMPLE_SENTENCES, CountedFiles, CountFile, add_up
from ..corpora.files.messages import amount
from ..corpora.files.sources import STDIN
from ..corpora.user_lists import read_entries, to_lexicon
from ..errors import CorpusError, HMMTagError
from ..pipeline.component import language_of
from ..pipeline.learner import Learner
from ..pipeline.tagger import find_tagger
from ..pipeline.word_sources import read_clusters, read_dictionary
from ..progress import progress
from ..store.counts import Counts
from ..store.counts.counting import MAX_WEIGHT
from ..training import notices
from ..training.everyday import add_everyday, check_has_everyday
from ..training.learners import TAGGER, add_dictionaries
from ..training.pipelines import BasePipeline, NewPipeline
from . import common, options
from .options import argument, flag, option
from .parallel.workers import run_jobs


def train(
    output: Path = options.OUTPUT_PIPELINE,
    corpora: list[Path] | None = argument(
        "CORPUS...", "Files, folders or archives. A base needs none.", default=None
    ),
    config: Path | None = option("FILE|NAME", "Take the components' blocks from here."),
    lang: str | None = option("CODE", "By default the config's, or else en."),
    attrs: str | None = options.ATTRS_TO_READ,
    base: str | None = option("MODEL", "Add the corpus to this pipeline's counts."),
    weight: int = option("N", "Count the corpus N times.", default=1, min=1, max=MAX_WEIGHT),
    lexicon: Path | None = option("FILE", "Lines of a word and its allowed tags."),
    clusters: str | None = option("FILE", "Word clusters: a paths file, or spacy-lookups-data."),
    dictionary: list[str] | None = option(
        "SOURCE", "simplemma, spacy-lookups-data, or a file of forms, lemmas and POS. Repeatable."
    ),
    everyday: bool = flag("--everyday", "Add the package's everyday sentences for --lang."),
    input_format: str | None = options.INPUT_FORMAT,
    encoding: str | None = options.ENCODING,
    column: int | None = options.COLUMN,
    word_column: str | None = options.WORD_COLUMN,
    processes: int = options.PROCESSES,
    scheduler: str | None = options.SCHEDULER,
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
    builder = _builder(base, config, lang, attrs)
    nlp, plan = builder.nlp, builder.plan
    lines = read_entries(lexicon, encoding) if lexicon else []
    word_clusters = read_clusters(clusters, nlp.vocab.lang, encoding) if clusters else None
    if everyday:
        check_has_everyday(language_of(nlp))
    dictionaries = [read_dictionary(each, language_of(nlp), encoding) for each in dictionary or ()]

    # Count the corpus, and give the pipeline the components and the counts that it calls for.
    sample: list[Sentence] = []
    summary = f"Saved {base}, with what was given, into {output}."
    if files:
        read = partial(
            read_corpus,
            attrs=plan.attrs,
            require="all" if plan.requires_attrs else "any",
            format=input_format,
            encoding=encoding,
            column=column,
            word_column=word_column,
        )
        job = CountFile(read, tuple(plan.specs.values()), nlp.lang if plan.has_chunks else None)
        totals, readings, sample = _count(job, files, processes, scheduler)
        common.show_readings(readings)
        if not totals[0].n_tokens:
            names = ",".join(plan.attrs)
            raise CorpusError(f"no token has a usable {names}. Check --attrs and --column.")
        counted = dict(zip(plan.specs, totals, strict=True))
        if base and TAGGER in counted:
            names = f"{base} and the corpus"
            common.warn_of_other_tags(find_tagger(nlp).counts, counted[TAGGER], names)
        builder.learn(counted, weight)
        tokens = amount(totals[0].n_tokens, "token")
        sentences = amount(totals[0].n_sentences, "sentence")
        tags = amount(len(find_tagger(nlp).labels), "tag")
        summary = f"Counted {tokens} in {sentences}, with {tags}, into {output}."

    # Add the lists, and what builds on the corpus's tags.
    tagger = find_tagger(nlp)
    if word_clusters:
        tagger.core.set_clusters(word_clusters)
    if everyday:
        add_everyday(nlp)
    listed = builder.lexicon | (to_lexicon(lines, lexicon, tagger.counts.values) if lexicon else {})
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


def _builder(
    base: str | None, config: Path | None, lang: str | None, attrs: str | None
) -> NewPipeline | BasePipeline:
    named, learns_all = options.parse_attrs(attrs), options.is_all(attrs)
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
