"""`spacy-hmmtag train`."""

import re
import sys
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer
from spacy.lang.en.stop_words import STOP_WORDS
from spacy.language import Language

from ..corpora import ATTRS, Reading, Sentence, corpus_files
from ..corpora.counting import SAMPLE_SENTENCES, CountedFiles, CountFile, add_up
from ..corpora.files.sources import STDIN
from ..corpora.user_lists import read_entries, to_lexicon
from ..errors import CorpusError, CountingWarning, HMMTagError
from ..evaluation.raw_text import score_raw
from ..pipeline.counting_pipe import language_of
from ..pipeline.counting_tokenizer import NO_SPACING, CountingTokenizer
from ..pipeline.dictionary_sources import read_dictionary
from ..pipeline.learner import Learner
from ..pipeline.lemmatizer import find_lemmatizer
from ..pipeline.tagger import find_tagger
from ..store.counts import Counts
from ..store.counts.counting import MAX_WEIGHT
from ..tagger import chunker
from ..training.counting import add_counts, add_dictionaries, count_specs
from ..training.everyday import add_everyday, check_has_everyday
from ..training.new_pipeline import new_pipeline
from ..training.whole_treebank import describe_learnt, fit_to_corpus
from . import common, corpus_options
from .common import OutputPipeline, Processes, Scheduler, progress
from .corpus_options import Attrs, Column, Encoding, InputFormat, WordColumn
from .parallel.workers import run_jobs

MOST_MISSED = 0.01  # of the corpus's words, that a tokenizer may miss without a notice
ENOUGH_WORDS = 200  # to judge a language by
LEAST_STOP_WORDS = 0.15  # English has three times this share
_UD_NAME = re.compile(r"([a-z]{2,3})_\w+-ud-")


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
    files, wanted = corpus_files(corpora) if corpora else [], corpus_options.parse_attrs(attrs)
    common.check_pipeline_folder(output)
    if base and (config or lang):
        raise HMMTagError(
            "--base keeps its own settings and language. Leave out --config and --lang."
        )
    learns_all = corpus_options.is_all(attrs) and not base
    if base:
        nlp, listed = common.load_pipeline(base), dict[str, list[str]]()
        common.mark_as_derived(nlp, [common.name_and_version(nlp)])
    else:
        nlp, listed = new_pipeline(config, lang, ATTRS if learns_all else wanted, learns_all)
    tagger, entries = find_tagger(nlp), read_entries(lexicon, encoding) if lexicon else []
    specs = count_specs(nlp, wanted, base, learns_all)
    if clusters:
        tagger.set_clusters(clusters, encoding)
    if everyday:
        check_has_everyday(language_of(nlp))
    dictionaries = [read_dictionary(each, language_of(nlp), encoding) for each in dictionary or ()]

    sample: list[Sentence] = []
    summary = f"Saved {base}, with what was given, into {output}."
    if files:
        takes_any = not wanted and (base or learns_all or isinstance(nlp.tokenizer, Learner))
        require: Any = "any" if takes_any else "all"
        needs_lemmas = not takes_any and find_lemmatizer(nlp) is not None
        needed = wanted or tagger.count_spec[0] + ("lemma",) * needs_lemmas
        has_chunks = chunker.TALLY in tagger.counts.tallies and tagger in specs
        reading = require, input_format, encoding, column, word_column
        chunks_of = nlp.lang if learns_all or has_chunks else None
        job = CountFile(needed, tuple(specs.values()), *reading, chunks_of)
        totals, readings, sample = _count(job, files, processes, scheduler)
        corpus_options.show_readings(readings)
        counted, counts = dict(zip(specs, totals, strict=True)), totals[0]
        if not counts.n_tokens:
            raise CorpusError(
                f"no token has a usable {','.join(needed)}. Check --attrs and --column."
            )
        if takes_any and not base:
            counted = fit_to_corpus(nlp, counted)
            tagger = find_tagger(nlp)
        if tagger in counted:
            common.warn_of_other_tags(tagger.counts, counted[tagger], f"{base} and the corpus")
        add_counts(counted, weight)
        summary = (
            f"Counted {counts.n_tokens:,} tokens in {counts.n_sentences:,} sentences, "
            f"with {len(tagger.labels)} tags, into {output}."
        )

    if everyday:
        add_everyday(nlp)
    if lexicon:
        listed |= to_lexicon(entries, lexicon, tagger.counts.values)
    if listed:
        tagger.set_lexicon({**tagger.lexicon, **listed})
    add_dictionaries(nlp, dictionaries)
    if not base:
        check_tokenizer(nlp, sample)
        if not lang and nlp.lang == "en":
            check_english(files, sample)
    common.save_pipeline(nlp, output)
    if files and isinstance(nlp.tokenizer, Learner):
        print(describe_learnt(nlp), file=sys.stderr)
    print(summary, file=sys.stderr)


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


def check_tokenizer(nlp: Language, sample: list[Sentence]) -> None:
    if isinstance(nlp.tokenizer, CountingTokenizer):
        if not nlp.tokenizer.knows_spacing:
            _notice(NO_SPACING)
        return
    if all(all(sentence.spaces or ()) and not sentence.multiwords for sentence in sample):
        return  # the corpus does not show its raw text
    split = [Sentence([token.text for token in nlp.tokenizer(each.text)]) for each in sample]
    try:
        missed = 1 - score_raw(sample, split)["words"].recall
    except HMMTagError:  # the tokenizer changes the text
        return
    if missed > MOST_MISSED:
        _notice(
            f"The tokenizer disagrees with the corpus on {missed:.1%} of its first words, so raw "
            "text will be tagged worse. With --attrs all, the model learns the corpus's tokens."
        )


def check_english(files: list[Path], sample: list[Sentence]) -> None:
    """For a pipeline that is English only because nobody named a language."""
    named = {match[1] for file in files if (match := _UD_NAME.match(file.name))} - {"en"}
    words = [word.lower() for sentence in sample for word in sentence.words if word.isalpha()]
    n_english = sum(word in STOP_WORDS for word in words)
    if named:
        _notice(f"The pipeline is English, but a file's name says {min(named)}. Give --lang.")
    elif len(words) >= ENOUGH_WORDS and n_english < LEAST_STOP_WORDS * len(words):
        _notice("The pipeline is English, but the corpus's words do not seem to be. Give --lang.")


def _notice(message: str) -> None:
    warnings.warn(message, CountingWarning, stacklevel=1)
