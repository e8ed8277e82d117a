"""Getting tags, and what else an evaluation needs, out of any spaCy pipeline."""

from collections.abc import Iterable, Iterator

from spacy.language import Language
from spacy.tokens import Doc

from ..corpora.sentence import TAG_ATTRS, Sentence
from ..errors import HMMTagError
from .comparison import Known

PROBE = Sentence(["This", "is", "a", "test", "."])


def predict(nlp: Language, sentences: Iterable[Sentence], attr: str = "tag") -> Iterator[list[str]]:
    """Tag each sentence with its gold tokens and boundaries, and none of its gold tags."""
    strings = nlp.vocab.strings
    for doc in _run(nlp, sentences):
        yield [strings[key] for key in doc.to_array(attr.upper()).tolist()]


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
