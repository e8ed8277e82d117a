"""A language's own tokenizer, made to split typographic text as it splits plain text."""

from collections.abc import Callable
from typing import Any

from spacy import util
from spacy.lang.char_classes import ALPHA, ALPHA_LOWER
from spacy.language import Language
from spacy.tokenizer import Tokenizer

COMBINING = "\u0300-\u036f"


def create_tokenizer() -> Callable[[Language], Tokenizer]:
    def create(nlp: Language) -> Tokenizer:
        defaults = nlp.Defaults
        return Tokenizer(
            nlp.vocab,
            rules=defaults.tokenizer_exceptions,
            prefix_search=util.compile_prefix_regex(defaults.prefixes or ()).search,
            suffix_search=util.compile_suffix_regex(_with_accents(defaults.suffixes)).search,
            infix_finditer=util.compile_infix_regex(_with_accents(defaults.infixes)).finditer,
            token_match=defaults.token_match,
            url_match=defaults.url_match,
        )

    return create


def _with_accents(patterns: Any) -> list[str]:
    """Let a combining accent count as the letter that it sits on, so that `café.` splits."""
    result = []
    for pattern in patterns or ():
        for letters in (ALPHA, ALPHA_LOWER):
            pattern = pattern.replace(letters, letters + COMBINING)
        result.append(pattern)
    return result
