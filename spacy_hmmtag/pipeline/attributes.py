"""Describing words by the lexical attributes of a spaCy language."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import compress, repeat
from operator import not_
from string import ascii_letters, digits

import numpy as np
from spacy.attrs import LIKE_EMAIL, LIKE_NUM, LIKE_URL, SHAPE
from spacy.lang.lex_attrs import LEX_ATTRS, word_shape
from spacy.vocab import Vocab

from ..arrays import Bools
from ..models.statistics import Attributes

# spaCy has no shape for 100 characters or more, so a longer word is described by its ends.
END_CHARACTERS = 48
_DIGIT = re.compile(r"\d")
_SKELETON = bytes.maketrans(f"{ascii_letters}{digits}".encode(), b"x" * 26 + b"X" * 26 + b"0" * 10)


def describe(vocab: Vocab, words: Sequence[str]) -> Attributes:
    """Call the functions that set `token.shape_` and its kin, so that the vocab does not grow."""
    getters = {**LEX_ATTRS, **(getattr(vocab, "lex_attr_getters", None) or {})}
    n = END_CHARACTERS
    if max(map(len, words), default=0) > 2 * n:
        words = [word if len(word) <= 2 * n else word[:n] + word[-n:] for word in words]
    unusual = list(compress(enumerate(words), map(not_, map(str.isalpha, words))))

    def flag(attr: int, is_possible: Callable[[str], object]) -> Bools:
        result = np.zeros(len(words), bool)
        result[[i for i, word in unusual if is_possible(word) and getters[attr](word)]] = True
        return result

    if getters[SHAPE] is word_shape:
        skeletons = map(bytes.translate, map(str.encode, words), repeat(_SKELETON))
        shapes = list(map(_shape, skeletons))
    else:
        shapes = list(map(getters[SHAPE], words))
    like_num = flag(LIKE_NUM, _DIGIT.search)
    like_url = flag(LIKE_URL, lambda word: "." in word or ":" in word)
    return Attributes(shapes, like_num, like_url, flag(LIKE_EMAIL, lambda word: "@" in word))


@lru_cache(maxsize=2**13)
def _shape(skeleton: bytes) -> str:
    """spaCy's own function is slow, and gives all words with one skeleton the same shape."""
    return word_shape(skeleton.decode())
