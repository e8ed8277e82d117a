"""spaCy's rule-based sentence splitter, mended where its boundaries would change tags."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from spacy.attrs import ORTH
from spacy.language import Language
from spacy.pipeline import Sentencizer
from spacy.strings import get_string_id
from spacy.tokens import Doc, Token

from ..text.typography import without_typography

FACTORY = "hmm_sentencizer"


class HMMSentencizer(Sentencizer):
    """An opening quote or bracket starts the next sentence, and whitespace starts none."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold

    def predict(self, docs: Iterable[Doc]) -> list[list[bool]]:
        enders = _string_ids(frozenset(self.punct_chars))
        return [_starts(doc, enders) if len(doc) else [] for doc in docs]


@lru_cache(maxsize=8)
def _string_ids(strings: frozenset[str]) -> frozenset[int]:
    return frozenset(map(get_string_id, strings))


def _starts(doc: Doc, enders: frozenset[int]) -> list[bool]:
    words: Any = doc.to_array([ORTH]).tolist()
    starts = [True] + [False] * (len(words) - 1)
    i = 0
    for end in [end for end, word in enumerate(words) if word in enders]:
        i = max(i, end + 1)
        while i < len(words) and (words[i] in enders or _trails(doc[i])):
            i += 1
        if i < len(words):
            starts[i] = True
    return starts


def _trails(token: Token) -> bool:
    """Whether a token after a full stop still belongs to that sentence."""
    text = without_typography(token.text)
    if not all(unicodedata.category(character)[0] == "P" for character in text):
        return token.is_space
    if text in ('"', "'"):  # a straight quote opens if it is apart from what precedes it only
        return not (_has_gap(token.nbor(-1)) and not _has_gap(token))
    return not (unicodedata.category(text[0]) == "Ps" or text[0] in "¿¡")


def _has_gap(token: Token) -> bool:
    """Whether whitespace, or nothing at all, follows where the token's text ends."""
    is_last = token.i + 1 == len(token.doc)
    return bool(token.whitespace_) or token.is_space or is_last or token.nbor().is_space


@Language.factory(
    FACTORY,
    assigns=["token.is_sent_start", "doc.sents"],
    default_score_weights={"sents_f": 1.0, "sents_p": 0.0, "sents_r": 0.0},
)
def make_sentencizer(nlp: Language, name: str) -> HMMSentencizer:
    return HMMSentencizer(name)


def add_sentencizer(nlp: Language) -> None:
    """Give a pipeline sentences, unless one of its components finds them."""
    if not any("token.is_sent_start" in nlp.get_pipe_meta(n).assigns for n in nlp.pipe_names):
        nlp.add_pipe(FACTORY, first=True)
