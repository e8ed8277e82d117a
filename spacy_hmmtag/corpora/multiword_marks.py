"""How a Doc holds multiword tokens.

Where each word is a token of the Doc, the first has a *range*: the number of words, and the text
of the whole. A *fused* token, such as "du", is one token of the Doc with its first word's
annotation, and lists its words. Both are kept in `doc.user_data` as extensions' values are, so
that spaCy carries them through DocBin, `n_process`, `Span.as_doc` and `Doc.from_docs`.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from spacy.attrs import IDX
from spacy.tokens import Doc, Token

_RANGE, _FUSED = "hmmtag_range", "hmmtag_words"
_MARKS = ("._.", _RANGE), ("._.", _FUSED)


class Word(NamedTuple):
    text: str
    tag: str = ""
    pos: str = ""
    morph: str = ""
    lemma: str = ""


def key_for(name: str, token: Token) -> Any:
    """Where in `doc.user_data` spaCy would keep a token's extension of this name."""
    return "._.", name, token.idx, None


def mark_range(token: Token, n_words: int, text: str) -> None:
    """Record that this token is the first of `n_words` that are written as `text`."""
    token.doc.user_data[key_for(_RANGE, token)] = n_words, text, token.text


def mark_fused(token: Token, words: Iterable[Sequence[str]]) -> None:
    """Record the words that are fused in this token, each with the fields of a `Word`."""
    token.doc.user_data[key_for(_FUSED, token)] = [*map(tuple, words)], token.text


def label_fused(token: Token, labels: dict[str, list[str]]) -> None:
    """Set some attributes of each word that is fused in this token."""
    words = [list(word) for word in token.doc.user_data[key_for(_FUSED, token)][0]]
    for attr, values in labels.items():
        for word, value in zip(words, values, strict=True):
            word[Word._fields.index(attr)] = value
    mark_fused(token, words)


def marks_in(doc: Doc) -> tuple[dict[int, tuple[int, str]], dict[int, list[Sequence[str]]]]:
    """The ranges and the fused tokens, each by its place in the Doc.

    A range has its number of words and its text, and a fused token the fields of each `Word`. Of
    its first word, only the text is current. A mark is stored with its token's text, and lapses if
    that token is merged or split.
    """
    ranges, fused = {}, {}
    marks = [
        item for item in doc.user_data.items() if type(item[0]) is tuple and item[0][:2] in _MARKS
    ]
    starts = doc.to_array(IDX).tolist() if marks else []
    for key, mark in marks:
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
