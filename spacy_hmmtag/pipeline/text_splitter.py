"""A pipeline's tokens and sentences, without making Docs."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from spacy.tokenizer import Tokenizer

from ..arrays import Bools, Ints, offsets
from ..text.token_cache import RECORD, TokenCache, spaces_of, types_of
from .sentencizer import HMMSentencizer
from .tokenizer import HMMTokenizer, HMMTokenizerV2, splitter_of


class SplitTexts(NamedTuple):
    """The tokens of some texts, one text after another. Whitespace tokens are among them."""

    words: list[str]
    spaces: Bools  # [tokens]: whether a space follows
    starts: Bools  # [tokens]: whether it starts a sentence, as each text's first token does
    bounds: Ints  # [texts + 1]: text i has the tokens `bounds[i] : bounds[i + 1]`


class TextSplitter:
    """Splits texts as the two components would, by the rules that they have when it is made."""

    def __init__(self, tokenizer: Tokenizer, sentencizer: HMMSentencizer) -> None:
        self._finder = sentencizer.finder
        # The cache, and the kinds of its types. Threads may share them, as they change together.
        self._cached = TokenCache(splitter_of(tokenizer)), self._finder.kinds([])

    @staticmethod
    def suits(tokenizer: object, sentencizer: object) -> bool:
        """Whether it knows all that they do, which a subclass may change."""
        tokenizers = Tokenizer, HMMTokenizer, HMMTokenizerV2
        return type(tokenizer) in tokenizers and type(sentencizer) is HMMSentencizer

    def __call__(self, texts: Iterable[str]) -> SplitTexts:
        cache, kinds = self._cached
        if cache.is_full:
            cache, kinds = TokenCache(cache.splitter), kinds[:0]
        of_texts = list(map(cache.records, texts))
        if new := cache.words[len(kinds) :]:
            kinds = np.concatenate([kinds, self._finder.kinds(new)])
        self._cached = cache, kinds

        records, bounds = b"".join(of_texts), offsets(list(map(len, of_texts))) // RECORD.size
        types, spaces = types_of(records), np.frombuffer(bytearray(spaces_of(records)), bool)
        starts = self._finder.starts(kinds.take(np.asarray(types), axis=0), spaces, bounds)
        return SplitTexts(list(map(cache.words.__getitem__, types)), spaces, starts, bounds)
