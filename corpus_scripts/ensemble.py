"""Labelling free text by our tagger and its teachers together. The result is model-labelled."""

import re
from collections.abc import Iterable, Iterator

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from spacy_hmmtag import HMMTagError
from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.store.arrays import Bools, Floats, table
from spacy_hmmtag.store.strings import Vocabulary
from spacy_hmmtag.tagger.decode.posteriors import posteriors
from spacy_hmmtag.tagger.estimated_model import EstimatedModel
from spacy_hmmtag.tagger.models.spelling import Kind
from spacy_hmmtag.tagger.models.statistics import Statistics
from spacy_hmmtag.text.batch import Batch
from spacy_hmmtag.text.batching import word_batches

from .free_text import UNKNOWN
from .transformer import Transformer

# The shares of the log probability: our tagger's, the teacher's and the transformer's. The two
# teachers follow different conventions, so more of the transformer helps on EWT and hurts on GUM.
SHARES, SHARES_WITHOUT_TRANSFORMER = (0.15, 0.4675, 0.3825), (0.45, 0.55, 0.0)
FLOOR = 1e-3  # added to each probability, so that neither can veto a tag
HARD_LABEL = 0.98  # the probability of a tag from a teacher that gives none
NOT_FOR_TAGS = ("parser", "senter", "ner", "lemmatizer", "attribute_ruler")
# Where EWT has too few examples to say, or departs from the Penn Treebank.
CONVENTIONS = {re.compile(r"[@#][^\W\d]\w+"): ("NNP", "PROPN"), re.compile(";"): (":", "PUNCT")}


def label(
    sentences: Iterable[list[str]],
    ours: EstimatedModel,
    teacher: Language,
    transformer: Transformer | None,
) -> Iterator[Sentence]:
    """Each token gets the (tag, POS) with the best mixture of the log probabilities."""
    tags, pos = np.array(ours.values["tag"], object), np.array(ours.values["pos"], object)
    prior = ours.statistics.prior
    share_of_tag = prior / np.maximum([prior[tags == tag].sum() for tag in tags], 1e-30)
    our_share, teacher_share, transformer_share = (
        SHARES if transformer else SHARES_WITHOUT_TRANSFORMER
    )
    for batch in word_batches(sentences):
        words = batch.texts()
        scores = our_share * np.log(_ours(ours, batch) + FLOOR * share_of_tag + 1e-30)
        taught = teacher_share * np.log(_teachers(teacher, batch, tags.tolist()) + FLOOR)
        if transformer:
            probabilities = np.pad(
                transformer.probabilities([*batch.by_input(words)]), [(0, 0), (0, 1)]
            )
            columns = Vocabulary(transformer.tags).ids(tags.tolist())
            taught += transformer_share * np.log(probabilities[:, columns] + FLOOR)
        scores += taught * _is_for_teacher(words, ours.statistics)[:, None]
        best = 1 + scores[:, 1:].argmax(axis=1)
        labels = list(map(_by_convention, words, zip(tags[best], pos[best], strict=True)))
        for own, some in zip(batch.by_input(words), batch.by_input(labels), strict=True):
            yield Sentence(own, *map(list, zip(*some, strict=True)))


def _is_for_teacher(words: list[str], statistics: Statistics) -> Bools:
    """Edited text has taught it little of addresses, or of symbols too rare for EWT."""
    is_address = [statistics.speller.spell(word).kind in (Kind.URL, Kind.EMAIL) for word in words]
    is_usual = [word in statistics.words or any(map(str.isalnum, word)) for word in words]
    return np.array(is_usual) & ~np.array(is_address)


def _by_convention(word: str, label: tuple[str, str]) -> tuple[str, str]:
    if word == UNKNOWN:
        return "", ""
    return next((other for form, other in CONVENTIONS.items() if form.fullmatch(word)), label)


def _ours(model: EstimatedModel, batch: Batch) -> Floats:
    """[tokens, labels]"""
    placed = model.lattice(batch)
    shape = len(placed.lattice.entries), model.statistics.n_labels
    return placed.by_row(table(*posteriors(placed.lattice, model.emissions.temperature), shape))


def _teachers(teacher: Language, batch: Batch, tags: list[str]) -> Floats:
    """[tokens, tags]. spaCy's neural tagger gives probabilities, and any other only its tags."""
    docs = [
        Doc(teacher.vocab, words, sent_starts=[i == 0 for i in range(len(words))])
        for words in batch.by_input(["unk" if word == UNKNOWN else word for word in batch.texts()])
    ]
    neural = [p for n, p in teacher.pipeline if teacher.get_pipe_meta(n).factory == "tagger"]
    if neural:
        docs = list(teacher.pipe(docs, disable=[*NOT_FOR_TAGS, neural[0].name]))
        names, scores = Vocabulary(list(neural[0].labels)), np.vstack(neural[0].model.predict(docs))
        if scores.min() < 0:  # logits
            scores = np.exp(scores - scores.max(axis=1, keepdims=True))
        probabilities = np.pad(scores / scores.sum(axis=1, keepdims=True), [(0, 0), (0, 1)])
    else:
        given = [token.tag_ for doc in teacher.pipe(docs) for token in doc]
        names = Vocabulary(sorted(set(given)))
        probabilities = HARD_LABEL * np.eye(len(names))[names.ids(given)]
    probabilities = probabilities[:, names.ids(tags)]
    if probabilities.sum(axis=1).mean() < 0.5:
        raise HMMTagError("The teacher's tags are not the Penn Treebank's. Choose another.")
    return probabilities
