"""Rebuild the bundled English pipeline from its public sources.

    python corpus_scripts/build_bundled.py assets --teacher en_core_web_sm

A first tagger learns from EWT. It and the teacher label free text together, and the bundled tagger
counts both corpora. The lemmatizer learns from EWT. The pipeline holds no vocab or tokenizer data:
those come from the installed spaCy.
"""

import hashlib
import shutil
from collections import Counter
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from typing import Annotated, Any

import ensemble
import free_text
import spacy
import typer
from spacy.lang.tokenizer_exceptions import emoticons

from spacy_hmmtag.cli.common import load_pipeline, progress, reporting_mistakes
from spacy_hmmtag.corpora import Sentence, read_corpus
from spacy_hmmtag.counts import merge
from spacy_hmmtag.errors import HMMTagError
from spacy_hmmtag.jobs.counting import count_sentences
from spacy_hmmtag.pipeline.bundled import FOLDER
from spacy_hmmtag.pipeline.cluster_sources import PACKAGE

EWT = "en_ewt-ud-train.conllu"
EWT_SHA256 = "3fb78e2b55482c8ee00caa653af436c88c9e5bc9a73ce26e4ae3ddc79d2b7e7b"
EWT_WEIGHT = 2
MIN_LABEL_COUNT = 4  # in EWT. A rarer pair of tag and POS is a slip, and would widen every table.
LOOSELY_PRUNED = {"model": {"emissions": {"max_candidates": 8, "min_ratio": 0.001}}}


def main(
    sources: Annotated[Path, typer.Argument(help="The folder of project.yml's assets.")],
    teacher: Annotated[str, typer.Option(help="Any pipeline that gives Penn Treebank tags.")],
    output: Annotated[Path, typer.Option(help="By default, the package's own folder.")] = FOLDER,
    every: Annotated[int, typer.Option(min=1, help="Take every Nth sentence of free text.")] = 1,
) -> None:
    if hashlib.sha256((sources / EWT).read_bytes()).hexdigest() != EWT_SHA256:
        raise HMMTagError(f"{sources / EWT} is not the release that the model's LICENSE names.")
    teaching, ewt = load_pipeline(teacher), list(read_corpus(sources / EWT, attrs=("tag", "pos")))
    if output.resolve() != FOLDER.resolve():
        shutil.copytree(FOLDER, output, ignore=shutil.ignore_patterns("model"), dirs_exist_ok=True)
    nlp = spacy.util.load_model_from_config(
        spacy.util.load_config(output / "config.cfg"), auto_fill=True
    )
    tagger, lemmatizer = nlp.get_pipe("hmm_tagger"), nlp.get_pipe("hmm_lemmatizer")
    lemmatizer.core.add(count_sentences(ewt, *lemmatizer.core.counted))

    gold = count_sentences(without_rare_labels(ewt), *tagger.core.counted)
    first: Any = spacy.blank("en").add_pipe(
        "hmm_tagger", config={"attrs": [*tagger.attrs], **LOOSELY_PRUNED}
    )
    first.core.add(gold)
    first.set_clusters(PACKAGE)
    splitter = spacy.load("spacy_hmmtag", exclude=["hmm_tagger", "hmm_lemmatizer"])
    text = list(free_text.sentences(sources, splitter))[::every]
    labelling = ensemble.label(text, first.core.built, teaching)
    labelled = list(progress(labelling, "Labelling", total=len(text)))
    silver = count_sentences([*labelled, *with_emoticons(labelled)], *tagger.core.counted)

    tagger.core.add(merge([gold.times(EWT_WEIGHT), silver]))
    tagger.core.set_clusters(first.core.told.clusters)
    for pipe in tagger, lemmatizer:
        pipe.to_disk(output / pipe.name)
    print(f"Counted EWT and {silver.n_tokens:,} model-labelled tokens into {output}.")


def without_rare_labels(sentences: list[Sentence]) -> Iterator[Sentence]:
    labels = [list(zip(s.tags or (), s.pos or (), strict=True)) for s in sentences]
    counts = Counter(label for some in labels for label in some)
    for sentence, some in zip(sentences, labels, strict=True):
        kept = [label if counts[label] >= MIN_LABEL_COUNT else ("", "") for label in some]
        yield Sentence(sentence.words, *map(list, zip(*kept, strict=True)))


def with_emoticons(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Each of spaCy's emoticons a few times, ending a short sentence, as EWT tags those it has."""
    short = cycle(s for s in sentences if 4 < len(s.words) < 9 and s.words[-1] in ".!")
    faces = sorted(face for face in emoticons if not face[0].isdigit())  # `8)` numbers a list
    for face, (words, tags, pos, *_) in zip(faces * 4, short, strict=False):
        yield Sentence([*words[:-1], face], [*tags[:-1], "NFP"], [*pos[:-1], "SYM"])


if __name__ == "__main__":
    typer.run(reporting_mistakes(main))
