"""Tokenizers that hold their rules as spaCy's does, and split by them with a `Splitter`."""

import re
import zlib
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from typing import Any, Protocol

from spacy.attrs import NORM, ORTH, intify_attrs
from spacy.lang.char_classes import HYPHENS
from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.util import registry
from spacy.vocab import Vocab

from ..store.cache.patterns import compile_pattern
from ..store.lock import LOCK
from ..text.batch import Batch
from ..text.tokens.by_rules import english
from ..text.tokens.by_rules.affixes import Affixes, EnglishAffixes, Piece
from ..text.tokens.by_rules.chunks import ChunkSplitter
from ..text.tokens.by_rules.special_spans import SpecialSpans
from ..text.tokens.by_rules.splitter import Splitter, with_plain_forms
from .docs import make_docs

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


class TextSplitter(Protocol):
    def add_text(self, text: str, batch: Batch) -> None:
        """Add a text's words to a batch, as one input."""


def split(splitter: TextSplitter, texts: Iterable[str]) -> Batch:
    """A batch of the words of some texts."""
    batch = Batch()
    with LOCK, batch.table:
        for text in texts:
            splitter.add_text(str.__str__(text), batch)  # which copies a subclass, as numpy's
    return batch


class HMMTokenizer(Tokenizer):
    """Finds the tokens of the text's plain form, and cuts the text itself in the same places."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold
    unbroken: str | None = None  # special cases by pattern, which go when the rules are emptied

    @cached_property
    def splitter(self) -> ChunkSplitter:
        return ChunkSplitter(splitter_of(self))

    def __call__(self, text: str) -> Doc:
        return make_docs(self.vocab, split(self.splitter, (text,)))[0]

    def explain(self, text: str) -> list[tuple[str, str]]:
        """Each token but whitespace, after the name of the rule that spaCy's `explain` gives it.

        A token that those rules alone would not give is a "TOKEN".
        """
        names, start = {}, 0
        for name, token in super().explain(text):
            names[start, token], start = name, start + len("".join(token.split()))
        explained, start = [], 0
        for token in filter(str.strip, split(self.splitter, [text]).texts()):
            explained.append((names.get((start, token), "TOKEN"), token))
            start += len("".join(token.split()))
        return explained

    def add_special_case(self, string: str, substrings: Iterable[dict[Any, str]]) -> None:
        """As spaCy's, without filling its tables, which nothing here reads."""
        substrings = list(substrings)
        self._validate_special_case(string, substrings)
        self.rules[string] = substrings
        for plain, pieces in with_plain_forms({string: tuple(map(piece_of, substrings))}).items():
            if plain != string and plain in self.rules:  # which would otherwise hold for both
                self.rules[plain] = list(map(token_of, pieces))
        self._flush_cache()

    def _flush_cache(self) -> None:
        """spaCy calls this whenever a rule changes."""
        self.__dict__.pop("splitter", None)


class HMMTokenizerV2(HMMTokenizer):
    """Also keeps together what rules about a single chunk cannot, such as "No." before a number."""

    __module__ = "spacy_hmmtag"
    unbroken = english.UNBROKEN


class HMMTokenizerV3(HMMTokenizer):
    """Also splits off Markdown and footnotes, and keeps "C#" and URLs with brackets whole."""

    __module__ = "spacy_hmmtag"
    unbroken = f"{english.UNBROKEN}|{english.MARKUP_UNBROKEN}"


def splitter_of(tokenizer: Tokenizer) -> Splitter:
    """What splits as this tokenizer now does: one of ours, or spaCy's own."""
    specials = {text: tuple(map(piece_of, tokens)) for text, tokens in tokenizer.rules.items()}
    if isinstance(tokenizer, HMMTokenizer):
        specials = with_plain_forms(specials)
    kind = EnglishAffixes if digest_of(tokenizer) in EnglishAffixes.CHECKED else Affixes
    affixes = kind(specials, *(getattr(tokenizer, name) for name in SETTINGS))
    spans = SpecialSpans(affixes, tokenizer.faster_heuristics)
    if not isinstance(tokenizer, HMMTokenizer):
        return Splitter(affixes, spans)
    unbroken = compile_pattern(tokenizer.unbroken) if tokenizer.unbroken and specials else None
    return Splitter(affixes, spans, partial(_norm, tokenizer.vocab), unbroken)


def piece_of(token: dict[Any, str]) -> Piece:
    if not all(isinstance(key, int) for key in token):
        token = intify_attrs(token, _do_deprecated=True)
    return token[ORTH], token.get(NORM, "")


def token_of(piece: tuple[str, ...]) -> dict[Any, str]:
    word, norm = piece
    return {ORTH: word, NORM: norm} if norm else {ORTH: word}


def _norm(vocab: Vocab, word: str) -> str:
    """A word's norm, without adding the word to the vocab."""
    getter = vocab.lex_attr_getters.get(NORM)  # type: ignore[attr-defined]
    return getter(word) if getter else ""


def digest_of(tokenizer: Tokenizer) -> int:
    return zlib.crc32(ascii(_patterns_of(tokenizer)).encode())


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


def _english_patterns(defaults: Any, with_markup: bool) -> Patterns:
    """Those of v2, or of v3."""
    hyphen = f"(?:{HYPHENS})"
    free = f"(?:-{english.FREE_HYPHEN}|{HYPHENS.removeprefix('-|')})"
    prefixes = [*english.PREFIXES, *defaults.prefixes]
    suffixes = [*english.SUFFIXES, *defaults.suffixes]
    infixes = [*english.INFIXES, *(infix.replace(hyphen, free) for infix in defaults.infixes)]
    if with_markup:
        suffixes, infixes = english.MARKUP_SUFFIXES + suffixes, english.MARKUP_INFIXES + infixes
    token = english.MARKUP_TOKEN if with_markup else english.TOKEN
    return *_affix_patterns(prefixes, suffixes, infixes), token


def _english_rules(rules: Rules, with_units: bool) -> Rules:
    dropped = set(english.NOT_SPECIAL.split())
    cases = english.SPECIAL.split() + [f"{word}." for word in english.ABBREVIATIONS.split()]
    cases += [*map(str.capitalize, cases), *(f"{word}." for word in english.TITLES.split())]
    cases += [f"{word}." for word in english.ALWAYS_SHORT.split()] if with_units else []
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


def _english(kind: type[HMMTokenizer], nlp: Language) -> Tokenizer:
    if nlp.lang != "en":
        return _v1(nlp)
    defaults, is_v3 = nlp.Defaults, kind is HMMTokenizerV3
    rules = _english_rules(defaults.tokenizer_exceptions, with_units=is_v3)
    patterns = _english_patterns(defaults, with_markup=is_v3)
    return _create(kind, nlp.vocab, rules, patterns, url_match=defaults.url_match)


@registry.tokenizers("spacy_hmmtag.Tokenizer.v1")
def create_tokenizer() -> Callable[[Language], Tokenizer]:
    return _v1


@registry.tokenizers("spacy_hmmtag.Tokenizer.v2")
def create_tokenizer_v2() -> Callable[[Language], Tokenizer]:
    return partial(_english, HMMTokenizerV2)


@registry.tokenizers("spacy_hmmtag.Tokenizer.v3")
def create_tokenizer_v3() -> Callable[[Language], Tokenizer]:
    return partial(_english, HMMTokenizerV3)
