"""Rebuild the bundled English pipeline from its public sources.

    python -m corpus_scripts.build_bundled assets --teacher en_core_web_sm --transformer labels

A first tagger learns from EWT. It, the teacher and a transformer label free text together, and the
bundled tagger counts both corpora. The lemmatizer learns from EWT, WordNet and that text.
The pipeline holds no vocab or tokenizer data: those come from the installed spaCy.
"""

import hashlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import spacy
import typer
from spacy.language import Language
from spacy.util import get_model_meta, load_config, load_model_from_config

from spacy_hmmtag import HMMTagger
from spacy_hmmtag.cli.common import load_pipeline, reporting_mistakes
from spacy_hmmtag.corpora import Sentence, read_corpus
from spacy_hmmtag.corpora.corpus_counts import count_sentences
from spacy_hmmtag.errors import HMMTagError
from spacy_hmmtag.pipeline.bundled import FOLDER, PACKAGE_FOLDER
from spacy_hmmtag.pipeline.sentencizer import ENGLISH_COUNTS
from spacy_hmmtag.pipeline.word_sources import PACKAGE
from spacy_hmmtag.progress import progress
from spacy_hmmtag.store.counts import merge

from . import ensemble, free_text, sentence_counts
from .free_lemmas import train_lemmatizer
from .transformer import Transformer
from .variations import variations, vocabulary_in_frames

EWT = "en_ewt-ud-train.conllu"
EWT_SHA256 = "3fb78e2b55482c8ee00caa653af436c88c9e5bc9a73ce26e4ae3ddc79d2b7e7b"
EWT_WEIGHT = 3  # the guesser in config.cfg learns from the words seen this often
MIN_LABEL_COUNT = 4  # in EWT. A rarer pair of tag and POS is a slip, and would widen every table.
FIRST_TAGGER = {
    "transitions": {"@architectures": "spacy_hmmtag.Trigram.v1"},
    "emissions": {"max_candidates": 8, "min_ratio": 0.001, "temperature": 1.8},
}


def main(
    sources: Annotated[Path, typer.Argument(help="The folder of project.yml's assets.")],
    teacher: Annotated[str, typer.Option(help="Any pipeline that gives Penn Treebank tags.")],
    transformer: Annotated[
        Path | None, typer.Option(help="Use a transformer too, and keep its labels in this folder.")
    ] = None,
    output: Annotated[Path | None, typer.Option(help="By default, into the package.")] = None,
    every: Annotated[int, typer.Option(min=1, help="Take every Nth sentence of free text.")] = 1,
) -> None:
    if hashlib.sha256((sources / EWT).read_bytes()).hexdigest() != EWT_SHA256:
        raise HMMTagError(f"{sources / EWT} is not the release that the model's LICENSE names.")
    teaching, ewt = load_pipeline(teacher), list(read_corpus(sources / EWT, attrs=("tag", "pos")))
    config, meta = load_config(FOLDER / "config.cfg"), get_model_meta(PACKAGE_FOLDER)
    nlp = load_model_from_config(config, meta=meta, auto_fill=True)
    sentencizer, tagger, lemmatizer = (pipe for _, pipe in nlp.pipeline)

    sentencizer.counts = sentence_counts.build(sources)
    with nlp.select_pipes(enable=sentencizer.name):
        text = list(free_text.sentences(sources, nlp))[::every]
    fine_tuned = Transformer(transformer, [(s.words, s.tags) for s in ewt]) if transformer else None
    labelled = label_text(text, ewt, teaching, fine_tuned)
    train_tagger(tagger, ewt, labelled)
    train_lemmatizer(lemmatizer, ewt, labelled)

    if output:
        nlp.to_disk(output)
    else:
        ENGLISH_COUNTS.write_bytes(sentencizer.counts)
        for pipe in tagger, lemmatizer:
            pipe.to_disk(FOLDER / pipe.name)
    tokens = sum(map(len, text))
    print(f"Counted EWT and {tokens:,} model-labelled tokens into {output or FOLDER}.")


def label_text(
    text: list[list[str]], ewt: list[Sentence], teacher: Language, transformer: Transformer | None
) -> list[Sentence]:
    config = {"attrs": ["tag", "pos"], "model": FIRST_TAGGER}
    first = spacy.blank("en").add_pipe("hmm_tagger", config=config)
    first.add_counts(count_sentences(without_rare_labels(ewt), *first.count_spec))
    first.set_clusters(PACKAGE)
    if transformer:
        transformer.prepare(text)
    labelling = ensemble.label(text, first.estimated, teacher, transformer)
    return list(progress(labelling, "Labelling", total=len(text)))


def train_tagger(tagger: HMMTagger, ewt: list[Sentence], labelled: list[Sentence]) -> None:
    ewt = list(without_rare_labels(ewt))
    gold = count_sentences(ewt, *tagger.count_spec)
    silver = count_sentences([*labelled, *variations(labelled)], *tagger.count_spec)
    tagger.add_counts(merge([gold.times(EWT_WEIGHT), silver]))
    tagger.add_counts(count_sentences(vocabulary_in_frames(tagger.counts, ewt), *tagger.count_spec))
    tagger.set_clusters(PACKAGE)


def without_rare_labels(sentences: list[Sentence]) -> Iterator[Sentence]:
    labels = [list(zip(s.tags or (), s.pos or (), strict=True)) for s in sentences]
    counts = Counter(label for some in labels for label in some)
    for sentence, some in zip(sentences, labels, strict=True):
        kept = [label if counts[label] >= MIN_LABEL_COUNT else ("", "") for label in some]
        yield Sentence(sentence.words, *map(list, zip(*kept, strict=True)))


if __name__ == "__main__":
    typer.run(reporting_mistakes(main))
