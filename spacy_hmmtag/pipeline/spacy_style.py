"""The components' `style = "spacy"`: their answers in the conventions of `en_core_web_sm`."""

import threading
from functools import cache
from pathlib import Path

import numpy as np
from spacy.vocab import Vocab

from ..errors import HMMTagError
from ..store.arrays import Ints
from ..store.memo import key_memo
from ..tagger.conventions import FOLLOWERS, Conventions, follower_of
from ..tagger.estimated_model import EstimatedModel
from .docs import DocArrays, StringKeys

STYLES = "ud", "spacy"
TABLE_FILE = Path(__file__).parent.parent / "data" / "en" / "spacy_style.json"
_ODD = 65_537  # spaCy's symbols have small keys, so a word's is spread out to make room


def checked_style(style: str) -> str:
    if style not in STYLES:
        raise HMMTagError(f'style is {style!r}. Make it "ud" or "spacy".')
    return style


@cache
def conventions() -> Conventions:
    return Conventions.read(TABLE_FILE)


def add_norms(vocab: Vocab) -> None:
    """So that "colour" has the norm "color"."""
    lookups = vocab.lookups
    if not lookups.has_table("lexeme_norm"):
        lookups.add_table("lexeme_norm", conventions().norms)
        vocab.lookups = lookups  # which makes the vocab use it


class Relabeller:
    """From a model's labels to a tag, POS and features in spaCy's conventions."""

    ATTRS = "tag", "pos", "morph"

    def __init__(self, estimated: EstimatedModel) -> None:
        self.estimated = estimated
        self._tags, self._pos = (estimated.values[attr].tolist() for attr in ("tag", "pos"))
        self._followers = np.array(list(map(follower_of, self._tags)))
        self._lock = threading.Lock()
        self._numbers: dict[tuple[str, ...], int] = {}  # of the converted labels
        self._number_of = key_memo()  # by a token's word, label and next label
        self._keys = StringKeys([])  # of the converted labels' values, three for each

    def __call__(self, arrays: DocArrays, labels: Ints) -> Ints:
        """[tokens, ATTRS]: the keys to write."""
        situations = len(FOLLOWERS) * labels  # each token's label, and what follows it
        situations[:-1] += self._followers.take(labels[1:]) * (arrays.marks[1:] != 1)
        keys = (arrays.keys.view(np.int64) * _ODD + situations).view(np.uint64)
        spell = arrays.spell

        def convert(token: int) -> int:
            return self._convert(spell(arrays.keys.item(token)), situations.item(token))

        with self._lock:
            numbers = self._number_of(keys, convert)
            cells = np.array(numbers, np.int64)[:, None] + _COLUMNS
            return self._keys(cells, arrays.vocabs)

    def _convert(self, word: str, situation: int) -> int:
        """Where the converted label's values start among the strings."""
        label, follower = divmod(situation, len(FOLLOWERS))
        tag, pos = self._tags[label], self._pos[label]
        values = tag, *conventions().pos_and_features(word, tag, pos, follower)
        if values not in self._numbers:
            self._numbers[values] = len(self._keys.strings)
            self._keys.strings.extend(values)
        return self._numbers[values]


_COLUMNS = np.arange(len(Relabeller.ATTRS))
