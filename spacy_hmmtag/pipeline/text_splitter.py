"""A pipeline's tokens, without making Docs."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

from spacy.language import Language
from spacy.tokenizer import Tokenizer

from ..text.tokens.split_text import SplitText
from .counting_tokenizer import CountingTokenizer
from .tokenizer import SETTINGS, HMMTokenizer, HMMTokenizerV2, HMMTokenizerV3, Splitting

# We know all that these classes do. A subclass may do anything.
KNOWN_TOKENIZERS = Tokenizer, HMMTokenizer, HMMTokenizerV2, HMMTokenizerV3, CountingTokenizer

# For the pipelines that have spaCy's own tokenizer: its rules, and what splits by them.
_splittings: WeakKeyDictionary[Language, tuple[list[Any], Splitting]] = WeakKeyDictionary()


def text_splitter(nlp: Language) -> Callable[[str], SplitText]:
    """A function that splits texts as the pipeline's tokenizer now would."""
    tokenizer: Any = nlp.tokenizer
    if isinstance(tokenizer, HMMTokenizer | CountingTokenizer):
        return tokenizer.split
    settings = [getattr(tokenizer, name) for name in (*SETTINGS, "faster_heuristics")]
    if nlp not in _splittings or _splittings[nlp][0] != [tokenizer.rules, settings]:
        _splittings[nlp] = [dict(tokenizer.rules), settings], Splitting(tokenizer)
    return _splittings[nlp][1].split
