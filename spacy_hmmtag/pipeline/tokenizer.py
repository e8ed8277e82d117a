"""Tokenizers that hold their rules as spaCy's does, and split by them with a `Splitter`."""

import re
from collections.abc import Callable, Iterable
from functools import cache, cached_property, partial
from typing import Any

from spacy.attrs import NORM, ORTH, intify_attrs
from spacy.lang.char_classes import HYPHENS
from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.util import get_lang_class, registry
from spacy.vocab import Vocab

from ..cache.patterns import compile_pattern
from ..text import english
from ..text.affixes import Affixes, EnglishAffixes, Piece
from ..text.special_spans import SpecialSpans
from ..text.splitter import Splitter
from ..text.token_cache import TokenCache, spaces_of, types_of, with_norms
from ..tokens.split_text import SplitText

Rules = dict[str, list[dict[Any, str]]]  # special cases, as spaCy writes them
Patterns = tuple[str | None, ...]  # one for each of these settings, which is the method named
SETTINGS = {
    "prefix_search": "search",
    "suffix_search": "search",
    "infix_finditer": "finditer",
    "token_match": "match",
    "url_match": "match",
}
_NOTHING = "(?!)"


class Splitting:
    """A tokenizer's rules as they are now, and what has been split by them."""

    def __init__(self, tokenizer: Tokenizer) -> None:
        self._cached: tuple[TokenCache, list[int]] = TokenCache(splitter_of(tokenizer)), []

    def cache(self) -> tuple[TokenCache, list[int]]:
        """One that has room, and a list for the vocab's key of each of its types."""
        cached = self._cached
        if cached[0].is_full:
            self._cached = cached = TokenCache(cached[0].splitter), []
        return cached

    def split(self, text: str) -> SplitText:
        cache, _ = self.cache()
        records = cache.records(text)
        tokens = list(map(cache.words.__getitem__, types_of(records)))
        return SplitText.plain(tokens, spaces_of(records))


class HMMTokenizer(Tokenizer):
    """Finds the tokens of the text's plain form, and cuts the text itself in the same places."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold
    unbroken: str | None = None

    @cached_property
    def splitting(self) -> Splitting:
        return Splitting(self)

    def __call__(self, text: str) -> Doc:
        cache, keys = self.splitting.cache()
        records = cache.records(text)
        types, spaces = types_of(records), spaces_of(records)
        if new := cache.words[(known := len(keys)) :]:
            try:
                keys[known : known + len(new)] = list(map(self.vocab.strings.add, new))
            except UnicodeError:  # spaCy cannot hold this text, which must not spoil the next
                self._flush_cache()
                raise
        make_doc: Any = Doc
        try:
            doc = make_doc(self.vocab, list(map(keys.__getitem__, types)), spaces)
        except KeyError:  # a word has left the vocab with a memory zone
            doc = make_doc(self.vocab, list(map(cache.words.__getitem__, types)), spaces)
        for i in with_norms(records):
            doc[i].norm_ = cache.norms[types[i]]
        return doc

    def split(self, text: str) -> SplitText:
        """The tokens that a Doc would have."""
        return self.splitting.split(text)

    def add_special_case(self, string: str, substrings: Iterable[dict[Any, str]]) -> None:
        """As spaCy's, without filling its tables, which nothing here reads."""
        substrings = list(substrings)
        self._validate_special_case(string, substrings)
        self.rules[string] = substrings
        self._flush_cache()

    def _flush_cache(self) -> None:
        """spaCy calls this whenever a rule changes."""
        self.__dict__.pop("splitting", None)


class HMMTokenizerV2(HMMTokenizer):
    """Also keeps together what rules about a single chunk cannot, such as "No." before a number."""

    __module__ = "spacy_hmmtag"
    unbroken = english.UNBROKEN


def splitter_of(tokenizer: Tokenizer) -> Splitter:
    """What splits as this tokenizer now does: one of ours, or spaCy's own."""
    specials = {text: tuple(map(piece_of, tokens)) for text, tokens in tokenizer.rules.items()}
    is_english = tokenizer.vocab.lang == "en" and _patterns_of(tokenizer) in _english_patterns()
    kind = EnglishAffixes if is_english else Affixes
    affixes = kind(specials, *(getattr(tokenizer, name) for name in SETTINGS))
    spans = SpecialSpans(affixes, tokenizer.faster_heuristics)
    if not isinstance(tokenizer, HMMTokenizer):
        return Splitter(affixes, spans)
    unbroken = compile_pattern(tokenizer.unbroken) if tokenizer.unbroken else None
    return Splitter(affixes, spans, partial(_norm, tokenizer.vocab), unbroken)


def piece_of(token: dict[Any, str]) -> Piece:
    if not all(isinstance(key, int) for key in token):
        token = intify_attrs(token, _do_deprecated=True)
    return token[ORTH], token.get(NORM, "")


def _norm(vocab: Vocab, word: str) -> str:
    """A word's norm, without adding the word to the vocab."""
    getter = vocab.lex_attr_getters.get(NORM)  # type: ignore[attr-defined]
    return getter(word) if getter else ""


def _patterns_of(tokenizer: Tokenizer) -> Patterns:
    """The text of each setting's pattern, or "" if it is not simply a pattern's usual method."""

    def source(function: Any, method: str) -> str | None:
        pattern = getattr(function, "__self__", None)
        if isinstance(pattern, re.Pattern) and function.__name__ == method:
            return pattern.pattern if pattern.flags == re.UNICODE else ""
        return function and ""

    return tuple(source(getattr(tokenizer, name), method) for name, method in SETTINGS.items())


def _affix_patterns(
    prefixes: Iterable[str], suffixes: Iterable[str], infixes: Iterable[str]
) -> tuple[str, ...]:
    """What spaCy's `compile_prefix_regex` and its kin would compile."""
    return tuple(
        "|".join(frame.format(piece) for piece in pieces or [_NOTHING] if piece.strip())
        for frame, pieces in (("^{}", prefixes), ("{}$", suffixes), ("{}", infixes))
    )


@cache
def _english_patterns() -> tuple[Patterns, Patterns]:
    """spaCy's patterns for English, and those of v2."""
    defaults: Any = get_lang_class("en").Defaults
    prefixes, suffixes, infixes = defaults.prefixes, defaults.suffixes, defaults.infixes
    hyphen = f"(?:{HYPHENS})"
    free = f"(?:-{english.FREE_HYPHEN}|{HYPHENS.removeprefix('-|')})"
    v2 = _affix_patterns(
        [*english.PREFIXES, *prefixes],
        [*english.SUFFIXES, *suffixes],
        [*english.INFIXES, *(infix.replace(hyphen, free) for infix in infixes)],
    )
    url = defaults.url_match.__self__.pattern
    return (*_affix_patterns(prefixes, suffixes, infixes), None, url), (*v2, english.TOKEN, url)


def _english_rules(rules: Rules) -> Rules:
    dropped = set(english.NOT_SPECIAL.split())
    cases = english.SPECIAL.split() + [f"{word}." for word in english.ABBREVIATIONS.split()]
    cases += [*map(str.capitalize, cases), *(f"{word}." for word in english.TITLES.split())]
    added = {case.replace("|", ""): [{ORTH: word} for word in case.split("|")] for case in cases}
    return {text: tokens for text, tokens in {**added, **rules}.items() if text not in dropped}


def _create(
    kind: type[HMMTokenizer], vocab: Vocab, rules: Rules, patterns: Iterable[Any], **others: Any
) -> Tokenizer:
    for (name, method), pattern in zip(SETTINGS.items(), patterns, strict=False):
        others[name] = getattr(compile_pattern(pattern), method)
    tokenizer = kind(vocab, **others)
    tokenizer.rules.update(rules or {})  # they need no checking
    return tokenizer


def _v1(nlp: Language) -> Tokenizer:
    return by_rules(nlp.vocab, nlp.Defaults)


def by_rules(vocab: Vocab, defaults: Any) -> Any:
    """A `Tokenizer.v1` with the rules of a language's `Defaults`."""
    patterns = _affix_patterns(defaults.prefixes, defaults.suffixes, defaults.infixes)
    matches = {"token_match": defaults.token_match, "url_match": defaults.url_match}
    return _create(HMMTokenizer, vocab, defaults.tokenizer_exceptions, patterns, **matches)


def _v2(nlp: Language) -> Tokenizer:
    if nlp.lang != "en":
        return _v1(nlp)
    rules = _english_rules(nlp.Defaults.tokenizer_exceptions)
    return _create(HMMTokenizerV2, nlp.vocab, rules, _english_patterns()[1])


@registry.tokenizers("spacy_hmmtag.Tokenizer.v1")
def create_tokenizer() -> Callable[[Language], Tokenizer]:
    return _v1


@registry.tokenizers("spacy_hmmtag.Tokenizer.v2")
def create_tokenizer_v2() -> Callable[[Language], Tokenizer]:
    return _v2
