"""The noun chunks that a sentence's tree shows."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from spacy.tokens import Doc, Token
from spacy.util import filter_spans, get_lang_class
from spacy.vocab import Vocab

from .sentence import Sentence

NOT_UD = "de", "en", "fa"  # spaCy's chunks for these need the labels of other treebanks
MODIFIERS = "amod", "clf", "compound", "det", "fixed", "flat", "nummod", "nmod:poss"


def general_chunks(doc: Doc) -> Iterator[tuple[int, int, str]]:
    """A noun, a name or a pronoun, with those of its modifiers' phrases that adjoin it."""
    for head in doc:
        if head.pos_ in ("NOUN", "PROPN", "PRON"):
            own = {word.i for each in head.children if _modifies(each) for word in each.subtree}
            start, end = head.i, head.i + 1
            while start - 1 in own:
                start -= 1
            while end in own:
                end += 1
            while doc[start].pos_ in ("ADP", "PUNCT", "CCONJ") and start < head.i:
                start += 1
            while doc[end - 1].pos_ == "PUNCT":
                end -= 1
            yield start, end, "NP"


def _modifies(word: Token) -> bool:
    return word.dep_ in MODIFIERS or word.dep_.partition(":")[0] in MODIFIERS


@cache
def chunking_vocab(lang: str) -> Vocab:
    """One whose Docs have spaCy's chunks for the language, or else the general ones."""
    try:
        own: Any = None if lang in NOT_UD else get_lang_class(lang).Defaults.syntax_iterators
    except ImportError:
        own = None
    return Vocab(get_noun_chunks=(own or {}).get("noun_chunks", general_chunks))


def gold_chunks(sentence: Sentence, lang: str) -> list[range] | None:
    """The words of each. None if the sentence lacks a whole tree, or any word its POS."""
    heads, pos = sentence.heads(), sentence.pos
    if heads is None or not pos or not all(pos):
        return None
    labels = sentence.tree[1].split("\t")
    labels = ["ROOT" if heads[i] == i else label for i, label in enumerate(labels)]
    doc = Doc(chunking_vocab(lang), ["x"] * len(pos), pos=pos, heads=heads, deps=labels)
    found = [doc[start:end] for start, end, _ in doc.vocab.get_noun_chunks(doc) if start < end]  # type: ignore[misc]
    return [range(span.start, span.end) for span in filter_spans(found)]
