"""How a Doc holds multiword tokens.

Where each word is a token of the Doc, the first has a *range*: the number of words, and the text
of the whole. A *fused* token, such as "du", is one token of the Doc with its first word's
annotation, and lists its words. Both are kept in `doc.user_data` as extensions' values are, so
that spaCy carries them through DocBin, `n_process`, `Span.as_doc` and `Doc.from_docs`.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from spacy.tokens import Doc, Token

_RANGE, _FUSED = "hmmtag_range", "hmmtag_words"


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


def relabelled(
    words: list[Word], attrs: Sequence[str], labels: Iterable[Iterable[str]]
) -> Iterator[list[str]]:
    """Each word's fields, with its label's values for some attributes."""
    places = list(map(Word._fields.index, attrs))
    for word, label in zip(words, labels, strict=True):
        fields = list(word)
        for place, value in zip(places, label, strict=True):
            fields[place] = value
        yield fields


def ranges_in(doc: Doc) -> dict[int, tuple[int, str]]:
    """By the first word's place in the Doc, the number of words and their token's text."""
    return {i: (n, text) for i, (n, text) in _marks(doc, _RANGE) if i + n <= len(doc)}


def fused_in(doc: Doc) -> dict[int, list[Word]]:
    """By its place in the Doc, each fused token's words. Only the first one's text is current."""
    return {i: [Word(*word) for word in words] for i, (words,) in _marks(doc, _FUSED)}


def _marks(doc: Doc, name: str) -> Iterator[tuple[int, Any]]:
    """Each marked token's place and its mark, in order.

    A mark is stored with its token's text, and lapses if that token is merged or split.
    """
    keys: list[Any] = [
        key for key in doc.user_data if isinstance(key, tuple) and key[:2] == ("._.", name)
    ]
    for key in sorted(keys):
        *mark, text = doc.user_data[key]
        span = doc.char_span(key[2], key[2] + len(text))
        if span is not None and len(span) == 1:
            yield span.start, mark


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
