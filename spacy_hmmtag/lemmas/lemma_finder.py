"""The lemmas of the words that have one tag and POS."""

import re
from collections.abc import Sequence
from typing import cast

import numpy as np

from ..text.typography import without_typography
from .rules import KNOWN_LEMMA_ODDS, SAME, EndingNode, Taught, backwards, case_of, lower_case
from .tables import FormTables

_ADDRESS = re.compile(r"^[@#]|://|^www\.|\w@\w|\w\.(com|org|net|edu|gov)\b", re.IGNORECASE)


class LemmaFinder:
    def __init__(self, tables: FormTables, tag: str, pos: str) -> None:
        self._tables, self._n_labels = tables.lemmas, len(tables.tags)
        self._unknown = tables.lemmas.words.unknown
        self._labels = tables.agreeing(tag, pos, tables.lemmas.label_analyses)
        self._same_pos = {label for label, other in enumerate(tables.pos) if pos in ("", other)}
        self._endings: dict[int, EndingNode] = {}  # by the word's case

    def find(self, given: str) -> str:
        word = given
        if not (word.isascii() and word.isalpha()):
            word = without_typography(given)
            if _ADDRESS.search(word) or not any(map(str.isalpha, word)):
                is_mark = word in ('"', "'")  # of quotation, or of possession
                return (is_mark and self._counted(word)) or given
        lemma = self._counted(word)
        if not lemma and not word.islower():
            lemma = self._counted(lower_case(word))
        lemma = lemma or self._guess(word)
        return given if lemma == word else lemma

    def _counted(self, word: str) -> str:
        """The word's commonest lemma, or "" if it has none."""
        if (row := self._tables.words.id(word)) == self._unknown:
            return ""
        counts: dict[int, float] = {}
        for column, count in self._tables.by_word.row(row):
            lemma, label = divmod(column, self._n_labels)
            if label in self._labels:
                counts[lemma] = counts.get(lemma, 0) + count
        return self._tables.lemmas[max(reversed(counts), key=counts.__getitem__)] if counts else ""

    def _is_known(self, lemma: str) -> bool:
        """Whether it has been counted as a lemma of this POS."""
        cells = self._tables.lemma_labels.row(self._tables.lemmas.id(lemma))
        return not self._same_pos.isdisjoint(dict(cells))

    def _guess(self, word: str) -> str:
        if (case := case_of(word)) not in self._endings:
            self._endings[case] = self._learn(case)
        probabilities = self._endings[case].longest(backwards(word)).probabilities
        if len(probabilities) == 1:
            return self._tables.rules[next(iter(probabilities))].apply(word) or word
        best, best_score = word, 0.0
        for rule, probability in probabilities.items():
            if probability * KNOWN_LEMMA_ODDS <= best_score:
                break
            if lemma := self._tables.rules[rule].apply(word):
                score = probability * (KNOWN_LEMMA_ODDS if self._is_known(lemma) else 1)
                if score > best_score:
                    best, best_score = lemma, score
        return best

    def _learn(self, case: int) -> EndingNode:
        """From the analyses of the words in this case or, if there are none, from all."""
        tables = self._tables
        _, cells = tables.label_analyses.cells(np.fromiter(self._labels, np.int64))
        analyses = np.flatnonzero(np.bincount(tables.label_analyses.columns[cells]))
        in_case = analyses[tables.cases[analyses] == case]
        analyses = in_case if len(in_case) else analyses
        analyses = analyses[tables.rule_ids[analyses] >= 0]
        if len(analyses):
            letters = [
                cast(Sequence[int], row.data) for row in tables.letters.take(analyses, axis=1)
            ]
            taught = Taught(letters, tables.rule_ids[analyses].tolist())
        else:
            taught = Taught([[0]], [tables.rules.index(SAME)])
        return EndingNode(taught, range(len(taught.rules)), 0, {})
