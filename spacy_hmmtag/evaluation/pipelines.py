"""Getting tags, and what else an evaluation needs, out of any spaCy pipeline."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from spacy.language import Language
from spacy.tokens import Doc

from ..corpora.sentence import ATTRS, TAG_ATTRS, Sentence
from ..errors import HMMTagError
from .comparison import Known

PROBE = Sentence(["This", "is", "a", "test", "."])


def predict(nlp: Language, sentences: Iterable[Sentence], attr: str = "tag") -> Iterator[list[str]]:
    """Tag each sentence with its gold tokens and boundaries, and none of its gold tags."""
    strings = nlp.vocab.strings
    for doc in _run(nlp, sentences):
        yield [strings[key] for key in doc.to_array(attr.upper()).tolist()]


def agreement(nlp: Language, sentences: Sequence[Sentence]) -> dict[str, tuple[int, int]]:
    """For each attribute that both sides have, the labelled tokens that are right, and all."""
    attrs = [
        attr for attr in ATTRS if any({*(s.column(attr) or ())} - {"", "_"} for s in sentences)
    ]
    right: Counter[str] = Counter()
    total: Counter[str] = Counter()
    is_set: set[str] = set()
    sorted_features = cache(lambda features: frozenset(re.split("[|,]", features)))
    for sentence, doc in zip(sentences, _run(nlp, sentences), strict=True):
        for attr in attrs:
            found = [nlp.vocab.strings[key] for key in doc.to_array(attr.upper()).tolist()]
            is_set.update([attr] if any(found) else [])
            pairs = [
                pair for pair in zip(sentence.column(attr) or (), found, strict=False) if pair[0]
            ]
            key = sorted_features if attr == "morph" else str
            right[attr] += sum(key(gold) == key(own) for gold, own in pairs)
            total[attr] += len(pairs)
    return {attr: (right[attr], total[attr]) for attr in attrs if attr in is_set}


def attrs_set_by(nlp: Language) -> list[str]:
    """Which of tag, pos and morph the pipeline sets. Rules do not declare them, so try it."""
    (doc,) = _run(nlp, [PROBE])
    return [attr for attr in TAG_ATTRS if doc.has_annotation(attr.upper())]


def declared_labels(nlp: Language, attr: str) -> set[str]:
    """The values of `attr` that the components say they can give. Rules may give others."""
    labels: set[str] = set()
    for name, component in nlp.pipeline:
        if attr in getattr(component, "attrs", ()) and hasattr(component, "labels_of"):
            labels.update(component.labels_of(attr))
        elif nlp.get_pipe_meta(name).assigns == [f"token.{attr}"]:
            labels.update(getattr(component, "labels", ()))
    return labels


def known_words(nlp: Language) -> Known | None:
    """The test for words seen in training, if a component keeps them as `hmm_tagger` does."""
    return next((pipe.knows for _, pipe in nlp.pipeline if hasattr(pipe, "knows")), None)


def _run(nlp: Language, sentences: Iterable[Sentence]) -> Iterator[Doc]:
    retokenizers = [name for name in nlp.pipe_names if nlp.get_pipe_meta(name).retokenizes]
    bare = ((_bare_doc(nlp, sentence), len(sentence.words)) for sentence in sentences)
    for doc, length in nlp.pipe(bare, as_tuples=True, disable=retokenizers):
        if len(doc) != length:
            raise HMMTagError(
                "A component merges or splits tokens, so its tags cannot be matched with the "
                "corpus's. Declare it with retokenizes=True, and it is skipped."
            )
        yield doc


def _bare_doc(nlp: Language, sentence: Sentence) -> Doc:
    starts: list[bool | int | None] = [i == 0 for i in range(len(sentence.words))]
    spaces = list(sentence.spaces) if sentence.spaces else None
    return Doc(nlp.vocab, words=list(sentence.words), spaces=spaces, sent_starts=starts)
