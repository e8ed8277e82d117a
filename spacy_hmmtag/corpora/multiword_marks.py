"""How a Doc holds multiword tokens.

Where each word is a token of the Doc, the first has a *range*: the number of words, and the text
of the whole. A *fused* token, such as "du", is one token of the Doc with its first word's
annotation, and lists its words. Both are kept in `doc.user_data` as extensions' values are, so
that spaCy carries them through DocBin, `n_process`, `Span.as_doc` and `Doc.from_docs`.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from spacy.tokens import Doc, Token

_RANGE, _FUSED = "hmmtag_range", "hmmtag_words"
_MARKS = ("._.", _RANGE), ("._.", _FUSED)


class Word(NamedTuple):
    text: str
    tag: str = ""
    pos: str = ""
    morph: str = ""
    lemma: str = ""


FIELD_OF = {attr: i for i, attr in enumerate(Word._fields)}


def key_for(name: str, token: Token) -> Any:
    """Where in `doc.user_data` spaCy would keep a token's extension of this name."""
    return "._.", name, token.idx, None


def mark_range(token: Token, n_words: int, text: str) -> None:
    """Record that this token is the first of `n_words` that are written as `text`."""
    token.doc.user_data[key_for(_RANGE, token)] = n_words, text, token.text


def mark_fused(token: Token, words: Iterable[Sequence[str]]) -> None:
    """Record the words that are fused in this token, each with the fields of a `Word`."""
    token.doc.user_data[key_for(_FUSED, token)] = [tuple(word) for word in words], token.text


def label_fused(token: Token, fields: list[int], values: list[list[str]]) -> None:
    """Set some fields of each word that is fused in this token. `values` is [fields, words]."""
    user_data, key = token.doc.user_data, key_for(_FUSED, token)
    old_words, text = user_data[key]
    words = []
    for i in range(len(old_words)):
        word = list(old_words[i])
        for j in range(len(fields)):
            word[fields[j]] = values[j][i]
        words.append(tuple(word))
    user_data[key] = words, text


def marks_in(
    doc: Doc, starts: list[int]
) -> tuple[dict[int, tuple[int, str]], dict[int, list[Sequence[str]]]]:
    """The ranges and the fused tokens, each by its place. `starts` has each token's `idx`.

    A range has its number of words and its text, and a fused token the fields of each `Word`. Of
    its first word, only the text is current. A mark is stored with its token's text, and lapses if
    that token is merged or split.
    """
    ranges: dict[int, tuple[int, str]] = {}
    fused: dict[int, list[Sequence[str]]] = {}
    for key, mark in doc.user_data.items():
        if type(key) is not tuple or key[:2] not in _MARKS:
            continue
        i = bisect_left(starts, key[2])
        if i == len(starts) or starts[i] != key[2] or doc[i].text != mark[-1]:
            continue
        if key[1] == _FUSED:
            fused[i] = mark[0]
        elif i + mark[0] <= len(starts):
            ranges[i] = mark[0], mark[1]
    return ranges, fused


def words_of(token: Token) -> list[Word]:
    """The value of `token._.ud_words`: the token itself, or the words that are fused in it."""
    own = Word(token.text, token.tag_, token.pos_, str(token.morph), token.lemma_)
    words, text = token.doc.user_data.get(key_for(_FUSED, token), ((), None))
    if text != token.text:
        return [own]
    first, *rest = (Word(*word) for word in words)
    rest = [word._replace(morph="") if word.morph == "_" else word for word in rest]
    return [own._replace(text=first.text), *rest]


Token.set_extension("ud_words", getter=words_of, force=True)
