"""The plain form of a word: what is counted and looked up in place of its typography."""

import re
import unicodedata
from collections.abc import Sequence

FINAL = frozenset({".", "!", "?", "…", "。", "！", "？", "।", "؟"})  # these may end a sentence
DOTLESS_SHARE = 0.02  # of the words. Turkish has "ı" in over a third of them.
# The marks that a writer may leave out: those over Latin, Greek and Cyrillic letters, and the
# points of Hebrew and Arabic.
_ACCENT = re.compile("[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u0652\u0670]")
_BASE_LETTERS = str.maketrans({"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ı": "i"})


def without_typography(word: str) -> str:
    """Compose accents, drop invisible characters, and spell quotes and dashes in ASCII."""
    if word.isascii():
        return word
    return unicodedata.normalize("NFC", word.translate(_PLAIN)) or word


def fold(word: str) -> str:
    """What the forms of a word share: lower case, and one spelling of a double quote."""
    return '"' if word in ("``", "''") else word.lower()


def lower_case(word: str, dotless: bool) -> str:
    """With `dotless`, "I" is the capital of "ı", as in Turkish."""
    if word.islower():
        return word
    word = word.replace("I", "ı") if dotless else word
    return word.replace("İ", "i").lower()  # `lower` would keep its dot as an accent


def shared_letters(one: str, other: str) -> int:
    """How many letters two words have in common at their start."""
    n, most = 0, min(len(one), len(other))
    if one.startswith(other):
        return most
    while n < most and one[n] == other[n]:
        n += 1
    return n


def has_dotless_i(words: Sequence[str]) -> bool:
    """Whether a vocabulary is of a language in which "I" is the capital of "ı"."""
    return sum("ı" in word for word in words) >= DOTLESS_SHARE * len(words) > 0


is_accent, has_loose_accent = _ACCENT.match, _ACCENT.search  # as a character of its own


def has_accents(word: str) -> bool:
    return not word.isascii() and bool(_ACCENT.search(unicodedata.normalize("NFD", word)))


def without_accents(word: str) -> str:
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", word)))


def loose(word: str) -> str:
    """What the ways of typing a word share: no capitals, no accents and no ligatures."""
    if word.isascii():
        return word.lower()
    return without_accents(word.casefold().translate(_BASE_LETTERS))


class _PlainCharacters(dict[int, str]):
    """For `str.translate`."""

    def __missing__(self, code: int) -> str:
        self[code] = plain = _plain_character(chr(code))
        return plain


_PLAIN = _PlainCharacters()


def _plain_character(character: str) -> str:
    category, name = unicodedata.category(character), unicodedata.name(character, "")
    if category == "Cf":  # soft hyphens, joiners, direction marks
        return ""
    if category == "Zs":
        return " "
    if category == "Pd" or name == "MINUS SIGN":
        return "--" if "EM DASH" in name or name == "HORIZONTAL BAR" else "-"
    if "QUOTATION MARK" in name:
        return "'" if "SINGLE" in name else '"'
    if name.endswith(" APOSTROPHE") or name in ("PRIME", "ACUTE ACCENT"):
        return "'"
    if name.endswith("HORIZONTAL ELLIPSIS"):
        return "..."
    if name.startswith(("FULLWIDTH", "HALFWIDTH", "LATIN SMALL LIGATURE")):
        narrow = unicodedata.normalize("NFKC", character)
        return character if " " in narrow else narrow  # a wide macron's has a space
    return character
