"""Evaluating any spaCy pipeline on a corpus, from choosing the tag set to getting its tags."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from spacy.language import Language
from spacy.tokens import Doc

from ..corpora.sentence import ATTRS, TAG_ATTRS, Sentence
from ..corpora.tagsets import TagSet, brown_to_penn, scheme_of
from ..errors import HMMTagError
from ..text.batch import in_ud_order
from .compatibility import Conversion, check_same_tags, common_ground, finer, missing_tags_note
from .report import Result
from .scores import Known, score

SAMPLE = 300  # sentences tagged to see a model's tag set, so that a refusal comes quickly
PROBE = Sentence(["This", "is", "a", "test", "."])


def evaluate_corpus(
    nlp: Language,
    name: str,
    sentences: Sequence[Sentence],
    *,
    attr: str = "tag",
    conversion: Conversion | None = None,
    known: Known | None = None,
    against: Language | None = None,
    progress: Callable[[Sequence[Sentence]], Iterable[Sentence]] = iter,
) -> Result:
    """Score `nlp`, and `against` on the same tokens. `known` defaults to the model's own words."""
    gold = _count(sentence.column(attr) or () for sentence in sentences)
    if not gold:
        raise HMMTagError(f"{name}: no token has a gold {attr}. Choose another with --attr.")
    sample = sentences[:: len(sentences) // SAMPLE + 1]
    tagset, notes = _agree_on_tags(nlp, name, sample, gold, attr, conversion)
    if against is not None:
        where = f"{name}, with the --against model"
        if _agree_on_tags(against, where, sample, gold, attr, conversion)[0] != tagset:
            raise HMMTagError("The two models have different tag sets. Evaluate each by itself.")
    if tagset and tagset.source == "Penn" and scheme_of(gold) == "Brown":
        sentences = [brown_to_penn(sentence) for sentence in sentences]
        if not any("-TL" in tag for tag in gold):
            notes.append("No tag has -TL, which marks names. Use Brown's full tag set if you can.")

    predicted: Iterable[list[str]] = predict(nlp, progress(sentences), attr)
    if tagset and conversion == Conversion.UNIVERSAL:
        predicted = list(predicted)
        fine = score(sentences, predicted, tagset=finer(tagset)).accuracy
        notes.append(f"Before the tags are reduced to 12, the accuracy is {fine:.2%}.")
    scores = score(sentences, predicted, attr=attr, known=known or known_words(nlp), tagset=tagset)
    other = None
    if against is not None:
        predicted = predict(against, progress(sentences), attr)
        other = score(sentences, predicted, attr=attr, tagset=tagset)
    return Result(name, scores, other, tagset, tuple(notes))


def _agree_on_tags(
    nlp: Language,
    where: str,
    sample: Sequence[Sentence],
    gold: Counter[str],
    attr: str,
    conversion: Conversion | None,
) -> tuple[TagSet | None, list[str]]:
    """The tag set to compare in, and any caveats. Raises if there is no fair comparison."""
    predicted = _count(predict(nlp, sample, attr))
    labels = predicted.keys() | (() if attr == "lemma" else declared_labels(nlp, attr))
    try:
        if not predicted:
            raise HMMTagError(f"The pipeline sets no {attr}. Choose another with --attr.")
        if conversion:
            tagset = common_ground(gold, predicted, conversion)
        else:
            tagset = None
            check_same_tags(gold, predicted, labels, attr)
    except HMMTagError as error:
        raise HMMTagError(f"{where}: {error}") from None
    note = missing_tags_note(gold, labels, tagset) if attr == "tag" else None
    return tagset, [note] if note else []


def _count(sequences: Iterable[Iterable[str]]) -> Counter[str]:
    return Counter(tag for tags in sequences for tag in tags if tag)


def predict(nlp: Language, sentences: Iterable[Sentence], attr: str = "tag") -> Iterator[list[str]]:
    """Tag each sentence with its gold tokens and boundaries, and none of its gold tags."""
    strings = nlp.vocab.strings
    for doc in _run(nlp, sentences):
        yield [strings[key] for key in doc.to_array(attr.upper()).tolist()]


def agreement(nlp: Language, sentences: Sequence[Sentence]) -> dict[str, tuple[int, int]]:
    """For each attribute that both sides have, the labelled tokens that are right, and all."""
    given = {attr: {label for s in sentences for label in s.column(attr) or ()} for attr in ATTRS}
    attrs = [attr for attr in ATTRS if given[attr] - {"", "_"}]
    right: Counter[str] = Counter()
    total: Counter[str] = Counter()
    is_set: set[str] = set()
    for sentence, doc in zip(sentences, _run(nlp, sentences), strict=True):
        for attr in attrs:
            found = [nlp.vocab.strings[key] for key in doc.to_array(attr.upper()).tolist()]
            is_set.update([attr] if any(found) else [])
            pairs = [(a, b) for a, b in zip(sentence.column(attr) or (), found, strict=False) if a]
            key = in_ud_order if attr == "morph" else str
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
