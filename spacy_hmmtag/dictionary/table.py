"""A dictionary's entries as stems with paradigms, and those in flat arrays that can be mapped.

The entries "walk", "walks" and "walked" become the stem "walk", and a paradigm with the endings
"", "s" and "ed". Thousands of stems share that one, so millions of forms take a few megabytes.

Some dictionaries give a form only one lemma. So where Spanish "canto" is listed as a noun, the verb
"cantar" lacks it. To mend that, paradigms that make their lemmas alike are put in one *class*, and
a stem is implied to take any ending that many stems of its class have.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..store.arrays import Ints, Sparse, group, int_array, offsets, stable_order, sum_by
from ..store.counts.tallies import number
from ..store.strings import StringTable
from ..typography import shared_letters, without_typography

ANY_POS = ""
# Where an entry comes from: a user's list, a published one, or inference from other entries.
OWN, LISTED, IMPLIED = range(3)
# A lemma's forms share a stem if they begin with this many of the same letters. The others, such
# as German "gemacht" beside "machen", get stems of their own.
LEAST_STEM = 3
USUAL_SHARE, LEAST_CLASS = 0.1, 10  # of a class's stems; and how many stems it must have
ORIGIN, POS, STRIP, ADD, SIZE, CLASS = range(6)  # the columns of `DictionaryTable.paradigms`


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


@dataclass(frozen=True)
class DictionaryTable:
    sources: list[str]
    has_own: bool  # whether any entry is a user's
    has_untagged: bool  # whether any published entry lacks a POS
    pos: list[str]
    stems: StringTable
    endings: StringTable  # and what is added to make a lemma
    longest_ending: int
    stem_first: Ints  # [stems + 1]: stem i has `stem_paradigms[stem_first[i] : stem_first[i + 1]]`
    stem_paradigms: Ints
    paradigms: Ints  # [paradigms, columns]. POS and ADD are places in `pos` and `endings`.
    # Sets of endings, each in order: one for each paradigm, and then one for each class.
    set_first: Ints
    set_members: Ints

    @classmethod
    def of(cls, stems: list[Stem], sources: list[str]) -> "DictionaryTable":
        by_identity = {id(paradigm): paradigm for _, paradigm in stems}  # as hashing them is slow
        _, paradigm_ids = number([[id(paradigm) for _, paradigm in stems]])
        origins, pos, strips, adds, sizes, own_endings = zip(*by_identity.values(), strict=True)
        texts, stem_ids = number([[stem for stem, _ in stems]])
        endings = StringTable.of(sorted({*adds, *chain.from_iterable(own_endings)}))
        pos_names, pos_ids = number([pos])
        add_numbers = endings.ids(adds)
        columns = [int_array(origins), pos_ids, int_array(strips), add_numbers, int_array(sizes)]
        # A stem that changes, as Spanish "piens" of "pensar", goes with the regular ones.
        _, add_ids = number([[add[-2:] if n else add for add, n in zip(adds, strips, strict=True)]])
        _, classes = group(columns[ORIGIN], pos_ids, add_ids, columns[SIZE])

        first = offsets(list(map(len, own_endings)))
        members = endings.ids(list(chain.from_iterable(own_endings)))
        listed = Sparse(first, members, np.ones(len(members)), len(endings))
        n_stems = np.bincount(paradigm_ids) * (columns[ORIGIN] != IMPLIED)
        usual = _usual_endings(listed, classes, n_stems)
        return cls(
            sources,
            OWN in origins,
            (LISTED, ANY_POS) in zip(origins, pos, strict=True),
            pos_names,
            StringTable.of(texts),
            endings,
            max(map(len, endings.strings)),
            offsets(np.bincount(stem_ids)).astype(np.int32),
            paradigm_ids[stable_order(stem_ids)].astype(np.int32),
            np.column_stack([*columns, len(origins) + classes]).astype(np.int32),
            np.append(first, first[-1] + usual.first[1:]).astype(np.int32),
            np.append(members, usual.columns).astype(np.int32),
        )


def _usual_endings(listed: Sparse, classes: Ints, n_stems: Ints) -> Sparse:
    """[classes, endings], given [paradigms, endings] and each paradigm's class and stems."""
    totals = sum_by(classes, n_stems, int(classes.max()) + 1)
    shape = len(totals), listed.n_columns
    counts = Sparse.of(classes[listed.rows], listed.columns, n_stems[listed.rows], shape)
    of_class = totals[counts.rows]
    return counts.where((of_class >= LEAST_CLASS) & (counts.values >= USUAL_SHARE * of_class))
