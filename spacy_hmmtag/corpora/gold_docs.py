"""Sentences to Docs, and back."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..text.surface import Multiword, fused, surface_tokens
from .multiword_marks import Word, mark_fused, mark_range, marks_in
from .sentence import ATTRS, Sentence, clean_lemmas


def to_doc(vocab: Vocab, sentences: Sequence[Sentence], as_written: bool = False) -> Doc:
    """Join sentences into a gold Doc, with their starts marked.

    Each word is a token. With `as_written`, the Doc has the sentences' own text, so a multiword
    token that its words do not spell stays one token.
    """
    whole = _joined(sentences)
    starts = [-1 if i else 1 for sentence in sentences for i in range(len(sentence.words))]
    kept_whole = fused(whole.words, whole.multiwords) if as_written else []
    tokens = list(surface_tokens(whole.words, kept_whole))
    spaces = whole.spaces
    if spaces:
        spaces = [spaces[end - 1] for _, end, _ in tokens]
    doc = Doc(vocab, words=[text for *_, text in tokens], spaces=spaces)

    columns = {"SENT_START": numpy.array(starts, dtype=numpy.int64).view(numpy.uint64)}
    for attr in ATTRS:
        if labels := whole.column(attr):
            intern: Any = vocab.morphology.add if attr == "morph" else vocab.strings.add
            keys = {label: intern(label) if label else 0 for label in set(labels)}
            columns[attr.upper()] = numpy.array([keys[x] for x in labels], dtype=numpy.uint64)
    first_words = numpy.array([start for start, _, _ in tokens], numpy.int64)
    array: Any = numpy.column_stack(list(columns.values()))[first_words]
    doc.from_array(list(columns), array)

    for start, end, text in whole.multiwords:
        i = int(first_words.searchsorted(start))
        if tokens[i][1] == end:
            mark_fused(doc[i], [_word(whole, at) for at in range(start, end)])
        else:
            mark_range(doc[i], end - start, text)
    return doc


def _joined(sentences: Sequence[Sentence]) -> Sentence:
    whole = Sentence([word for sentence in sentences for word in sentence.words])
    if any(sentence.spaces for sentence in sentences):
        spaces = [space for s in sentences for space in s.spaces or [True] * len(s.words)]
        whole = whole._replace(spaces=spaces)
    for attr in ATTRS:
        if any(sentence.column(attr) for sentence in sentences):
            labels = [label for s in sentences for label in s.column(attr) or [""] * len(s.words)]
            whole = whole.with_column(attr, labels)
    multiwords, offset = [], 0
    for sentence in sentences:
        multiwords += [
            Multiword(a + offset, b + offset, text) for a, b, text in sentence.multiwords
        ]
        offset += len(sentence.words)
    return whole.laid_out(multiwords)


def _word(sentence: Sentence, i: int) -> Word:
    columns = map(sentence.column, ATTRS)
    return Word(sentence.words[i], *(labels[i] if labels else "" for labels in columns))


def from_doc(doc: Doc) -> Iterator[Sentence]:
    """Split a Doc at the sentence starts that it marks."""
    if not len(doc):
        return
    array = doc.to_array(["ORTH", "TAG", "POS", "MORPH", "LEMMA", "SPACY", "SENT_START", "IDX"])
    orths, *keys, spacing, starts, offsets = array.T.tolist()
    text: Callable[[int], Any] = doc.vocab.strings.__getitem__
    words = list(map(text, orths))
    tags, pos, morphs, lemmas = (list(map(text, each)) if any(each) else None for each in keys)
    if tags and "_" in tags:  # as `spacy convert` writes a missing tag
        tags = ["" if tag == "_" else tag for tag in tags]
    spaces = None if doc.has_unknown_spaces else list(map(bool, spacing))
    ranges, fused = marks_in(doc, offsets)
    fused_words = {i: [Word(*fields) for fields in each] for i, each in fused.items()}

    is_parsed = doc.has_annotation("DEP", require_complete=True)
    inner = [i for i, start in enumerate(starts) if i and start == 1] if 1 in starts[1:] else []
    for a, b in pairwise([0, *inner, len(doc)]):
        columns: Any = [each and each[a:b] for each in (words, tags, pos, morphs, spaces)]
        sentence = Sentence._make([*columns, lemmas and clean_lemmas(words[a:b], lemmas[a:b])])
        if ranges or fused_words:
            sentence = _with_multiwords(sentence, range(a, b), ranges, fused_words)
        if is_parsed:
            heads = ["0" if word.head == word else str(word.head.i - a + 1) for word in doc[a:b]]
            sentence.tree = "\t".join(heads), "\t".join([word.dep_ for word in doc[a:b]])
        yield sentence


def _with_multiwords(
    tokens: Sentence,
    places: range,
    ranges: dict[int, tuple[int, str]],
    fused_words: dict[int, list[Word]],
) -> Sentence:
    """From a sentence of a Doc's tokens, which are at these places, to one of words."""
    words: list[Word] = []
    spaces, multiwords = [], []
    for i, place in enumerate(places):
        own = [_word(tokens, i)]
        if place in fused_words:
            first, *rest = fused_words[place]
            multiwords.append(Multiword(len(words), len(words) + 1 + len(rest), own[0].text))
            own = [own[0]._replace(text=first.text), *rest]
        elif place in ranges and place + ranges[place][0] <= places.stop:
            n_words, text = ranges[place]
            multiwords.append(Multiword(len(words), len(words) + n_words, text))
        words += own
        spaces += [True] * (len(own) - 1) + [bool(tokens.spaces and tokens.spaces[i])]
    texts, *columns = map(list, zip(*words, strict=True))
    sentence = Sentence(texts, spaces=spaces if tokens.spaces else None)
    for attr, labels in zip(ATTRS, columns, strict=True):
        sentence = sentence.with_column(attr, labels if tokens.column(attr) else None)
    return sentence.laid_out(multiwords)
