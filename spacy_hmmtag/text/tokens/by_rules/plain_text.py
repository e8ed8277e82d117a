"""A text without its typography, and the way back to the text itself."""

import re
import unicodedata
from collections.abc import Iterator

from ....typography import without_typography
from .affixes import Piece

# Characters beyond ASCII, with the letter before them, on which an accent may sit.
_UNUSUAL = re.compile(r"[!-~]?[^\x00-\x7f\s]+")


def plain_text(text: str) -> tuple[str, list[int]]:
    """The plain form of a text, and where each of its characters and its end are in `text`.

    "a…b" gives "a...b" and [0, 1, 1, 1, 2, 3].
    """
    origins: list[int] = []
    pieces, done = [], 0
    for match in _UNUSUAL.finditer(text):
        if without_typography(match[0]) == match[0]:
            continue
        pieces.append(text[done : match.start()])
        origins += range(done, match.start())
        done = match.start()
        for cluster in _clusters(match[0]):
            plain = without_typography(cluster)
            pieces.append(cluster if " " in plain else plain)  # a wide macron's has a space
            origins += [done] * len(pieces[-1])
            done += len(cluster)
    origins += range(done, len(text) + 1)
    return "".join(pieces) + text[done:], origins


def with_plain_forms(specials: dict[str, tuple[Piece, ...]]) -> dict[str, tuple[Piece, ...]]:
    """The special cases, and also the plain form of each that is written with typography."""
    added = {}
    for text, pieces in specials.items():
        if not (text.isascii() or text.isspace()):
            plain = tuple((plain_text(word)[0], norm) for word, norm in pieces)
            if all(word for word, _ in plain):
                added["".join(word for word, _ in plain)] = plain
    return added | specials


def _clusters(text: str) -> Iterator[str]:
    """Each character with the accents and invisible characters that follow it."""
    start = 0
    for i, character in enumerate(text[1:], 1):
        if unicodedata.category(character) not in ("Mn", "Mc", "Me", "Cf"):
            yield text[start:i]
            start = i
    yield text[start:]
