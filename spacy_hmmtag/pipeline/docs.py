"""Reading Docs into flat arrays, and writing labels back."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from spacy.attrs import IDS
from spacy.tokens import Doc, Token

from ..arrays import Floats, Ints, group
from ..counts import Label
from ..counts.tables import Tokens
from ..tagging.built_model import Batch

CONFIDENCE = "tag_confidence"
Token.set_extension(CONFIDENCE, default=None, force=True)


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
        if np.count_nonzero(keys) < keys.size:
            is_new = keys == 0
            new = numbers[is_new].tolist()
            for vocab in vocabs:
                key_of = {number: vocab.strings.add(self.strings[number]) for number in set(new)}
            keys[is_new] = np.fromiter(map(key_of.__getitem__, new), np.uint64, len(new))
            if not any(vocab.in_memory_zone for vocab in vocabs):
                added[numbers] = keys
        return keys


class DocArrays:
    """Some Docs' words, sentence starts and `attrs`, read with one call a Doc."""

    def __init__(self, docs: Sequence[Doc], attrs: tuple[str, ...]) -> None:
        self.docs, self.vocabs = docs, {doc.vocab for doc in docs}
        names = columns_of("sent_start", "orth", *attrs)
        arrays: list[Any] = [doc.to_array(names) for doc in docs]
        self.bounds = list(accumulate(map(len, arrays), initial=0))
        if len(arrays) != 1:
            arrays = [np.ndarray((self.bounds[-1], len(names)), np.uint64, b"".join(arrays))]
        self.array: Ints = arrays[0]
        self.keys, self.values = self.array[:, 1], self.array[:, 2:]  # [tokens], [tokens, attrs]
        self.marks = self.array[:, 0].astype(np.int8)
        for start, stop in pairwise(self.bounds):
            if start < stop:
                self.marks[start] = 1

    @property
    def spell(self) -> Callable[[int], str]:
        """From a key to its string."""
        stores: list[Any] = [vocab.strings for vocab in self.vocabs]
        if len(stores) == 1:
            return stores[0].__getitem__
        return lambda key: next((store for store in stores if key in store), stores[0])[key]

    def batch(self, steer: bool) -> Batch:
        """With `steer`, the values that tokens already have are presets."""
        presets: dict[int, Label] = {}
        if steer and self.values.any():
            tokens = np.flatnonzero(self.values.any(axis=1))
            labels, ids = self._labels(self.values[tokens])
            presets = dict(zip(tokens.tolist(), map(labels.__getitem__, ids.tolist()), strict=True))
        return Batch(self.keys.tolist(), self.marks, presets, self.spell)

    def tokens(self) -> Tokens:
        """The Docs as a corpus to count."""
        keys, word_ids = np.unique(self.keys, return_inverse=True)
        labels, label_ids = self._labels(self.values)
        return Tokens(
            list(map(self.spell, keys.tolist())), labels, word_ids, label_ids, self.marks == 1
        )

    def _labels(self, values: Ints) -> tuple[list[Label], Ints]:
        examples, ids = group(*(np.unique(column, return_inverse=True)[1] for column in values.T))
        return [tuple(map(self.spell, label)) for label in values[examples].tolist()], ids

    def split(self, array: Ints) -> list[Ints]:
        return [array[start:stop] for start, stop in pairwise(self.bounds)]

    def set_confidences(self, confidences: Floats) -> None:
        for doc, (start, stop) in zip(self.docs, pairwise(self.bounds), strict=True):
            for token, confidence in zip(doc, confidences[start:stop].tolist(), strict=True):
                token._.set(CONFIDENCE, confidence)

    def write(self, attrs: tuple[str, ...], keys: Any) -> None:
        """`keys` is [tokens, attrs]."""
        names = columns_of(*attrs)
        for doc, (start, stop) in zip(self.docs, pairwise(self.bounds), strict=True):
            doc.from_array(names, keys[start:stop])
