"""The signs that a treebank has a habit which its own test part would hide."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence

from spacy_hmmtag.corpora import Sentence
from spacy_hmmtag.text.surface import surface_tokens
from spacy_hmmtag.typography import FINAL, without_typography

Corpus = Sequence[Sentence]

FEW_DIGITS = 0.0005  # of the words. News has about fifty times as many.
FEW_SENTENCES = 0.5  # a share that start with a capital, or end with a stop
MARKED_LEMMAS = 0.002  # of the words
COMMON, ODDS = 0.001, 30  # a word or a letter with this share is missed if it is so much rarer
MOST_SHOWN = 6


def own_signs(corpus: Corpus) -> Iterator[str]:
    """Those that a corpus shows by itself."""
    words = [word for sentence in corpus for word in sentence.words]
    if sum(any(map(str.isdecimal, word)) for word in words) < FEW_DIGITS * len(words):
        yield "hardly a digit"
    is_cased = sum(word.upper() != word.lower() for word in words) > len(words) / 2
    if is_cased and sum(map(_has_capital, corpus)) < FEW_SENTENCES * len(corpus):
        yield "few sentences start with a capital"
    if sum(map(_has_stop, corpus)) < FEW_SENTENCES * len(corpus):
        yield "few sentences end with a stop"
    if _is_spaced_out(corpus):
        yield "a space before commas and stops"
    if sum(word != unicodedata.normalize("NFC", word) for word in words) > COMMON * len(words):
        yield "accents that are not composed"
    if sum("_" in word.strip("_") for word in words) > MARKED_LEMMAS * len(words):
        yield "words that are tied together with _"
    yield from _lemma_signs(corpus)


def _has_capital(sentence: Sentence) -> bool:
    return next(filter(str.isalpha, sentence.text), "").isupper()


def _has_stop(sentence: Sentence) -> bool:
    return any(word[-1] in FINAL or word in ("։", "۔", ";") for word in sentence.words[-2:])


def _is_spaced_out(corpus: Corpus) -> bool:
    spaces = [
        has_space
        for sentence in corpus
        for has_space, following in zip(sentence.spaces or (), sentence.words[1:], strict=False)
        if following in (",", ".")
    ]
    return sum(spaces) > len(spaces) / 3


def _lemma_signs(corpus: Corpus) -> Iterator[str]:
    pairs = [
        pair
        for sentence in corpus
        for pair in zip(sentence.words, sentence.lemmas or [""] * len(sentence.words), strict=True)
    ]
    if sum(not lemma for _, lemma in pairs) > len(pairs) / 10:
        yield f"{sum(not lemma for _, lemma in pairs) / len(pairs):.0%} of the words lack a lemma"
    marked: dict[str, Counter[tuple[str, str]]] = {}
    for (word, lemma), count in Counter(pairs).items():
        for mark in set(map(_mark_of, lemma)) - set(map(_mark_of, word)) - {""}:
            marked.setdefault(mark, Counter())[word, lemma] = count
    for mark, examples in sorted(marked.items()):
        if examples.total() > MARKED_LEMMAS * len(pairs):
            (((word, lemma), _),), share = examples.most_common(1), examples.total() / len(pairs)
            yield f"{share:.1%} of lemmas add {mark} ({word}: {lemma})"


def _mark_of(character: str) -> str:
    """What to call a character that is no letter, or else ""."""
    if character.isalpha() or unicodedata.category(character) == "Mc":
        return ""
    if unicodedata.category(character) == "Mn":
        return "a vowel sign or an accent"
    return "a digit" if character.isdigit() else repr(without_typography(character))


def spelling_signs(corpus: Corpus, other: Corpus) -> Iterator[str]:
    """The tokens and letters that are common in one corpus, and all but missing in the other."""
    ours, theirs = _tokens(corpus), _tokens(other)
    for kind, own, foreign in [
        ("tokens", Counter(ours), Counter(theirs)),
        ("letters", *(Counter(filter(str.isalpha, "".join(each))) for each in (ours, theirs))),
    ]:
        if missing := _far_commoner(foreign, own):
            yield f"lacks the {kind} {missing}"
        if surplus := _far_commoner(own, foreign):
            yield f"alone has the {kind} {surplus}"


def _tokens(corpus: Corpus) -> list[str]:
    """As they are written, so a multiword token is one."""
    written = (surface_tokens(each.words, each.multiwords) for each in corpus)
    return [without_typography(text).lower() for tokens in written for _, _, text in tokens]


def _far_commoner(one: Counter[str], other: Counter[str]) -> str:
    size, other_size = one.total(), other.total()
    found = [
        item
        for item, count in one.most_common()
        if count > COMMON * size and count / size > ODDS * (other[item] + 0.5) / other_size
    ]
    return " ".join(found[:MOST_SHOWN])
