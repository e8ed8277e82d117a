"""Brown sentences with the Penn Treebank's tokens and tags. Only the gold annotation is read."""

import re
from functools import lru_cache

from ..sentence import Sentence
from .brown_tags import parts_of, penn_tag

Tagged = tuple[tuple[str, str], ...]  # (word, Penn tag); "" leaves a token unscored

DOUBLED = frozenset(";?!:")  # the public Brown writes these twice at a sentence's end

_CLITIC = re.compile(r"(.+?)(n't|'s|'re|'m|'ve|'ll|'d|')", re.IGNORECASE)
_FUSED = re.compile(r"(can|gon|wan|got|lem|gim)(not|na|ta|me)", re.IGNORECASE)
_AMOUNT = re.compile(r"[\d.,/-]*\d")


def brown_to_penn(sentence: Sentence) -> Sentence:
    """Split contractions, possessives, `$` and `%`, and give each token its Penn tag.

    A token that has no Penn equivalent, such as "whaddya", stays in the text with the tag "".
    """
    source = list(zip(sentence.words, sentence.tags or (), strict=True))
    if len(source) > 1 and source[-1][0] == source[-2][0] and source[-1][0] in DOUBLED:
        source.pop()
    words, tags, spaces = [], [], []
    for i, (word, tag) in enumerate(source):
        next_tag = source[i + 1][1] if tag.startswith("AB") and i + 1 < len(source) else ""
        for piece, penn in convert_token(word, tag, next_tag):
            words.append(piece)
            tags.append(penn)
            spaces.append(False)
        spaces[-1] = True
    return Sentence(words, tags=tags, spaces=spaces)


@lru_cache(maxsize=2**16)
def convert_token(word: str, tag: str, next_tag: str = "") -> Tagged:
    """The Penn tokens in one Brown token."""
    if word.startswith("$") and len(word) > 1:
        return ("$", "$"), _amount(word[1:])
    if word.endswith("%") and len(word) > 1:
        return _amount(word[:-1]), ("%", "NN")
    head, *clitics = parts_of(tag)
    pieces = _split(word, len(clitics))
    if pieces is None:
        return ((word, ""),)
    stem, *endings = pieces
    return (
        (stem, penn_tag(stem, head, in_title="-TL" in tag, next_tag=next_tag)),
        *((ending, penn_tag(ending, part)) for ending, part in zip(endings, clitics, strict=True)),
    )


def _amount(word: str) -> tuple[str, str]:
    """Brown's tag was for the whole of "$25-a-plate", so only a plain number gets one."""
    return word, "CD" if _AMOUNT.fullmatch(word) else ""


def _split(word: str, clitics: int) -> list[str] | None:
    """Cut that many clitics off a word, or None if its spelling does not show them."""
    endings: list[str] = []
    for _ in range(clitics):
        match = _CLITIC.fullmatch(word) or _FUSED.fullmatch(word)
        if not match:
            return None
        word, ending = match.groups()
        endings.insert(0, ending)
    return [word, *endings]
