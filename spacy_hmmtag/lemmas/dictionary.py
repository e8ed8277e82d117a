"""A dictionary for the lemmatizer: known lemmas, and forms with their lemmas, by POS."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Sparse
from ..arrays.strings import StringTable
from ..counts.tallies import number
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

    def __iter__(self) -> Iterator[Entry]:
        for pos, text in self.lines:
            for line in text.split("\n"):
                form, _, lemma = line.partition("\t")
                yield Entry(form, lemma or form, pos)

    def __or__(self, other: "Dictionary") -> "Dictionary":
        return Dictionary.of([*self, *other]) if self and other and self != other else self or other


@dataclass(frozen=True)
class DictionaryTables:
    pos: list[str]  # number 0 is ANY_POS
    forms: StringTable
    lemmas: StringTable
    by_form: Sparse  # [forms, lemma x POS + POS]
    by_lemma: Sparse  # [lemmas, POS]
    irregular: StringTable  # see `blocks`

    @classmethod
    def of(cls, dictionary: Dictionary, labels: Collection[str]) -> "DictionaryTables":
        """An entry whose POS is none of the model's `labels` holds for any."""
        pos = [ANY_POS, *(name for name, _ in dictionary.lines if name and name in labels)]
        entries = list(dictionary)
        pos_ids = np.array([pos.index(e.pos) if e.pos in pos else 0 for e in entries], np.int64)
        lemmas, lemma_ids = number([[entry.lemma for entry in entries]])
        is_inflected = np.array([entry.form != entry.lemma for entry in entries], bool)
        forms, form_ids = number([[entry.form for entry in entries if entry.form != entry.lemma]])
        cells = (lemma_ids * len(pos) + pos_ids)[is_inflected]
        shape = len(forms) + 1, len(lemmas) * len(pos)
        return cls(
            pos,
            StringTable.of(forms),
            StringTable.of(lemmas),
            Sparse.of(form_ids, cells, np.ones(len(cells)), shape),
            Sparse.of(lemma_ids, pos_ids, np.ones(len(entries)), (len(lemmas) + 1, len(pos))),
            StringTable.of(
                sorted(
                    {
                        _slot(e.form, e.lemma)
                        for e in entries
                        if e.pos and len(e.form) > len(e.lemma)
                    }
                )
            ),
        )

    def pos_of(self, lemma: str) -> list[str]:
        return [self.pos[pos] for pos, _ in self.by_lemma.row(self.lemmas.id(lemma))]

    def has_form(self, *spellings: str) -> bool:
        return any(form in self.forms for form in spellings)

    def blocks(self, form: str, lemma: str) -> bool:
        """Whether the lemma is listed with another form for this: "starring" blocks "staring"."""
        is_listed = (entry.lemma == lemma for entry in self.entries_for(form))
        return _slot(form, lemma) in self.irregular and not any(is_listed)

    def entries_for(self, form: str) -> Iterator[Entry]:
        for column, _ in self.by_form.row(self.forms.id(form)):
            lemma, pos = divmod(column, len(self.pos))
            yield Entry(form, self.lemmas[lemma], self.pos[pos])


def _slot(form: str, lemma: str) -> str:
    return f"{lemma}\t{form[-ENDING:]}"
