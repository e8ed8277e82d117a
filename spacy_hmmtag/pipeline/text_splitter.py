"""A pipeline's tokens, without making Docs."""

from typing import Any
from weakref import WeakKeyDictionary

from spacy.language import Language
from spacy.tokenizer import Tokenizer

from ..text.token_cache import spaces_of, types_of
from .tokenizer import SETTINGS, HMMTokenizer, HMMTokenizerV2, Splitting

# For the pipelines that have spaCy's own tokenizer: its rules, and what splits by them.
_splittings: WeakKeyDictionary[Language, tuple[list[Any], Splitting]] = WeakKeyDictionary()


class TextSplitter:
    """Splits texts as a pipeline's tokenizer now would."""

    def __init__(self, nlp: Language) -> None:
        tokenizer: Any = nlp.tokenizer
        if isinstance(tokenizer, HMMTokenizer):
            self._splitting = tokenizer.splitting
            return
        settings = [getattr(tokenizer, name) for name in (*SETTINGS, "faster_heuristics")]
        if nlp not in _splittings or _splittings[nlp][0] != [tokenizer.rules, settings]:
            _splittings[nlp] = [dict(tokenizer.rules), settings], Splitting(tokenizer)
        self._splitting = _splittings[nlp][1]

    @staticmethod
    def suits(tokenizer: object) -> bool:
        """Whether it knows all that the tokenizer does, which a subclass may change."""
        return type(tokenizer) in (Tokenizer, HMMTokenizer, HMMTokenizerV2)

    def __call__(self, text: str) -> tuple[list[str], bytes]:
        """The tokens, those of whitespace included, and for each 1 if a space follows, or 0."""
        cache, _ = self._splitting.cache()
        records = cache.records(text)
        return list(map(cache.words.__getitem__, types_of(records))), spaces_of(records)
