"""A tagged sentence, and its conversion to and from a spaCy Doc."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy
from spacy.tokens import Doc
from spacy.vocab import Vocab

TAG_ATTRS = ("tag", "pos", "morph")  # those whose labels come from a closed set
ATTRS = (*TAG_ATTRS, "lemma")
# Each attribute's field in a Sentence.
FIELDS = {"tag": "tags", "pos": "pos", "morph": "morphs", "lemma": "lemmas"}


class Sentence(NamedTuple):
    """Words and their labels.

    A column is None where the file has none, and a label is "" where a word has none. In
    `morphs`, "_" is a label: it says that the word has no features.
    """

    words: list[str]
    tags: list[str] | None = None
    pos: list[str] | None = None
    morphs: list[str] | None = None
    spaces: list[bool] | None = None
    lemmas: list[str] | None = None

    def column(self, attr: str) -> list[str] | None:
        """The labels for one of `ATTRS`."""
        return getattr(self, FIELDS[attr])

    def with_column(self, attr: str, labels: list[str] | None) -> "Sentence":
        """A copy with other labels for one of `ATTRS`."""
        return self._replace(**{FIELDS[attr]: labels})  # type: ignore[arg-type]


def clean_lemmas(words: list[str], lemmas: list[str]) -> list[str] | None:
    """A sentence's lemmas, if it has any. `_` marks a missing one, unless the word is `_` too."""
    if "_" in lemmas:
        pairs = zip(words, lemmas, strict=True)
        lemmas = ["" if lemma == "_" != word else lemma for word, lemma in pairs]
    return lemmas if any(lemmas) else None


def to_doc(vocab: Vocab, sentences: Sequence[Sentence]) -> Doc:
    """Join sentences into a gold Doc, with their starts marked."""
    words = [word for sentence in sentences for word in sentence.words]
    spaces = None
    if any(sentence.spaces for sentence in sentences):
        spaces = [space for s in sentences for space in s.spaces or [True] * len(s.words)]
    doc = Doc(vocab, words=words, spaces=spaces)

    starts = [-1 if i else 1 for sentence in sentences for i in range(len(sentence.words))]
    columns = {"SENT_START": numpy.array(starts, dtype=numpy.int64).view(numpy.uint64)}
    for attr in ATTRS:
        if any(sentence.column(attr) for sentence in sentences):
            labels = [label for s in sentences for label in s.column(attr) or [""] * len(s.words)]
            intern: Callable[[str], int] = (
                vocab.morphology.add if attr == "morph" else vocab.strings.add
            )
            keys = {label: intern(label) if label else 0 for label in set(labels)}
            columns[attr.upper()] = numpy.array([keys[x] for x in labels], dtype=numpy.uint64)
    array: Any = numpy.column_stack(list(columns.values()))
    return doc.from_array(list(columns), array)


def from_doc(doc: Doc, string: Callable[[int], Any] | None = None) -> Iterator[Sentence]:
    """Split a Doc at the sentence starts that it marks. `string` may stand in for its vocab."""
    if not len(doc):
        return
    array = doc.to_array(["ORTH", "TAG", "POS", "MORPH", "LEMMA", "SPACY", "SENT_START"])
    orths, *keys, spacing, starts = array.T.tolist()
    text: Callable[[int], Any] = string or doc.vocab.strings.__getitem__
    words = list(map(text, orths))
    tags, pos, morphs, lemmas = (list(map(text, each)) if any(each) else None for each in keys)
    if tags and "_" in tags:  # as `spacy convert` writes a missing tag
        tags = ["" if tag == "_" else tag for tag in tags]
    spaces = None if doc.has_unknown_spaces else list(map(bool, spacing))

    inner = [i for i, start in enumerate(starts) if i and start == 1] if 1 in starts[1:] else []
    for a, b in pairwise([0, *inner, len(doc)]):
        yield Sentence(
            words[a:b],
            tags and tags[a:b],
            pos and pos[a:b],
            morphs and morphs[a:b],
            spaces and spaces[a:b],
            lemmas and clean_lemmas(words[a:b], lemmas[a:b]),
        )
