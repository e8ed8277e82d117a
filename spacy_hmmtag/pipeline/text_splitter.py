"""A pipeline's tokens and sentences, without making Docs."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from spacy.tokenizer import Tokenizer

from ..arrays import Bools, Ints, group, offsets
from ..tagging.word_cache import Numbered
from ..text.token_cache import RECORD, spaces_of, types_of
from .tokenizer import HMMTokenizer, HMMTokenizerV2, Splitting


class SplitTexts(NamedTuple):
    """The tokens of some texts, one text after another. Whitespace tokens are among them."""

    words: Numbered
    spaces: Bools  # [tokens]: whether a space follows
    bounds: Ints  # [texts + 1]: text i has the tokens `bounds[i] : bounds[i + 1]`


class TextSplitter:
    """Splits texts as a tokenizer would. It shares the cache of one of ours."""

    def __init__(self, tokenizer: Tokenizer) -> None:
        is_ours = isinstance(tokenizer, HMMTokenizer)
        self._splitting = tokenizer.splitting if is_ours else Splitting(tokenizer)

    @staticmethod
    def suits(tokenizer: object) -> bool:
        """Whether it knows all that the tokenizer does, which a subclass may change."""
        return type(tokenizer) in (Tokenizer, HMMTokenizer, HMMTokenizerV2)

    def __call__(self, texts: Iterable[str]) -> SplitTexts:
        cache, _ = self._splitting.cache()
        of_texts = list(map(cache.records, texts))
        records, bounds = b"".join(of_texts), offsets(list(map(len, of_texts))) // RECORD.size
        spaces = np.frombuffer(bytearray(spaces_of(records)), bool)
        examples, ids = group(types := np.asarray(types_of(records)))
        words = list(map(cache.words.__getitem__, types.take(examples).tolist()))
        return SplitTexts(Numbered(words, ids), spaces, bounds)
