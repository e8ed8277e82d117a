"""Packing a dictionary's entries as stems, each with a paradigm.

The entries "walk", "walks" and "walked" become the stem "walk", and a paradigm with the endings
"", "s" and "ed". Thousands of stems share that one, so millions of forms take a few megabytes.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from ..typography import shared_letters, without_typography

ANY_POS = ""
# Where an entry comes from: a user's list, a published one, or inference from other entries.
OWN, LISTED, IMPLIED = range(3)
# A lemma's forms share a stem if they begin with this many of the same letters. The others, such
# as German "gemacht" beside "machen", get stems of their own.
LEAST_STEM = 3


class Entry(NamedTuple):
    form: str  # the lemma itself, if the entry only says that the lemma exists
    lemma: str
    pos: str = ANY_POS  # or a tag
    origin: int = LISTED


class Paradigm(NamedTuple):
    origin: int
    pos: str
    strip: int  # the lemma is the stem without this many letters, and with `add`
    add: str
    size: int  # the number of the lemma's forms, as its number of bits
    endings: tuple[str, ...]  # in order


Stem = tuple[str, Paradigm]


def stems_of(entries: Iterable[tuple[str, str, str, int]]) -> Iterator[Stem]:
    """The entries in their plain forms. Each lemma is also implied to be a form of itself."""
    forms_of: dict[tuple[str, str, int], list[str]] = defaultdict(list)
    for form, lemma, pos, origin in entries:
        forms_of[lemma, pos, origin].append(form)
    shared: dict[Paradigm, Paradigm] = {}
    while forms_of:
        (lemma, pos, origin), given = forms_of.popitem()
        lemma, forms = _plain(lemma), set(map(_plain, given)) - {""}
        if not (lemma and forms):
            continue
        size = len(forms | {lemma}).bit_length()
        if lemma not in forms:
            yield lemma, Paradigm(IMPLIED, pos, 0, "", size, ("",))
        for _, alike in groupby(sorted(forms), itemgetter(slice(LEAST_STEM))):
            group = list(alike)
            stem = group[0][: shared_letters(group[0], group[-1])]
            kept, endings = shared_letters(stem, lemma), [form[len(stem) :] for form in group]
            paradigm = Paradigm(origin, pos, len(stem) - kept, lemma[kept:], size, tuple(endings))
            yield stem, shared.setdefault(paradigm, paradigm)


def _plain(word: str) -> str:
    return " ".join(without_typography(word).split())


def entries_of(stems: Iterable[Stem]) -> Iterator[Entry]:
    """The entries that `stems_of` was given."""
    for stem, (origin, pos, strip, add, _, endings) in stems:
        if origin != IMPLIED:
            lemma = stem[: len(stem) - strip] + add
            for ending in endings:
                yield Entry(stem + ending, lemma, pos, origin)
