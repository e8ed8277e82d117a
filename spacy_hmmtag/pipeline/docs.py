"""From Docs to a batch, and back. Each Doc is read with one call, and written with one.

A token has one row, but a fused token such as "du" has a row for each of its words.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.attrs import IDS
from spacy.tokens import Doc, Token

from ..corpora import multiword_marks
from ..store.lock import LOCK
from ..text.batch import INSIDE, Batch

CONFIDENCE = "tag_confidence"
Token.set_extension(CONFIDENCE, default=None, force=True)
_LATER_CONFIDENCES = "hmmtag_confidences"  # of a fused token's words after the first
ORTH, SPACY, SENT_START, FIRST_LABEL = range(4)  # the columns that are read


@cache
def columns_of(*attrs: str) -> Any:
    """What to give `Doc.to_array` and `Doc.from_array`. Numbers are quickest."""
    return [int(IDS[name.upper()]) for name in attrs]


def make_doc(vocab: Any, batch: Batch) -> Doc:
    """The Doc for a batch that holds the words of one text."""
    with LOCK:
        tokens, spaces = batch.tokens(0)
        batch.table.write_to(vocab.strings, vocab.in_memory_zone)
        keys: Any = [batch.table.key_of(token, False) for token in tokens]
    doc = Doc(vocab, keys, spaces)  # type: ignore[arg-type]
    rows = batch.token_rows(0) if batch.norms or batch.multiwords else []
    for row, norm in batch.norms.items():
        doc[bisect_left(rows, row)].norm_ = norm
    for start, end, text in batch.multiwords:
        if start in batch.fused:
            words = [multiword_marks.Word(word.text) for word in batch.words[start:end]]
            multiword_marks.mark_fused(doc[bisect_left(rows, start)], words)
        else:
            multiword_marks.mark_range(doc[bisect_left(rows, start)], end - start, text)
    return doc


def read(docs: Iterable[Doc], attrs: tuple[str, ...] = ()) -> Batch:
    """The Docs' words, spaces, marks and multiword tokens, and those `attrs` that are set."""
    batch, columns = Batch(), columns_of("orth", "spacy", "sent_start", *attrs)
    with LOCK:
        for doc in docs:
            _add(batch, doc, doc.to_array(columns).data, attrs)
    return batch


def _add(batch: Batch, doc: Doc, array: Any, attrs: tuple[str, ...]) -> None:
    table, strings, n_attrs = batch.table, doc.vocab.strings, len(attrs)
    ranges, fused = multiword_marks.marks_in(doc) if doc.user_data else ({}, {})
    row, rows = len(batch.words), []  # each token's first, if the Doc has multiword tokens
    batch.add_blanks(len(doc) + sum([len(words) - 1 for words in fused.values()]))
    columns = [batch.labels.get(attr) for attr in attrs]
    for i in range(len(doc)):
        if ranges or fused:
            rows.append(row)
        batch.words[row] = table.word_of_key(array[i, ORTH], strings)
        batch.marks[row] = array[i, SENT_START] & INSIDE
        for a in range(n_attrs):
            if array[i, FIRST_LABEL + a]:
                column = columns[a] = columns[a] or batch.own_column(attrs[a])
                column[row] = table.word_of_key(array[i, FIRST_LABEL + a], strings)
        if fused and i in fused:
            row = _unfuse(batch, row, fused[i], attrs)
        batch.spaces[row] = array[i, SPACY]
        row += 1
    rows.append(row)
    for token in sorted(fused | ranges) if ranges or fused else ():
        n_tokens, text = (1, doc[token].text) if token in fused else ranges[token]
        batch.add_multiword(rows[token], rows[token + n_tokens], text, token in fused)
    batch.end_input()


def _unfuse(batch: Batch, row: int, words: Any, attrs: tuple[str, ...]) -> int:
    """Put a token's words in its place, and return the last one's row. The first has its labels."""
    batch.words[row] = batch.table.word(words[0][0])
    for word in words[1:]:
        batch.spaces[row] = True
        row += 1
        batch.words[row], batch.marks[row] = batch.table.word(word[0]), INSIDE
        for attr in attrs:
            if value := word[multiword_marks.Word._fields.index(attr)]:
                batch.own_column(attr)[row] = batch.table.word(value)
    return row


def keys_of(batch: Batch, attrs: tuple[str, ...], vocab: Any) -> Any:
    """[rows, attrs]: the keys that a Doc of this vocab holds for some labels."""
    result = np.empty((len(batch.words), len(attrs)), np.uint64)
    keys = result.data
    with LOCK:
        batch.table.write_to(vocab.strings, vocab.in_memory_zone)
        for a in range(len(attrs)):
            values, is_lasting = batch.column(attrs[a]), attrs[a] == "morph"
            for row in range(len(values)):
                keys[row, a] = batch.table.key_of(values[row], is_lasting)
    return result


def write(docs: Sequence[Doc], batch: Batch, attrs: tuple[str, ...]) -> None:
    """Set some attributes of the Docs that a batch was read from."""
    columns, vocab = columns_of(*attrs), None
    for number, doc in enumerate(docs):
        if doc.vocab is not vocab:
            vocab, keys = doc.vocab, keys_of(batch, attrs, doc.vocab)
        if batch.fused and doc.user_data:
            rows = batch.token_rows(number)
            _write_fused(doc, batch, rows, attrs)
            doc.from_array(columns, keys.take(rows[:-1], axis=0))
        else:
            doc.from_array(columns, keys[batch.bounds[number] : batch.bounds[number + 1]])


def _write_fused(doc: Doc, batch: Batch, rows: list[int], attrs: tuple[str, ...]) -> None:
    for i in range(len(rows) - 1):
        if rows[i] in batch.fused:
            own = slice(rows[i], rows[i + 1])
            labels = {attr: [value.text for value in batch.column(attr)[own]] for attr in attrs}
            multiword_marks.label_fused(doc[i], labels)


def read_confidences(docs: Sequence[Doc], batch: Batch) -> list[float]:
    """[rows]. A tag that was set before the tagger ran is certain."""
    found = []
    for number, doc in enumerate(docs):
        for token, (start, stop) in zip(doc, pairwise(batch.token_rows(number)), strict=True):
            own = token._.get(CONFIDENCE)
            found.append(1.0 if own is None else own)
            if stop > start + 1:
                key = multiword_marks.key_for(_LATER_CONFIDENCES, token)
                found += doc.user_data.get(key, [1.0] * (stop - start - 1))
    return found


def write_confidences(docs: Sequence[Doc], batch: Batch, confidences: list[float]) -> None:
    for number, doc in enumerate(docs):
        for token, (start, stop) in zip(doc, pairwise(batch.token_rows(number)), strict=True):
            token._.set(CONFIDENCE, confidences[start])
            if later := confidences[start + 1 : stop]:
                doc.user_data[multiword_marks.key_for(_LATER_CONFIDENCES, token)] = later
