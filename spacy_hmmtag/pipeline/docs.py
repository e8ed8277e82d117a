"""From Docs to a batch and back, and from the keys of their strings to the word table.

A token has one row, but a fused token such as "du" has a row for each of its words.
"""

import sys
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from spacy.attrs import IDS, IDX
from spacy.tokens import Doc, MorphAnalysis, Token

from ..corpora import multiword_marks
from ..corpora.multiword_marks import FIELD_OF, label_fused, marks_in
from ..store.int_list import IntList
from ..store.lock import LOCK
from ..text.batch import INSIDE, Batch
from ..text.word_table import BLANK, Column, WordTable

SLOTS = 2**16
CONFIDENCE = "tag_confidence"
Token.set_extension(CONFIDENCE, default=None, force=True)
_LATER_CONFIDENCES = "hmmtag_confidences"  # of a fused token's words after the first
ORTH, SPACY, SENT_START, FIRST_LABEL = range(4)  # the columns that are read
_MORPH, _features_of = sys.intern("morph"), MorphAnalysis.from_id
_NO_MULTIWORDS: tuple[Any, Any] = {}, {}


class DocKeys:
    """For one word table. Its user holds the lock."""

    def __init__(self) -> None:
        self._keys = Column()  # by word
        self._by_key = IntList()  # the latest word for each value of a key's low bits
        self._by_key.pad(SLOTS)
        # The StringStore in use. Each change of store gets the next number.
        self._strings: Any = None
        self._store_number, self._is_transient = 0, False
        self._stored_in = IntList()  # by word: the store that has it, outside any memory zone
        self._features: dict[int, int] = {}  # the keys that this store's vocab has analysed

    def word_of(self, key: int, table: WordTable) -> int:
        """The word that a Doc holds as this key."""
        word = self._by_key.get(key & (SLOTS - 1))
        own_key = 0 if word == BLANK else self._keys.get(word)
        if own_key != key:
            word = table.number(self._strings[key])
            self._remember(word, key)
        return word

    def _remember(self, word: int, key: int) -> None:
        self._keys.set(word, key)
        self._by_key.set(key & (SLOTS - 1), word)

    def choose(self, vocab: Any) -> None:
        if vocab.strings is not self._strings:
            self._store_number += 1
            self._features.clear()
            self._strings = vocab.strings
        self._is_transient = vocab.in_memory_zone

    def key_of(self, word: int, table: WordTable) -> int:
        """The word is added to the StringStore if need be."""
        if self._stored_in.get_or_zero(word) != self._store_number:
            self._remember(word, self._strings.add(table.texts[word], self._is_transient))
            self._stored_in.set_padded(word, 0 if self._is_transient else self._store_number)
        return self._keys.get(word)

    def key_or_text(self, word: int, table: WordTable) -> int | str:
        """What makes a token soonest. spaCy would only turn a new word's key back into its text."""
        is_stored = self._stored_in.get_or_zero(word) == self._store_number
        return self._keys.get(word) if is_stored else table.texts[word]

    def features_key(self, word: int, table: WordTable, vocab: Any) -> int:
        """The same for features, which the vocab's morphology must also have.

        Their string outlives a memory zone, unless it came into that zone as a token.
        """
        key = self._features.get(word) if word != BLANK else 0
        if key is None:
            self._strings.add(table.texts[word], False)
            key = vocab.morphology.add(table.texts[word])
            if not self._is_transient:
                self._features[word] = key
        return key


def doc_keys(table: WordTable, vocab: Any) -> DocKeys:
    """Those of a table, ready for the Docs of one vocab."""
    keys = table.kept_for(DocKeys, DocKeys)
    keys.choose(vocab)
    return keys


@cache
def columns_of(*attrs: str) -> Any:
    """What to give `Doc.to_array`. Numbers are quickest."""
    return [int(IDS[name.upper()]) for name in attrs]


def make_docs(vocab: Any, batch: Batch) -> list[Doc]:
    """A Doc with the tokens of each input."""
    docs = []
    for number in range(len(batch.bounds) - 1):
        with LOCK:
            tokens, spaces = batch.tokens(number)
            keys = doc_keys(batch.table, vocab)
            orths: Any = [keys.key_or_text(tokens.get(i), batch.table) for i in range(len(tokens))]
        docs.append(Doc(vocab, orths, spaces))  # type: ignore[arg-type]
    rows_of: dict[int, list[int]] = {}
    for row, norm in batch.norms.items():
        _token_at(row, docs, batch, rows_of).norm_ = norm
    for start, end, text in batch.multiwords:
        first = _token_at(start, docs, batch, rows_of)
        if start in batch.fused:
            texts = batch.words.part(start, end).pick(batch.table.texts)
            multiword_marks.mark_fused(first, [(word, "", "", "", "") for word in texts])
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
    row, keys = len(batch.words), doc_keys(table, doc.vocab)
    batch.add_blanks(len(array))
    for words in fused.values():
        batch.add_blanks(len(words) - 1)
    columns, rows = [batch.labels.get(attr) for attr in attrs], []  # each token's first row
    for i in range(len(array)):
        if ranges or fused:
            rows.append(row)
        batch.words.set(row, keys.word_of(array[i, ORTH], table))
        batch.marks[row] = array[i, SENT_START] & INSIDE
        for a in range(len(attrs)):
            if array[i, FIRST_LABEL + a]:
                column = columns[a] = columns[a] or batch.own_column(attrs[a])
                column.set(row, keys.word_of(array[i, FIRST_LABEL + a], table))
        if fused and i in fused:
            row = _unfuse(batch, row, fused[i], attrs)
        batch.spaces[row] = array[i, SPACY]
        row += 1
    rows.append(row)
    for i in sorted(fused | ranges) if ranges or fused else ():
        if i in fused:
            batch.add_multiword(rows[i], rows[i + 1], strings[array[i, ORTH]], True)
        else:
            batch.add_multiword(rows[i], rows[i + ranges[i][0]], ranges[i][1], False)
    batch.end_input()


def _unfuse(batch: Batch, row: int, words: Any, attrs: tuple[str, ...]) -> int:
    """Put a token's words in its place, and return the last one's row. The first has its labels."""
    batch.words.set(row, batch.table.number(words[0][0]))
    for word in words[1:]:
        batch.spaces[row] = True
        row += 1
        batch.words.set(row, batch.table.number(word[0]))
        batch.marks[row] = INSIDE
        for attr in attrs:
            if value := word[FIELD_OF[attr]]:
                batch.own_column(attr).set(row, batch.table.number(value))
    return row


def keys_of(batch: Batch, attr: str, vocab: Any) -> list[int]:
    """What a Doc of this vocab holds for each row's value of an attribute."""
    with LOCK:
        keys, words = doc_keys(batch.table, vocab), batch.column(attr)
        if attr == "morph":
            return [keys.features_key(word, batch.table, vocab) for word in words]
        return [keys.key_of(word, batch.table) for word in words]


def write(docs: Sequence[Doc], batch: Batch, attrs: tuple[str, ...]) -> None:
    """Set some attributes of the Docs that a batch was read from, and any confidences."""
    if batch.confidences is not None:
        _write_confidences(docs, batch, batch.confidences)
    columns = {sys.intern(attr): batch.column(attr) for attr in attrs}  # which speeds `setattr`
    with LOCK:
        for number, doc in enumerate(docs):
            _write_doc(doc, batch, batch.bounds[number], columns)


def _write_doc(doc: Doc, batch: Batch, row: int, columns: dict[str, IntList]) -> None:
    """A token's own setters are quicker than `Doc.from_array`, which parses all features anew."""
    vocab, table = doc.vocab, batch.table
    keys = doc_keys(table, vocab)
    for token in doc:
        for attr, column in columns.items():
            if attr is _MORPH:
                token.morph = _features_of(vocab, keys.features_key(column.get(row), table, vocab))
            else:
                setattr(token, attr, keys.key_of(column.get(row), table))
        fused = batch.fused.get(row) if batch.fused else None
        if fused is not None:
            values = [each.part(row, fused.end).pick(table.texts) for each in columns.values()]
            label_fused(token, [FIELD_OF[attr] for attr in columns], values)
        row = row + 1 if fused is None else fused.end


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
