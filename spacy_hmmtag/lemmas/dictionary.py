"""A dictionary for the lemmatizer: known lemmas, and forms with their lemmas, by POS."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import compress, repeat
from operator import ne
from typing import NamedTuple

import numpy as np

from ..store.arrays import Sparse
from ..store.counts.tallies import number
from ..store.strings import StringTable
from ..typography import without_typography

ANY_POS = ""
ENDING = 2  # letters. Forms of one lemma that share so many are taken for the same inflection.


class Entry(NamedTuple):
    form: str  # the lemma itself, if the entry only says that the lemma exists
    lemma: str
    pos: str = ANY_POS  # or a tag


@dataclass(frozen=True)
class Dictionary:
    """As it is saved: for each POS, sorted lines of a lemma, or of a form, a tab and a lemma."""

    lines: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, entries: Iterable[Entry]) -> "Dictionary":
        by_pos: dict[str, set[str]] = {}
        for form, lemma, pos in entries:
            form, lemma = (" ".join(without_typography(word).split()) for word in (form, lemma))
            if form and lemma:
                by_pos.setdefault(pos, set()).add(lemma if form == lemma else f"{form}\t{lemma}")
        return cls(tuple((pos, "\n".join(sorted(by_pos[pos]))) for pos in sorted(by_pos)))

    def __bool__(self) -> bool:
        return bool(self.lines)

    def columns(self) -> Iterator[tuple[str, list[str], list[str]]]:
        """Each POS with its entries' forms and lemmas. It is quicker to read than the entries."""
        for pos, text in self.lines:
            lines = text.split("\n")
            forms = [line.partition("\t")[0] for line in lines]
            yield pos, forms, [line.rpartition("\t")[2] for line in lines]

    def __iter__(self) -> Iterator[Entry]:
        for pos, forms, lemmas in self.columns():
            yield from map(Entry, forms, lemmas, repeat(pos))

    def __or__(self, other: "Dictionary") -> "Dictionary":
        return Dictionary.of([*self, *other]) if self and other and self != other else self or other


@dataclass(frozen=True)
class DictionaryTables:
    pos: list[str]  # number 0 is ANY_POS
    forms: StringTable
    lemmas: StringTable
    by_form: Sparse  # [forms, lemma x POS + POS]
    by_lemma: Sparse  # [lemmas, POS]
    irregular: StringTable  # the `slot_of` each form that is longer than its lemma

    @classmethod
    def of(cls, dictionary: Dictionary, labels: Collection[str]) -> "DictionaryTables":
        """An entry whose POS is none of the model's `labels` holds for any."""
        pos = [ANY_POS, *(name for name, _ in dictionary.lines if name and name in labels)]
        every_form: list[str] = []
        every_lemma: list[str] = []
        irregular: set[str] = set()
        pos_ids = np.zeros(0, np.int64)
        for name, forms, lemmas in dictionary.columns():
            every_form += forms
            every_lemma += lemmas
            pos_ids = np.append(pos_ids, np.full(len(forms), pos.index(name) if name in pos else 0))
            pairs = zip(forms, lemmas, strict=True) if name else ()
            irregular.update(
                slot_of(form, lemma) for form, lemma in pairs if len(form) > len(lemma)
            )
        is_inflected = list(map(ne, every_form, every_lemma))
        lemmas, lemma_ids = number([every_lemma])
        forms, form_ids = number([compress(every_form, is_inflected)])
        cells = (lemma_ids * len(pos) + pos_ids).compress(is_inflected)
        shape = len(forms) + 1, len(lemmas) * len(pos)
        return cls(
            pos,
            StringTable.of(forms),
            StringTable.of(lemmas),
            Sparse.of(form_ids, cells, np.ones(len(cells)), shape),
            Sparse.of(lemma_ids, pos_ids, np.ones(len(pos_ids)), (len(lemmas) + 1, len(pos))),
            StringTable.of(sorted(irregular)),
        )

    def entries_for(self, form: str) -> Iterator[Entry]:
        for column, _ in self.by_form.row(self.forms.id(form)):
            lemma, pos = divmod(column, len(self.pos))
            yield Entry(form, self.lemmas[lemma], self.pos[pos])


def slot_of(form: str, lemma: str) -> str:
    """What the forms of a lemma share if they are the same inflection."""
    return f"{lemma}\t{form[-ENDING:]}"
