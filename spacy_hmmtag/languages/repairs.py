"""Undoing the habits by which a treebank's text differs from what people write.

A model that learnt them would score well on the treebank's test part, and fail on real text.
`corpus_scripts.try_languages` looks for their signs.
"""

import random
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from pathlib import Path

from ..corpora import Sentence, read_corpus
from ..text.respeller import capitalised
from ..text.surface import Multiword

Repair = Callable[[Sentence], Sentence]  # which may leave it no words


def read_repaired(name: str, files: Iterable[Path]) -> Iterator[Sentence]:
    """The sentences of some files of the treebank of that name."""
    sentences = read_corpus(files, attrs=("pos",), format="conllu", encoding="utf-8")
    for repair in REPAIRS.get(name, ()):
        sentences = (each for each in map(repair, sentences) if each.words)
    return sentences


# Ways to edit a sentence


def _labelled(sentence: Sentence, attr: str, new: dict[int, str]) -> Sentence:
    """With other values of an attribute, or of "word", in some places."""
    old = sentence.words if attr == "word" else sentence.column(attr)
    if not (old and new):
        return sentence
    column = [new.get(i, value) for i, value in enumerate(old)]
    return sentence._replace(words=column) if attr == "word" else sentence.with_column(attr, column)


def _with_marks(sentence: Sentence, new: dict[int, str]) -> Sentence:
    """With other words, each its own lemma, in some places."""
    return _labelled(_labelled(sentence, "word", new), "lemma", new)


def _without(sentence: Sentence, is_dropped: list[bool]) -> Sentence:
    """Less some words, which are in no multiword token."""
    kept = [i for i, dropped in enumerate(is_dropped) if not dropped]
    places = list(accumulate((not dropped for dropped in is_dropped), initial=0))
    shorter = Sentence._make(column and [column[i] for i in kept] for column in sentence)
    multiwords = [Multiword(places[a], places[b], text) for a, b, text in sentence.multiwords]
    if heads := sentence.heads():
        for i in kept:  # a word whose head is dropped gets that one's head, or else is a root
            while is_dropped[heads[i]]:
                heads[i] = i if heads[heads[i]] == heads[i] else heads[heads[i]]
        numbers = ["0" if heads[i] == i else str(places[heads[i]] + 1) for i in kept]
        labels = sentence.tree[1].split("\t")
        shorter.tree = "\t".join(numbers), "\t".join([labels[i] for i in kept])
    return shorter.laid_out(multiwords, sentence.starts_paragraph)


def _respelt(sentence: Sentence, respell: Callable[[str], str]) -> Sentence:
    lemmas = sentence.lemmas and list(map(respell, sentence.lemmas))
    new = sentence._replace(words=list(map(respell, sentence.words)), lemmas=lemmas)
    multiwords = [each._replace(text=respell(each.text)) for each in sentence.multiwords]
    return new.laid_out(multiwords, sentence.starts_paragraph)


def _closed_up(sentence: Sentence, places: Iterable[int]) -> Sentence:
    """With no space after the words in some places."""
    spaces = list(sentence.spaces or [True] * len(sentence.words))
    for i in places:
        spaces[i] = False
    return sentence._replace(spaces=spaces)


# The habits

_CLOSING, _OPENING = {*",.;:!?)]»”…।", "..."}, {*"([«“"}


def spaces_around_marks(sentence: Sentence) -> Sentence:
    """As in `Yes , ( she said ) " no " .`"""
    words = sentence.words
    quotes = [i for i, word in enumerate(words) if word == '"']
    opening, closing = (quotes[::2], quotes[1::2]) if len(quotes) % 2 == 0 else ([], [])
    opening += [i for i, word in enumerate(words[:-1]) if word in _OPENING]
    closing += [i for i, word in enumerate(words) if i and word in _CLOSING]
    return _closed_up(sentence, opening + [i - 1 for i in closing])


def space_after_elision(sentence: Sentence) -> Sentence:
    """Italian `l' anno`. A word that is only cut short, as `po'` is, keeps its space."""
    pairs = enumerate(zip(sentence.words, sentence.words[1:], strict=False))
    elided = [i for i, pair in pairs if _ELISION.match(" ".join(pair))]
    return _closed_up(sentence, elided)


_ELISION = re.compile(r"(?!po' )\w*[^\Waeiou]' [aeiouhàèéìòù\d]", re.IGNORECASE)


def article_parted_from_preposition(sentence: Sentence) -> Sentence:
    """Greek `σ το`, which is written `στο`."""
    words = sentence.words
    places = [i for i, word in enumerate(words[:-1]) if word in "σΣ" and words[i + 1][0] == "τ"]
    joined = [Multiword(i, i + 2, words[i] + words[i + 1]) for i in places]
    multiwords = sorted({*sentence.multiwords, *joined})
    return _closed_up(sentence, places).laid_out(multiwords, sentence.starts_paragraph)


def numbers_hidden(sentence: Sentence) -> Sentence:
    """Every number is `#`, and every lost word `*`, with a lemma such as `&cyear;`."""
    draw, new = random.Random(sentence.text).randint, {}
    for i, lemma in enumerate(sentence.lemmas or ()):
        if lemma == "&cwildcard;":
            new[i] = sentence.words[i]
        elif lemma == "&cyear;":
            new[i] = str(draw(1900, 2030))
        elif lemma == "&camount;":
            new[i] = str(draw(2, 10 ** draw(1, 4))) + f",{draw(1, 99)}" * (draw(1, 5) == 1)
        elif sentence.words[i] == "#":
            new[i] = str(draw(1, 31))
    return _with_marks(sentence, new)


def digits_as_symbols(sentence: Sentence) -> Sentence:
    pairs = enumerate(zip(sentence.words, sentence.pos or (), strict=False))
    new = {i: "NUM" for i, (word, pos) in pairs if pos == "SYM" and word[0].isdecimal()}
    return _labelled(sentence, "pos", new)


def particle_in_lemma(sentence: Sentence) -> Sentence:
    """Dutch `belt` has the lemma `op_bellen` if `op` comes later. `opgebeld` keeps that lemma."""
    new = {}
    rows = zip(sentence.words, sentence.pos or (), sentence.lemmas or (), strict=False)
    for i, (word, pos, lemma) in enumerate(rows):
        if pos in ("VERB", "AUX") and "_" in lemma.strip("_"):
            *particles, verb = lemma.split("_")
            others, lower = {other.lower() for other in sentence.words}, word.lower()
            while particles and particles[0] in others and not lower.startswith(particles[0]):
                del particles[0]
            new[i] = "_".join([*particles, verb])
    return _labelled(sentence, "lemma", new)


def placeholder_lemmas(sentence: Sentence) -> Sentence:
    """Such as `~_~ere`."""
    new = {i: "" for i, lemma in enumerate(sentence.lemmas or ()) if "~" in lemma}
    return _labelled(sentence, "lemma", new)


def unspoken_words(sentence: Sentence) -> Sentence:
    """`_` stands for a word that is only understood."""
    return _without(sentence, [word == "_" for word in sentence.words])


def transcription_marks(sentence: Sentence) -> Sentence:
    """Pauses and phrases are marked, as in `# den < we go school //`, and there are no capitals."""
    new, words = {}, sentence.words
    last_word = max((i for i, word in enumerate(words) if word[0].isalnum()), default=0)
    for i, pos in enumerate(sentence.pos or ()):
        if pos == "PUNCT" and i == len(words) - 1:
            new[i] = words[i][0] if words[i][0] in "?!" else "."
        elif words[i] in ("<", "//=") and 0 < i < last_word and words[i - 1][0].isalnum():
            new[i] = ","
    is_dropped = [pos == "PUNCT" and i not in new for i, pos in enumerate(sentence.pos or ())]
    shorter = _without(_with_marks(sentence, new), is_dropped)
    capital = {0: capitalised(shorter.words[0])} if shorter.words and not shorter.multiwords else {}
    return _labelled(shorter, "word", capital)


def old_letter_for_o(sentence: Sentence) -> Sentence:
    """Faroese `ö`, which is now written `ø`."""
    return _respelt(sentence, lambda text: text.replace("ö", "ø").replace("Ö", "Ø"))


def words_tied_together(sentence: Sentence) -> Sentence:
    """A token that holds a space has `_` for it."""
    return _respelt(sentence, lambda text: re.sub(r"(?<=.)_(?=.)", " ", text))


def final_yeh_inside_words(sentence: Sentence) -> Sentence:
    """Urdu has `ے` only at the end of a word, or of a part of a compound, and `ی` elsewhere."""
    return _respelt(sentence, lambda text: re.sub(r"(?<!^ب)(?<!ئ)ے(?=\w)", "ی", text))


REPAIRS: dict[str, list[Repair]] = {
    "Afrikaans-AfriBooms": [digits_as_symbols],
    "Bororo-BDT": [placeholder_lemmas, spaces_around_marks],
    "Czech-CAC": [numbers_hidden, spaces_around_marks],
    "Dutch-Alpino": [particle_in_lemma],
    "Dutch-LassySmall": [particle_in_lemma],
    "Faroese-FarPaHC": [old_letter_for_o],
    "Greek-GUD": [article_parted_from_preposition, spaces_around_marks],
    "Hindi-HDTB": [spaces_around_marks],
    "Italian-MarkIT": [space_after_elision, spaces_around_marks],
    "Naija-NSC": [transcription_marks, spaces_around_marks],
    "Sanskrit-Vedic": [unspoken_words],
    "Slovenian-SST": [spaces_around_marks],
    "Urdu-UDTB": [words_tied_together, final_yeh_inside_words],
}
