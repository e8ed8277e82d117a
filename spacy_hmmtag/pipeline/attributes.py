"""Describing words by the lexical attributes of a spaCy language."""

from collections.abc import Callable, Sequence
from string import ascii_letters, digits

import numpy as np
from spacy.attrs import LIKE_EMAIL, LIKE_NUM, LIKE_URL, SHAPE
from spacy.lang.lex_attrs import LEX_ATTRS, word_shape
from spacy.vocab import Vocab

from ..arrays import Bools
from ..models.statistics import Attributes

# spaCy has no shape for 100 characters or more, so a longer word is described by its ends.
END_CHARACTERS = 48
_SKELETON = bytes.maketrans(f"{ascii_letters}{digits}".encode(), b"x" * 26 + b"X" * 26 + b"0" * 10)


def describe(vocab: Vocab, words: Sequence[str]) -> Attributes:
    """Call the functions that set `token.shape_` and its kin, so that the vocab does not grow."""
    getters = {**LEX_ATTRS, **(getattr(vocab, "lex_attr_getters", None) or {})}
    n = END_CHARACTERS
    words = [word if len(word) <= 2 * n else word[:n] + word[-n:] for word in words]
    unusual = [i for i, word in enumerate(words) if not word.isalpha()]

    def flag(attr: int) -> Bools:
        result = np.zeros(len(words), bool)
        result[unusual] = [bool(getters[attr](words[i])) for i in unusual]
        return result

    return Attributes(_shapes(getters[SHAPE], words), flag(LIKE_NUM), flag(LIKE_URL), flag(LIKE_EMAIL))


def _shapes(shape: Callable[[str], str], words: Sequence[str]) -> list[str]:
    if shape is not word_shape:
        return list(map(shape, words))
    # spaCy's own function is slow, and gives all words with one skeleton the same shape.
    skeletons = [word.encode().translate(_SKELETON) for word in words]
    shapes = {skeleton: shape(skeleton.decode()) for skeleton in set(skeletons)}
    return list(map(shapes.__getitem__, skeletons))
