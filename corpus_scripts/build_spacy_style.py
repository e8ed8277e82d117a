"""Count spaCy's conventions and its noun chunks, once the bundled pipeline has been built.

    python -m corpus_scripts.build_spacy_style assets --teacher en_core_web_sm

Both pipelines read the words of EWT's training part and of the free text. What the teacher gives
them is model-labelled.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer
from spacy.tokens import Doc
from spacy.util import load_language_data

import spacy_hmmtag
from spacy_hmmtag.cli.common import load_pipeline, reporting_mistakes
from spacy_hmmtag.corpora import Sentence, read_corpus
from spacy_hmmtag.corpora.corpus_counts import count_sentences
from spacy_hmmtag.pipeline.bundled import TABLE_FILE
from spacy_hmmtag.pipeline.noun_chunks import MODEL_FILE
from spacy_hmmtag.pipeline.word_sources import lookup_tables
from spacy_hmmtag.progress import progress
from spacy_hmmtag.store.counts import file_format
from spacy_hmmtag.tagger.chunker import labels_of, symbol_of
from spacy_hmmtag.tagger.conventions import RECASINGS, Conventions, follower_of, label_keys
from spacy_hmmtag.typography import without_typography

from . import free_text
from .build_bundled import EWT

LEAST_GAIN = 2  # tokens that an entry must put right, to be in the table
CHUNK_WORDS = 500  # the commonest tagged words, which the chunker sees besides their tags

Pair = tuple[Sentence, Doc]  # a sentence as we and the teacher have it


def main(
    sources: Annotated[Path, typer.Argument(help="The folder of project.yml's assets.")],
    teacher: Annotated[str, typer.Option(help="An English pipeline of spaCy's, with its parser.")],
    every: Annotated[int, typer.Option(min=1, help="Take every Nth sentence of free text.")] = 2,
) -> None:
    splitter = spacy_hmmtag.load(enable="sentencizer")
    text = [
        words for words in free_text.sentences(sources, splitter) if free_text.UNKNOWN not in words
    ]
    text = [sentence.words for sentence in read_corpus(sources / EWT)] + text[::every]
    theirs = load_pipeline(teacher)
    docs = theirs.pipe((Doc(theirs.vocab, words) for words in text), disable=["ner"])
    write(list(progress(zip(spacy_hmmtag.annotate_words(text), docs, strict=True), "Parsing")))


def write(pairs: list[Pair]) -> None:
    norms = load_language_data(lookup_tables()["en"]["lexeme_norm"])
    conventions = Conventions(label_table(pairs), *lemma_tables(pairs), dict(norms))
    TABLE_FILE.write_text(json.dumps(asdict(conventions), sort_keys=True, indent=0), "utf-8")
    counts = count_sentences(chunked(pairs), ("tag",), history=2)
    MODEL_FILE.write_bytes(file_format.to_bytes(counts, {}))


def label_table(pairs: list[Pair]) -> dict[str, list[str]]:
    """Each key's commonest POS and features, where those of the coarser key would not do."""
    counts: defaultdict[tuple[str, ...], Counter[Any]] = defaultdict(Counter)
    for ours, doc in pairs:
        for token, tag, pos, following in zip(
            doc, ours.tags, ours.pos, [*ours.tags[1:], ""], strict=True
        ):
            keys = label_keys(token.text, tag, pos, follower_of(following))
            for depth in range(1, len(keys) + 1):
                counts[tuple(keys[:depth])][token.pos_, str(token.morph) or "_"] += 1
    table: dict[str, list[str]] = {}
    for keys in sorted(counts):
        usual = next((tuple(table[key]) for key in keys[-2::-1] if key in table), None)
        if best := _better_than(usual, counts[keys]):
            table[keys[-1]] = list(best)
    return table


def lemma_tables(pairs: list[Pair]) -> tuple[dict[str, str], dict[str, str]]:
    counts: defaultdict[tuple[str, str, str], Counter[Any]] = defaultdict(Counter)
    for ours, doc in pairs:
        for token, tag, lemma in zip(doc, ours.tags, ours.lemmas, strict=True):
            if token.tag_ == tag:
                counts[tag, without_typography(token.text), lemma][token.lemma_] += 1
    right: defaultdict[str, Counter[str]] = defaultdict(Counter)  # words, by tag and recasing
    for (tag, word, lemma), theirs in counts.items():
        for name, recase in RECASINGS.items():
            right[tag][name] += recase(word, lemma) == theirs.most_common(1)[0][0]
    recasings = {tag: by_name.most_common(1)[0][0] for tag, by_name in right.items()}
    lemmas = {}
    for (tag, word, lemma), theirs in sorted(counts.items(), key=lambda item: item[1].total()):
        if best := _better_than(RECASINGS[recasings[tag]](word, lemma), theirs):
            lemmas[f"{tag} {word}"] = best
    return recasings, lemmas


def _better_than(usual: Hashable, counts: Counter[Any]) -> Any:
    ((best, count),) = counts.most_common(1)
    return best if usual is None or count >= counts[usual] + LEAST_GAIN else None


def chunked(pairs: list[Pair]) -> Iterator[Sentence]:
    """The sentences from which the chunker learns."""
    symbols = [list(map(symbol_of, ours.words, ours.tags)) for ours, _ in pairs]
    commonest = dict(Counter(s for some in symbols for s in some).most_common(CHUNK_WORDS))
    for (ours, doc), own in zip(pairs, symbols, strict=True):
        yield Sentence(
            [
                symbol if symbol in commonest else tag
                for symbol, tag in zip(own, ours.tags, strict=True)
            ],
            labels_of(ours.tags, [range(chunk.start, chunk.end) for chunk in doc.noun_chunks]),
        )


if __name__ == "__main__":
    typer.run(reporting_mistakes(main))
