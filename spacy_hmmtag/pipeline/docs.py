"""Reading Docs into flat arrays, and writing labels back."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from spacy.attrs import IDS
from spacy.tokens import Doc, Token
from spacy.vocab import Vocab

from ..arrays import Floats, Ints, group
from ..counts import Label
from ..counts.tables import Tokens
from ..tagging.built_model import Batch
from ..tagging.word_cache import Keyed

CONFIDENCE = "tag_confidence"
Token.set_extension(CONFIDENCE, default=None, force=True)


@cache
def columns_of(attrs: tuple[str, ...]) -> Any:
    """What to ask `Doc.to_array` for: words, sentence starts and `attrs`. Numbers are quickest."""
    return [int(IDS[name.upper()]) for name in ("orth", "sent_start", *attrs)]


class DocArrays:
    """Some Docs' words, sentence starts and `attrs`, read with one call a Doc."""

    def __init__(self, docs: Sequence[Doc], attrs: tuple[str, ...]) -> None:
        self.docs = docs
        names = columns_of(attrs)
        arrays: list[Any] = [doc.to_array(names) for doc in docs]
        self.bounds = list(accumulate(map(len, arrays), initial=0))
        array: Ints = np.ndarray((self.bounds[-1], len(names)), np.uint64, bytearray().join(arrays))
        self.keys, self.values = array[:, 0], array[:, 2:]  # [tokens], and [tokens, attrs]
        self.marks = array[:, 1].view(np.int64)
        if len(array):  # the start of an empty Doc at the end wraps round to the first token
            self.marks.put(self.bounds, 1, mode="wrap")

    @property
    def vocabs(self) -> set[Vocab]:
        return {doc.vocab for doc in self.docs}

    def texts(self, keys: list[int]) -> list[str]:
        stores: list[Any] = [vocab.strings for vocab in self.vocabs]
        with suppress(KeyError):
            return list(map(stores[0].__getitem__, keys))
        return [next((s for s in stores if key in s), stores[0])[key] for key in keys]

    def batch(self, steer: bool) -> Batch:
        """With `steer`, the values that tokens already have are presets."""
        presets: dict[int, Label] = {}
        if steer and self.values.any():
            tokens = np.flatnonzero(self.values.any(axis=1))
            labels, ids = self._labels(self.values[tokens])
            presets = dict(zip(tokens.tolist(), map(labels.__getitem__, ids.tolist()), strict=True))
        return Batch(Keyed(self.keys, self.texts), self.marks, presets)

    def tokens(self) -> Tokens:
        """The Docs as a corpus to count."""
        keys, word_ids = np.unique(self.keys, return_inverse=True)
        labels, label_ids = self._labels(self.values)
        return Tokens(self.texts(keys.tolist()), labels, word_ids, label_ids, self.marks == 1)

    def _labels(self, values: Ints) -> tuple[list[Label], Ints]:
        examples, ids = group(*(np.unique(column, return_inverse=True)[1] for column in values.T))
        return list(zip(*map(self.texts, values[examples].T.tolist()), strict=True)), ids

    def split(self, array: Ints) -> list[Ints]:
        return [array[start:stop] for start, stop in pairwise(self.bounds)]

    def set_confidences(self, confidences: Floats) -> None:
        for doc, (start, stop) in zip(self.docs, pairwise(self.bounds), strict=True):
            for token, confidence in zip(doc, confidences[start:stop].tolist(), strict=True):
                token._.set(CONFIDENCE, confidence)

    def intern(self, strings: list[str]) -> Ints:
        """Their keys. Each call adds them: a Doc may have a new vocab, or be in a memory zone."""
        keys = [0] * len(strings)
        for vocab in self.vocabs:
            keys = list(map(vocab.strings.add, strings))
        return np.array(keys, np.uint64)

    def write(self, attrs: tuple[str, ...], keys: Any) -> None:
        """`keys` is [tokens, attrs]."""
        names = columns_of(attrs)[2:]
        for doc, (start, stop) in zip(self.docs, pairwise(self.bounds), strict=True):
            doc.from_array(names, keys[start:stop])
