"""Evaluating a pipeline on a corpus, from choosing the tag set to the scores."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from spacy.language import Language

from ..corpora import Sentence
from ..corpora.tagsets import TagSet, brown_to_penn, scheme_of
from ..errors import HMMTagError
from .comparison import Known, score
from .compatibility import Conversion, check_same_tags, common_ground, finer, missing_tags_note
from .pipelines import declared_labels, known_words, predict
from .report import Result

SAMPLE = 300  # sentences tagged to see a model's tag set, so that a refusal comes quickly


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
