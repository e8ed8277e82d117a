"""What finds the lemmas and features of the words that have one tag and POS."""

from collections.abc import Callable
from typing import NamedTuple

from ..typography import without_typography
from .choices import LabelValues
from .context_tables import TELLING_POS
from .lemma_finder import LemmaFinder
from .tables import FormTables

Convert = Callable[[str, str, str], str]  # a word, its tag and its lemma -> in other conventions

# A word sees past the neighbours whose rank is higher than its own.
WORD, ADVERB, WHITESPACE = range(3)


class Finders(NamedTuple):
    """For the words that have one tag and POS."""

    tag: str
    pos: str
    lemma: LemmaFinder
    rival_lemmas: LabelValues | None
    features: LabelValues | None
    context: int  # what such a word is to its neighbours
    tells: bool  # whether the word itself may be a context too
    rank: int


class LabelFinders(dict[tuple[str, str], Finders]):
    """From a tag and a POS to their finders, which are made when they are first asked for."""

    def __init__(self, tables: FormTables, attrs: tuple[str, ...], convert: Convert | None) -> None:
        self.tables, self.convert = tables, convert
        self._finds_features = "morph" in attrs and len(tables.features.values) > 1
        self._finds_rivals = tables.rival_lemmas is not None and convert is None
        self.needs_neighbours = self._finds_features or self._finds_rivals
        # The values among which neighbours choose.
        self.features = tables.features.values if self._finds_features else [""]
        self.rivals = tables.rival_lemmas.values if tables.rival_lemmas else []

    def __missing__(self, label: tuple[str, str]) -> Finders:
        tables, (tag, given_pos) = self.tables, label
        pos = "" if self.convert and tag else given_pos  # that POS is in other conventions too
        lemma_finder, rivals, features = LemmaFinder(tables, tag, pos), None, None
        if tables.rival_lemmas and self._finds_rivals:
            rivals = LabelValues(tables.rival_lemmas, lemma_finder.labels)
        if self._finds_features:
            labels = tables.agreeing(tag, pos, tables.features.by_side[0])
            features = LabelValues(tables.features, labels)
        known = (name for name in (tag, pos) if name and name in tables.contexts)
        context = tables.contexts.id(next(known, "\n"))
        tells = not tables.endings_only or not pos or pos in TELLING_POS
        is_adverb = tag == "RB" or (pos == "ADV" and tag != "WRB")
        rank = ADVERB if is_adverb and not tables.endings_only else WORD
        self[label] = Finders(tag, given_pos, lemma_finder, rivals, features, context, tells, rank)
        return self[label]

    def amended(self, word: str, finders: Finders, lemma: str) -> tuple[str, bool]:
        """The lemma after exceptions and conventions, and whether one of those has decided it."""
        lemmas = self.tables.exceptions.get(without_typography(word), {})
        if exception := lemmas.get(finders.tag) or lemmas.get(finders.pos) or lemmas.get(""):
            return exception, True
        if self.convert and not word.isspace():
            return self.convert(word, finders.tag, lemma), True
        return lemma, False
