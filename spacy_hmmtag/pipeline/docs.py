"""From Docs to a batch, and back. Each Doc is read with one call, and written with one.

A token has one row, but a fused token such as "du" has a row for each of its words.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.attrs import IDS, IDX
from spacy.tokens import Doc, Token

from ..corpora import multiword_marks
from ..corpora.multiword_marks import FIELD_OF, label_fused, marks_in
from ..store.lock import LOCK
from ..text.batch import INSIDE, Batch

CONFIDENCE = "tag_confidence"
Token.set_extension(CONFIDENCE, default=None, force=True)
_LATER_CONFIDENCES = "hmmtag_confidences"  # of a fused token's words after the first
ORTH, SPACY, SENT_START, FIRST_LABEL = range(4)  # the columns that are read
_NO_MULTIWORDS: tuple[Any, Any] = {}, {}


@cache
def columns_of(*attrs: str) -> Any:
    """What to give `Doc.to_array` and `Doc.from_array`. Numbers are quickest."""
    return [int(IDS[name.upper()]) for name in attrs]


def make_docs(vocab: Any, batch: Batch) -> list[Doc]:
    """A Doc with the tokens of each input."""
    docs = []
    for number in range(len(batch.bounds) - 1):
        with LOCK:
            tokens, spaces = batch.tokens(number)
            batch.table.write_to(vocab.strings, vocab.in_memory_zone)
            keys: Any = [batch.table.key_of(token, False) for token in tokens]
        docs.append(Doc(vocab, keys, spaces))  # type: ignore[arg-type]
    rows_of: dict[int, list[int]] = {}
    for row, norm in batch.norms.items():
        _token_at(row, docs, batch, rows_of).norm_ = norm
    for start, end, text in batch.multiwords:
        first = _token_at(start, docs, batch, rows_of)
        if start in batch.fused:
            words = [(word.text, "", "", "", "") for word in batch.words[start:end]]
            multiword_marks.mark_fused(first, words)
        else:
            multiword_marks.mark_range(first, end - start, text)
    return docs


def _token_at(row: int, docs: list[Doc], batch: Batch, rows_of: dict[int, list[int]]) -> Token:
    """`rows_of` keeps the `token_rows` of each input."""
    number = batch.input_of(row)
    rows = rows_of[number] = rows_of.get(number) or batch.token_rows(number)
    return docs[number][bisect_left(rows, row)]


def read(docs: Iterable[Doc], attrs: tuple[str, ...] = ()) -> Batch:
    """The Docs' words, spaces, marks and multiword tokens, and those `attrs` that are set."""
    batch, columns = Batch(), columns_of("orth", "spacy", "sent_start", *attrs)
    with LOCK:
        for doc in docs:
            if doc.user_data:  # which is where multiword tokens are
                array = doc.to_array([*columns, IDX])
                _add(batch, doc, array.data, attrs, marks_in(doc, array[:, -1].tolist()))
            else:
                _add(batch, doc, doc.to_array(columns).data, attrs, _NO_MULTIWORDS)
    return batch


def _add(batch: Batch, doc: Doc, array: Any, attrs: tuple[str, ...], multiwords: Any) -> None:
    table, strings, (ranges, fused) = batch.table, doc.vocab.strings, multiwords
    row = len(batch.words)
    batch.add_blanks(len(array))
    for words in fused.values():
        batch.add_blanks(len(words) - 1)
    columns, rows = [batch.labels.get(attr) for attr in attrs], []  # each token's first row
    for i in range(len(array)):
        if ranges or fused:
            rows.append(row)
        batch.words[row] = table.word_of_key(array[i, ORTH], strings)
        batch.marks[row] = array[i, SENT_START] & INSIDE
        for a in range(len(attrs)):
            if array[i, FIRST_LABEL + a]:
                column = columns[a] = columns[a] or batch.own_column(attrs[a])
                column[row] = table.word_of_key(array[i, FIRST_LABEL + a], strings)
        if fused and i in fused:
            row = _unfuse(batch, row, fused[i], attrs)
        batch.spaces[row] = array[i, SPACY]
        row += 1
    rows.append(row)
    for i in sorted(fused | ranges) if ranges or fused else ():
        if i in fused:
            token = table.word_of_key(array[i, ORTH], strings)
            batch.add_multiword(rows[i], rows[i + 1], token.text, True)
        else:
            batch.add_multiword(rows[i], rows[i + ranges[i][0]], ranges[i][1], False)
    batch.end_input()


def _unfuse(batch: Batch, row: int, words: Any, attrs: tuple[str, ...]) -> int:
    """Put a token's words in its place, and return the last one's row. The first has its labels."""
    batch.words[row] = batch.table.word(words[0][0])
    for word in words[1:]:
        batch.spaces[row] = True
        row += 1
        batch.words[row], batch.marks[row] = batch.table.word(word[0]), INSIDE
        for attr in attrs:
            if value := word[FIELD_OF[attr]]:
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
    """Set some attributes of the Docs that a batch was read from, and any confidences."""
    columns, vocab = columns_of(*attrs), None
    if batch.confidences is not None:
        _write_confidences(docs, batch, batch.confidences)
    for number, doc in enumerate(docs):
        if doc.vocab is not vocab:
            vocab, keys = doc.vocab, keys_of(batch, attrs, doc.vocab)
        first, stop = batch.bounds[number], batch.bounds[number + 1]
        if stop - first == len(doc):
            doc.from_array(columns, keys[first:stop])
        else:
            rows = batch.token_rows(number)
            _write_fused(doc, batch, rows, attrs)
            doc.from_array(columns, keys.take(rows[:-1], axis=0))


def _write_fused(doc: Doc, batch: Batch, rows: list[int], attrs: tuple[str, ...]) -> None:
    fields, columns = [FIELD_OF[attr] for attr in attrs], [batch.column(attr) for attr in attrs]
    for i in range(len(rows) - 1):
        start, stop = rows[i], rows[i + 1]
        if stop > start + 1:
            values = [[value.text for value in column[start:stop]] for column in columns]
            label_fused(doc[i], fields, values)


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


def _write_confidences(docs: Sequence[Doc], batch: Batch, confidences: list[float]) -> None:
    for number, doc in enumerate(docs):
        for token, (start, stop) in zip(doc, pairwise(batch.token_rows(number)), strict=True):
            token._.set(CONFIDENCE, confidences[start])
            if later := confidences[start + 1 : stop]:
                doc.user_data[multiword_marks.key_for(_LATER_CONFIDENCES, token)] = later
