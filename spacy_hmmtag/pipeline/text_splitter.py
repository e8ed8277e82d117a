"""A pipeline's tokens, without making Docs."""

from typing import Any
from weakref import WeakKeyDictionary

from spacy.language import Language
from spacy.tokenizer import Tokenizer

from ..text.tokens.by_rules.chunks import ChunkSplitter
from .counting_tokenizer import CountingTokenizer
from .tokenizer import (
    SETTINGS,
    HMMTokenizer,
    HMMTokenizerV2,
    HMMTokenizerV3,
    TextSplitter,
    splitter_of,
)

# We know all that these classes do. A subclass may do anything.
KNOWN_TOKENIZERS = Tokenizer, HMMTokenizer, HMMTokenizerV2, HMMTokenizerV3, CountingTokenizer

# For the pipelines that have spaCy's own tokenizer: its rules, and what splits by them.
_splitters: WeakKeyDictionary[Language, tuple[list[Any], ChunkSplitter]] = WeakKeyDictionary()


def text_splitter(nlp: Language) -> TextSplitter:
    """What splits texts as the pipeline's tokenizer now would."""
    tokenizer: Any = nlp.tokenizer
    if isinstance(tokenizer, HMMTokenizer | CountingTokenizer):
        return tokenizer.splitter
    settings = [getattr(tokenizer, name) for name in (*SETTINGS, "faster_heuristics")]
    if nlp not in _splitters or _splitters[nlp][0] != [tokenizer.rules, settings]:
        _splitters[nlp] = [dict(tokenizer.rules), settings], ChunkSplitter(splitter_of(tokenizer))
    return _splitters[nlp][1]
