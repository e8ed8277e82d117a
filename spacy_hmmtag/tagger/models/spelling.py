"""What a word's lexical attributes say about it, whatever its language."""

import re
import unicodedata
import zlib
from collections.abc import Callable
from enum import IntEnum
from functools import lru_cache
from itertools import groupby
from string import ascii_letters, digits
from typing import NamedTuple

import numpy as np

from ...store.arrays import Ints

# spaCy has no shape for 100 characters or more, so a longer word is described by its ends.
END_CHARACTERS = 48
MAX_SKELETONS = 2**14
_SKELETON = bytes.maketrans(f"{ascii_letters}{digits}".encode(), b"x" * 26 + b"X" * 26 + b"0" * 10)
_LATER_IN_RUN = re.compile(b"(?<=xxxx)x+|(?<=XXXX)X+")
_DIGIT = re.compile(r"\d")
_SCIENTIFIC = re.compile(r"[-+]?\d+([.,]\d+)?[eE][-+]?\d{1,3}")
_NOT_LETTERS, _LONG_RUN = re.compile("[^Xx]+"), re.compile("x{5,}")


LOWER, CAPITAL, NO_CASE = range(3)  # a word's first character


def initial_of(word: str) -> int:
    character = word[:1]
    return LOWER if character.islower() else CAPITAL if character.istitle() else NO_CASE


class Kind(IntEnum):
    """The broad class of a word, by the characters that it is made of."""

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


_DIGITS, _DIGITS_AND_LETTERS = int(Kind.DIGITS), int(Kind.DIGITS_AND_LETTERS)  # an enum is slower


class Spelling:
    """What the guesser sees of a word besides its letters."""

    def __init__(self, kind: int, has_hyphen: bool, shapes: tuple[int, ...]) -> None:
        self.kind, self.has_hyphen, self.shapes = int(kind), has_hyphen, shapes
        # Hashes of the shape with its runs collapsed, and of the shape; then the same without case.
        self.short_shape, self.shape, self.short_caseless_shape, self.caseless_shape = shapes


class LexicalAttributes(NamedTuple):
    """The functions with which a language sets `token.shape_` and its kin."""

    shape: Callable[[str], str]
    like_num: Callable[[str], bool]
    like_url: Callable[[str], bool]
    like_email: Callable[[str], bool]
    has_usual_shapes: bool  # in which all ASCII letters of one case are alike, and all digits
    name: str | None  # what identifies them for the cache; None if one of them is a user's


class Speller:
    """Finds the `Spelling` of words, with one language's lexical attributes."""

    def __init__(self, attributes: LexicalAttributes) -> None:
        self._attributes = attributes
        self._by_skeleton: dict[bytes, Spelling] = {}  # as spaCy is slow to find a shape

    def spell(self, text: str) -> Spelling:
        is_long = len(text) > 2 * END_CHARACTERS
        word = text[:END_CHARACTERS] + text[-END_CHARACTERS:] if is_long else text
        is_alpha = word.isalpha()
        skeleton = _skeleton(word, is_alpha)
        spelling = self._by_skeleton.get(skeleton) or self._by_shape(word, skeleton)
        if is_alpha:
            return spelling
        attributes, kind = self._attributes, spelling.kind
        if "@" in word and attributes.like_email(word):
            kind = Kind.EMAIL
        elif ("." in word or ":" in word) and attributes.like_url(word):
            kind = Kind.URL
        elif kind == _DIGITS:
            kind = Kind.NUMBER if _DIGIT.search(word) and attributes.like_num(word) else kind
        elif kind == _DIGITS_AND_LETTERS and _SCIENTIFIC.fullmatch(text):
            kind = Kind.NUMBER
        if kind == spelling.kind:
            return spelling
        return Spelling(kind, spelling.has_hyphen, spelling.shapes)

    def _by_shape(self, word: str, skeleton: bytes) -> Spelling:
        spelling = _read_shape(self._attributes.shape(word))
        if self._attributes.has_usual_shapes and len(self._by_skeleton) < MAX_SKELETONS:
            self._by_skeleton[skeleton] = spelling
        return spelling

    def spell_all(self, texts: list[str]) -> Ints:
        """[texts, 6]: each one's kind, whether it has a hyphen, and its four shapes."""
        spellings = list(map(self.spell, texts))
        rows = {spelling: row for row, spelling in enumerate(set(spellings))}
        fields = [(each.kind, each.has_hyphen, *each.shapes) for each in rows]
        distinct = np.array(fields, np.int64).reshape(-1, 6)
        row_of_text = np.fromiter(map(rows.__getitem__, spellings), np.int64, len(texts))
        return distinct.take(row_of_text, axis=0)


def _skeleton(word: str, is_alpha: bool) -> bytes:
    """What the words of one usual shape share. That shows at most four letters of a run."""
    if is_alpha and word[1:].islower():
        return (b"Xxxxx" if word[0].isupper() else b"xxxx")[: len(word)]
    return _LATER_IN_RUN.sub(b"", word.encode().translate(_SKELETON))


@lru_cache(maxsize=2**13)
def _read_shape(shape: str) -> Spelling:
    """What one of spaCy's shapes, such as `Xxxxx-dd`, says by itself."""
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
    return Spelling(kind, bool(letters) and "-" in shape, tuple(hashes))


def _shape_character(character: str) -> str:
    """spaCy leaves combining marks and such numbers as ½ in a shape."""
    return {"M": "", "N": "d"}.get(unicodedata.category(character)[0], character)
