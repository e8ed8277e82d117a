"""Atoms: the pieces of text between which a token may end.

An atom is a run of letters, a run of digits, one mark, one character of a script that is written
without spaces, or a whole URL or e-mail address. Combining marks stay with what they follow.
"""

import re
import unicodedata
from typing import Any

from ....store.int_list import IntList
from ....typography import without_typography
from ...addresses import ADDRESS, may_have_address
from ...word_table import ENDS_SENTENCE, HAS_SMALL_LETTER, IS_UPPER, WordTable

_UNSPACED_SCRIPTS = ("CJK", "HIRAGANA", "KATAKANA", "THAI", "LAO", "KHMER", "MYANMAR", "TIBETAN")
_ZERO_WIDTH_JOINER = "\u200d"
SHORTEST_WORD = 3  # letters. A stop after fewer is often an abbreviation's.
LONG = 5  # characters. Only in shorter atoms does the length hint at an abbreviation.


class _Classes(dict[int, str]):
    """For `str.translate`: from a character to one that stands for its class.

    "a" is a letter, "c" a letter of a script without spaces, "0" a digit, "m" a combining mark,
    "j" the zero-width joiner, "f" half of a flag, "e" any other emoji, " " whitespace, and "."
    anything else. So "It's 42" becomes "aa.a 00".
    """

    def __missing__(self, code: int) -> str:
        character = chr(code)
        category, name = unicodedata.category(character), unicodedata.name(character, "")
        if character.isspace():
            found = " "
        elif character == _ZERO_WIDTH_JOINER:
            found = "j"
        elif category[0] == "M" or category == "Cf" or name.startswith("EMOJI MODIFIER"):
            found = "m"
        elif category[0] == "L":
            found = "c" if name.startswith(_UNSPACED_SCRIPTS) else "a"
        elif name.startswith("REGIONAL INDICATOR"):  # half of a flag
            found = "f"
        elif category in ("So", "Cn") and (0x2600 <= code <= 0x2BFF or 0x1F000 <= code <= 0x1FAFF):
            found = "e"
        else:
            found = "0" if category == "Nd" else "."
        self[code] = found
        return found


_CLASSES = _Classes()
_LATIN_1_CLASSES = bytes(range(256)).decode("latin-1").translate(_CLASSES).encode()
_SPACE_AND_ATOM = re.compile(r" *[mj]*(?:a[amj]*|0[0mj]*|@+|ff|[^ ](?:j[.e]|[mj])*)")


def _classes(text: str) -> str:
    """Bytes are translated many times faster than a string is."""
    narrow = text.encode("latin-1", "ignore")
    is_narrow = len(narrow) == len(text)
    return narrow.translate(_LATIN_1_CLASSES).decode() if is_narrow else text.translate(_CLASSES)


def classes_of(text: str, addresses: list[tuple[int, int]]) -> str:
    """The class of each character, with "@" over the spans of the text's addresses."""
    classes, parts, done = _classes(text), [], 0
    for start, end in addresses:
        parts += [classes[done:start], "@" * (end - start)]
        done = end
    return "".join(parts) + classes[done:]


def is_emoji(word: str) -> bool:
    """Whether it is one, or a run of them."""
    if word.isascii() or word[0].isalpha():
        return False
    classes = _classes(word)
    # A selector makes an emoji of an older symbol, and the clocks lie among the technical signs.
    is_clock = word[0] in "⌚⌛" or "⏩" <= word[0] <= "⏺"
    return (classes[0] in "ef" or "\ufe0f" in word or is_clock) and "a" not in classes


def atom_spans(classes: str) -> list[tuple[int, int]]:
    """The start and the end of each atom of a text, given what `classes_of` gives."""
    spans, end = [], 0
    for run in _SPACE_AND_ATOM.findall(classes.rstrip(" ")):
        start, end = end, end + len(run)
        while classes[start] == " ":
            start += 1
        spans.append((start, end))
    return spans


def add_missing_spaces(table: WordTable, words: IntList, spaces: bytearray, count: Any) -> None:
    """Put in the space that a hurried writer left out after a comma, or before a new sentence.

    `count` says how often the corpus had a word.
    """
    for i in range(1, len(words) - 1):
        if spaces[i] or spaces[i - 1]:
            continue
        before, mark, after = words.part(i - 1, i + 2).pick(table.plains)
        if not (table.traits[words.get(i)] & ENDS_SENTENCE or mark == ","):
            continue
        if not (before[0].isalpha() and after[0].isalpha() and len(before) >= SHORTEST_WORD):
            continue
        # A title such as "Dott", or a piece of a longer abbreviation.
        is_short = len(before) < LONG and before[0].isupper()
        is_caseless = not table.traits[words.get(i - 1)] & (IS_UPPER | HAS_SMALL_LETTER)
        beside = [at for at in (i - 2, i + 2) if 0 <= at < len(words) - 1]
        has_more_stops = "." in [table.plains[words.get(at)] for at in beside if not spaces[at]]
        is_clipped = before.isupper() or (is_short and not count(before))
        is_clipped = is_clipped or (is_caseless and has_more_stops)
        is_start = not after[0].islower() and not (after.isupper() and len(after) > 1)
        spaces[i] = mark != "." or (is_start and not is_clipped)


def kinds_of(word: str) -> tuple[str, str]:
    """A word's coarse class, and a finer kind: the mark itself, or a shape such as "Xx"."""
    classes = _classes(word)
    if len(word) > 4 and may_have_address(word) and ADDRESS.match(word):
        return "a", "address"
    if "a" in classes:
        case = "x" if not word[0].isupper() else "XX" if word.isupper() else "Xx"
        return "a", f"{case}{'1' * (len(word) == 1)}{'.' * (word[-1] == '.')}"
    if "0" in classes:
        return "0", f"0{min(len(word), 5)}" if word.isdigit() else "0."
    if "c" in classes:
        script = unicodedata.name(word[0], "")[:4]
        return "c", "c0" if word.isnumeric() else script
    return unicodedata.category(word[0])[0], word[:3]


def atom_traits(text: str, space: str) -> tuple[str, ...]:
    """An atom's space, class, kind, length and text. Each also says if a space follows."""
    text = without_typography(text)
    (coarse, kind), length = kinds_of(text), str(min(len(text), LONG))
    return space, coarse + space, kind + space, length + space, text.lower() + space
