"""A language's own tokenizer, made to split typographic text exactly as it splits plain text."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from spacy import util
from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from ..text.typography import without_typography

# Characters beyond ASCII, with the letter before them, on which an accent may sit.
_UNUSUAL = re.compile(r"[!-~]?[^\x00-\x7f\s]+")
_NOTHING = "(?!)"


class HMMTokenizer(Tokenizer):
    """Finds the tokens of the text's plain form, and cuts the text itself in the same places."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold

    def __call__(self, text: str) -> Doc:
        unusual = () if text.isascii() else _UNUSUAL.finditer(text)
        changed = [match for match in unusual if without_typography(match[0]) != match[0]]
        if not changed:
            return super().__call__(text)
        origins: list[int] = []  # where each plain character is in the text
        pieces, done = [], 0
        for match in changed:
            pieces.append(text[done : match.start()])
            origins += range(done, done := match.start())
            for cluster in _clusters(match[0]):
                pieces.append(without_typography(cluster))
                origins += [done] * len(pieces[-1])
                done += len(cluster)
        origins += range(done, len(text) + 1)

        words, spaces, norms = [], [], []
        for token in super().__call__("".join(pieces) + text[done:]):
            if word := text[origins[token.idx] : origins[token.idx + len(token)]]:
                words.append(word)
                spaces.append(bool(token.whitespace_))
                norms.append(token.norm_)
        doc = Doc(self.vocab, words=words, spaces=spaces)
        for token, norm in zip(doc, norms, strict=True):
            token.norm_ = norm
        return doc


def _clusters(text: str) -> Iterator[str]:
    """Each character with the accents and invisible characters that follow it."""
    start = 0
    for i, character in enumerate(text[1:], 1):
        if unicodedata.category(character) not in ("Mn", "Mc", "Me", "Cf"):
            yield text[start:i]
            start = i
    yield text[start:]


def create_tokenizer() -> Callable[[Language], Tokenizer]:
    def create(nlp: Language) -> Tokenizer:
        defaults = nlp.Defaults
        return HMMTokenizer(
            nlp.vocab,
            rules=defaults.tokenizer_exceptions,
            prefix_search=util.compile_prefix_regex(defaults.prefixes or [_NOTHING]).search,
            suffix_search=util.compile_suffix_regex(defaults.suffixes or [_NOTHING]).search,
            infix_finditer=util.compile_infix_regex(defaults.infixes or [_NOTHING]).finditer,
            token_match=defaults.token_match,
            url_match=defaults.url_match,
        )

    return create
