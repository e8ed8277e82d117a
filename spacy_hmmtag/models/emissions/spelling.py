"""What a word's lexical attributes say about it, whatever its language."""

import re
import unicodedata
import zlib
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Ints
from ..statistics import Describe

_SCIENTIFIC = re.compile(r"[-+]?\d+([.,]\d+)?[eE][-+]?\d{1,3}")
_NOT_LETTERS, _LONG_RUN = re.compile("[^Xx]+"), re.compile("x{5,}")


class Kind(IntEnum):
    LOWER = 0
    CAPITALISED = 1
    CAPITALS = 2
    PUNCTUATION = 3
    SYMBOL = 4
    NUMBER = 5
    DIGITS = 6  # with punctuation, and yet no number: a date, a time, a telephone number
    DIGITS_AND_LETTERS = 7
    URL = 8
    EMAIL = 9
    CURRENCY = 10


class Spelling(NamedTuple):
    kinds: Ints  # [words]
    hyphens: Bools  # [words]
    shapes: Ints  # [words, 4]: hashes of the collapsed shape and the shape; the same without case


def spell(texts: Sequence[str], describe: Describe) -> Spelling:
    attributes = describe(texts)
    distinct = {shape: i for i, shape in enumerate(dict.fromkeys(attributes.shapes))}
    rows = np.fromiter(map(distinct.__getitem__, attributes.shapes), np.int64, len(texts))
    read = np.array([_read_shape(shape) for shape in distinct], np.int64).reshape(-1, 6)[rows]
    kinds = read[:, 0]
    kinds[attributes.like_num & (kinds == Kind.DIGITS)] = Kind.NUMBER
    mixed = np.flatnonzero(kinds == Kind.DIGITS_AND_LETTERS).tolist()
    kinds[[i for i in mixed if _SCIENTIFIC.fullmatch(texts[i])]] = Kind.NUMBER
    kinds[attributes.like_url] = Kind.URL
    kinds[attributes.like_email] = Kind.EMAIL
    return Spelling(kinds, read[:, 1].astype(bool), read[:, 2:])


@lru_cache(maxsize=2**13)
def _read_shape(shape: str) -> tuple[int, ...]:
    """The kind, the hyphen and the four hashes for one of spaCy's shapes, such as `Xxxxx-dd`."""
    is_emoji = "\ufe0f" in shape or "\u20e3" in shape  # these make an emoji of a letter or digit
    shape = shape if shape.isascii() else "".join(map(_shape_character, shape))
    letters = _NOT_LETTERS.sub("", shape)
    if is_emoji or not (letters or "d" in shape):
        # A backtick is a symbol to Unicode, and a quotation mark to treebanks.
        categories = {"Po" if c == "`" else unicodedata.category(c) for c in shape}
        is_punctuation = all(category[0] == "P" for category in categories) and not is_emoji
        kind = Kind.PUNCTUATION if is_punctuation else Kind.SYMBOL
        kind = Kind.CURRENCY if categories == {"Sc"} else kind
    elif "d" in shape:
        kind = Kind.DIGITS_AND_LETTERS if letters else Kind.DIGITS
    elif letters[0] == "x":
        kind = Kind.LOWER
    else:
        kind = Kind.CAPITALISED if "x" in letters or len(letters) == 1 else Kind.CAPITALS
    caseless = _LONG_RUN.sub("xxxx", shape.replace("X", "x"))
    forms = [form for s in (shape, caseless) for form in ("".join([c for c, _ in groupby(s)]), s)]
    hashes = [zlib.crc32(form.encode("utf-8", "replace")) + 1 for form in forms]
    return kind, bool(letters) and "-" in shape, *hashes


def _shape_character(character: str) -> str:
    """spaCy leaves combining marks and such numbers as ½ in a shape."""
    return {"M": "", "N": "d"}.get(unicodedata.category(character)[0], character)
