"""The functions that annotate texts and lists of words without giving Docs."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import Any

from spacy.language import Language

from .corpora import Sentence
from .errors import HMMTagError
from .pipeline.annotators import Annotator, choose_annotator
from .pipeline.bundled import load
from .pipeline.tagger import HMMTagger, find_tagger
from .store.lock import LOCK
from .text.batch import Batch
from .text.batching import NotWords, checked_text, text_lists, word_batches


@cache
def _load_once() -> tuple[Language, HMMTagger]:
    nlp = load()
    return nlp, find_tagger(nlp)


def _bundled() -> tuple[Language, HMMTagger]:
    """One copy of the pipeline, and its tagger, for all callers of the functions that need none."""
    with LOCK:
        return _load_once()


def pos_tag(words: Iterable[str]) -> list[tuple[str, str]]:
    """Each word of an English sentence, with its Penn Treebank tag."""
    return pos_tag_sents([words])[0]


def pos_tag_sents(sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
    """As `pos_tag` for each sentence."""
    result: list[list[tuple[str, str]]] = []
    for batch in word_batches(sentences):
        tags = _bundled()[1].tag_batch(batch)
        result += batch.by_input(list(zip(batch.texts(), tags, strict=True)))
    return result


def annotate_texts(texts: Iterable[str], nlp: Language | None = None) -> Iterator[list[Sentence]]:
    """Lazily, each text's sentences, without whitespace tokens. By default, in English."""
    if isinstance(texts, str | bytes):
        raise NotWords("One text stands where a list of texts belongs. Write [text].")
    annotator = _annotator(nlp)

    def annotate(some: list[str]) -> Iterator[list[Sentence]]:
        batch = annotator.texts(some)
        batch.drop_whitespace()
        return _by_input(batch)

    return chain.from_iterable(map(annotate, text_lists(map(checked_text, texts))))


def annotate_words(
    sentences: Iterable[Iterable[str]], nlp: Language | None = None
) -> Iterator[Sentence]:
    """Lazily, each sentence with all that the pipeline gives its words. By default, in English."""
    annotator = _annotator(nlp)
    given = ([*map(Sentence, b.by_input(b.texts()))] for b in word_batches(sentences))
    found = chain.from_iterable(_by_input(annotator.sentences(some)) for some in given)
    return (each[0]._replace(spaces=None) if each else Sentence([]) for each in found)


def _annotator(nlp: Language | None) -> Annotator:
    nlp = nlp or _bundled()[0]
    if not isinstance(nlp, Language):
        raise HMMTagError(f"{nlp!r:.40} is not a pipeline. Give what `spacy.load` returns.")
    return choose_annotator(nlp)


def _by_input(batch: Batch) -> Iterator[list[Sentence]]:
    words, spaces, get = batch.texts(), list(map(bool, batch.spaces)), batch.columns().get
    columns: Any = words, get("tag"), get("pos"), get("morph"), spaces, get("lemma")
    for number in range(len(batch.bounds) - 1):
        sentences = []
        for at in batch.sentences_of(number):
            own: Any = [column and column[at] for column in columns]
            sentence = Sentence._make(own)
            if batch.multiwords:
                sentence = sentence.laid_out(batch.multiwords_in(at))
            sentences.append(sentence)
        yield sentences
