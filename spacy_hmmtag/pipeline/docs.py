"""Reading Docs into flat arrays, and writing labels back."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from spacy.attrs import IDS
from spacy.tokens import Doc, Token

from ..corpora.multiword_marks import Word, fused_in, key_for, mark_fused, ranges_in, relabelled
from ..store.arrays import Floats, Ints, group
from ..store.counts import Label
from ..store.counts.counting import Tokens
from ..tagger.estimated_model import Batch
from ..text.surface import Multiword

CONFIDENCE = "tag_confidence"
Token.set_extension(CONFIDENCE, default=None, force=True)
_LATER_CONFIDENCES = "hmmtag_confidences"  # of a fused token's words after the first
_NO_START = 2**64 - 1  # SENT_START's -1


@cache
def columns_of(*attrs: str) -> Any:
    """What to give `Doc.to_array` and `Doc.from_array`. Numbers are quickest."""
    return [int(IDS[name.upper()]) for name in attrs]


class StringKeys:
    """The keys that Docs hold for the strings in a list, which may grow.

    A string must be in a Doc's vocab. It is added only once, unless a memory zone may drop it.
    """

    def __init__(self, strings: list[str]) -> None:
        self.strings = strings
        self._added: tuple[set[Any], Ints] = set(), np.zeros(0, np.uint64)  # 0 until it is added

    def __call__(self, numbers: Ints, vocabs: set[Any]) -> Ints:
        last_vocabs, added = self._added
        if vocabs != last_vocabs or len(added) < len(self.strings):
            kept = added if vocabs == last_vocabs else added[:0]
            added = np.append(kept, np.zeros(2 * len(self.strings) - len(kept), np.uint64))
            self._added = vocabs, added
        keys = added.take(numbers)
        if np.count_nonzero(keys) == keys.size:
            return keys
        is_new, may_be_dropped = keys == 0, False
        new = numbers[is_new]
        strings = list(map(self.strings.__getitem__, new.tolist()))
        for vocab in vocabs:
            keys[is_new] = new_keys = np.fromiter(map(vocab.strings.add, strings), np.uint64)
            may_be_dropped |= vocab.in_memory_zone
        if not may_be_dropped:
            added[new] = new_keys
        return keys


class DocArrays:
    """Some Docs' words, sentence starts and `attrs`, read with one call a Doc.

    A token has one row, but a fused token such as "du" has a row for each of its words.
    """

    def __init__(self, docs: Sequence[Doc], attrs: tuple[str, ...]) -> None:
        self.docs, self.bounds = docs, [0]
        self.vocabs: set[Any] = set()
        self._fused: dict[int, dict[int, list[Word]]] = {}  # by the Doc's number, where it has any
        names = columns_of("sent_start", "orth", *attrs)
        arrays: list[Any] = []
        for doc in docs:
            array: Any = doc.to_array(names)
            if doc.user_data and (fused := fused_in(doc)):
                self._fused[len(arrays)], array = fused, _with_words(doc, array, attrs, fused)
            if len(array):
                array[0, 0] = 1
            arrays.append(array)
            self.bounds.append(self.bounds[-1] + len(array))
            self.vocabs.add(doc.vocab)
        if len(arrays) != 1:
            array = np.ndarray((self.bounds[-1], len(names)), np.uint64, b"".join(arrays))
        self.array: Ints = array
        self.keys, self.values = array[:, 1], array[:, 2:]  # [tokens], [tokens, attrs]
        self.marks: Ints = array[:, 0].astype(np.int8)

    def token_rows(self, number: int = 0) -> list[int]:
        """[tokens + 1]: where each token of one Doc starts among that Doc's rows."""
        return [0, *accumulate(_n_words(len(self.docs[number]), self._fused.get(number, {})))]

    def multiwords(self) -> list[Multiword]:
        """All multiword tokens, as ranges of rows."""
        found = []
        for number, doc in enumerate(self.docs):
            if doc.user_data:
                rows = [self.bounds[number] + row for row in self.token_rows(number)]
                tokens = ranges_in(doc) | {i: (1, doc[i].text) for i in self._fused.get(number, ())}
                found += [Multiword(rows[i], rows[i + n], text) for i, (n, text) in tokens.items()]
        return sorted(found)

    @property
    def spell(self) -> Callable[[int], str]:
        """From a key to its string."""
        if len(self.vocabs) == 1:
            return self.docs[0].vocab.strings.__getitem__
        stores: list[Any] = [vocab.strings for vocab in self.vocabs]
        return lambda key: next((store for store in stores if key in store), stores[0])[key]

    def batch(self, steer: bool) -> Batch:
        """With `steer`, the values that tokens already have are presets."""
        presets: dict[int, Label] = {}
        if steer and self.values.any():
            tokens = np.flatnonzero(self.values.any(axis=1))
            labels, ids = self._labels(self.values[tokens])
            presets = dict(zip(tokens.tolist(), map(labels.__getitem__, ids.tolist()), strict=True))
        return Batch(self.keys, self.marks, presets, self.spell)

    def tokens(self) -> Tokens:
        """The Docs as a corpus to count."""
        keys, word_ids = np.unique(self.keys, return_inverse=True)
        labels, label_ids = self._labels(self.values)
        words = list(map(self.spell, keys.tolist()))
        return Tokens(words, labels, word_ids, label_ids, self.marks == 1, self.multiwords())

    def _labels(self, values: Ints) -> tuple[list[Label], Ints]:
        examples, ids = group(*(np.unique(column, return_inverse=True)[1] for column in values.T))
        return [tuple(map(self.spell, label)) for label in values[examples].tolist()], ids

    def split(self, array: Any) -> list[Any]:
        return [array[start:stop] for start, stop in pairwise(self.bounds)]

    def confidences(self) -> list[float]:
        """[rows]. A tag that was set before the tagger ran is certain."""
        found = []
        for number, doc in enumerate(self.docs):
            fused = self._fused.get(number, {})
            for token in doc:
                own = token._.get(CONFIDENCE)
                found.append(1.0 if own is None else own)
                if token.i in fused:
                    certain = [1.0] * (len(fused[token.i]) - 1)
                    found += doc.user_data.get(key_for(_LATER_CONFIDENCES, token), certain)
        return found

    def set_confidences(self, confidences: Floats) -> None:
        for number, (doc, own) in enumerate(zip(self.docs, self.split(confidences), strict=True)):
            values, rows = own.tolist(), self.token_rows(number)
            for token, (start, stop) in zip(doc, pairwise(rows), strict=True):
                token._.set(CONFIDENCE, values[start])
                if later := values[start + 1 : stop]:
                    doc.user_data[key_for(_LATER_CONFIDENCES, token)] = later

    def write(self, attrs: tuple[str, ...], keys: Any) -> None:
        """`keys` is [rows, attrs]."""
        names = columns_of(*attrs)
        for number, doc in enumerate(self.docs):
            own = keys[self.bounds[number] : self.bounds[number + 1]]
            if number in self._fused:
                rows, spell = self.token_rows(number), doc.vocab.strings.__getitem__
                for i, words in self._fused[number].items():
                    values = own[rows[i] : rows[i + 1]].tolist()
                    mark_fused(doc[i], relabelled(words, attrs, (map(spell, v) for v in values)))
                own = own.take(rows[:-1], axis=0)
            doc.from_array(names, own)


def _n_words(n_tokens: int, fused: dict[int, list[Word]]) -> list[int]:
    sizes = [1] * n_tokens
    for i, words in fused.items():
        sizes[i] = len(words)
    return sizes


def _with_words(doc: Doc, array: Ints, attrs: tuple[str, ...], fused: dict[int, list[Word]]) -> Any:
    """From a row for each token to a row for each word. A first word has its token's values."""
    array, key_of = array.repeat(_n_words(len(doc), fused), axis=0), doc.vocab.strings.add
    n_added = 0  # rows, before this token
    for i, (first, *later) in fused.items():
        array[i + n_added, 1] = key_of(first.text)
        for row, word in enumerate(later, i + n_added + 1):
            array[row, 0], array[row, 1] = _NO_START, key_of(word.text)
            for column, attr in enumerate(attrs, 2):
                if attr == "spacy":  # the last word has the token's space
                    array[row - 1, column] = True
                else:
                    array[row, column] = key_of(getattr(word, attr))
        n_added += len(later)
    return array
