"""The functions that annotate texts and lists of words without giving Docs."""

import threading
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

from spacy.language import Language

from .corpora import Sentence
from .corpora.sentence import FIELDS
from .errors import HMMTagError
from .pipeline.annotators import choose_annotator
from .pipeline.annotators.batch_columns import CHARACTERS_PER_TOKEN, Annotator, Columns
from .pipeline.bundled import load
from .pipeline.tagger import HMMTagger, find_tagger
from .tagger.word_batches import BATCH_TOKENS, NotWords, in_batches, whole_characters
from .text.batching import batches

_loading = threading.Lock()


@cache
def _load_once() -> tuple[Language, HMMTagger]:
    nlp = load()
    return nlp, find_tagger(nlp)


def _bundled() -> tuple[Language, HMMTagger]:
    """One copy of the pipeline, and its tagger, for all callers of the functions that need none."""
    with _loading:
        return _load_once()


def pos_tag(words: Iterable[str]) -> list[tuple[str, str]]:
    """Each word of an English sentence, with its Penn Treebank tag."""
    return pos_tag_sents([words])[0]


def pos_tag_sents(sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
    """As `pos_tag` for each sentence."""
    result: list[list[tuple[str, str]]] = []
    for batch in in_batches(sentences):
        tags = _bundled()[1].tag_batch(batch)
        result += batch.split(list(zip(batch.words, tags, strict=True)))
    return result


def annotate_texts(texts: Iterable[str], nlp: Language | None = None) -> Iterator[list[Sentence]]:
    """Lazily, each text's sentences, without whitespace tokens. By default, in English."""
    if isinstance(texts, str | bytes):
        raise NotWords("One text stands where a list of texts belongs. Write [text].")
    annotator = _annotator(nlp)

    def annotate(batch: list[str]) -> list[list[Sentence]]:
        return _by_input(annotator.texts(batch).without_whitespace(), len(batch))

    sized = batches(map(_checked, texts), BATCH_TOKENS * CHARACTERS_PER_TOKEN, BATCH_TOKENS)
    return chain.from_iterable(map(annotate, sized))


def annotate_words(
    sentences: Iterable[Iterable[str]], nlp: Language | None = None
) -> Iterator[Sentence]:
    """Lazily, each sentence with all that the pipeline gives its words. By default, in English."""
    annotator = _annotator(nlp)
    given = (list(map(Sentence, batch.split(batch.words))) for batch in in_batches(sentences))
    found = chain.from_iterable(_by_input(annotator.sentences(some), len(some)) for some in given)
    return (each[0]._replace(spaces=None) if each else Sentence([]) for each in found)


def _annotator(nlp: Language | None) -> Annotator:
    nlp = nlp or _bundled()[0]
    if not isinstance(nlp, Language):
        raise HMMTagError(f"{nlp!r:.40} is not a pipeline. Give what `spacy.load` returns.")
    return choose_annotator(nlp)


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise NotWords(f"{text!r:.40} is not a string. For lists of words, use `annotate_words`.")
    return whole_characters(text)


def _by_input(columns: Columns, n_inputs: int) -> list[list[Sentence]]:
    labels = {FIELDS[attr]: values for attr, values in columns.with_ud_features().labels.items()}
    result: list[list[Sentence]] = [[] for _ in range(n_inputs)]
    sentences = columns.origins, columns.sentences(), columns.multiwords_by_sentence()
    for origin, at, multiwords in zip(*sentences, strict=True):
        fields = {field: values[at] for field, values in labels.items()}
        sentence = Sentence(columns.words[at], spaces=columns.spaces[at], **fields)
        result[origin].append(sentence.laid_out(multiwords))
    return result
