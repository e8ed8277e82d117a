"""A lemmatizer's counts and resources, and the `FormFinder` that is estimated from them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..dictionary.saved import Dictionary, analyser_for
from ..dictionary.table import Entry
from ..errors import HMMTagError
from ..store import cache
from ..store.counts import Counts
from ..store.counts.consistency import UNIVERSAL_POS
from ..store.counts.counted_model import CountedModel, Read
from ..store.counts.file_format import strings
from ..typography import without_typography
from .form_finder import FormFinder
from .tables import Exceptions, FormTables, LemmaResources


class WordLemmatizer(CountedModel[LemmaResources, FormFinder]):
    OTHER_REMEDY = "or leave out hmm_lemmatizer"
    TABLES, IN_CFG = FormTables, ("exceptions",)

    def __init__(self, attrs: tuple[str, ...], rules: str = "v1") -> None:
        super().__init__(attrs, Counts.empty(("tag", "pos", *attrs), history=0), LemmaResources({}))
        self.version = rules

    def set_exceptions(
        self, exceptions: Mapping[str, str | Mapping[str, str]], check: bool = True
    ) -> None:
        """Without `check`, they may name tags that are still to be counted."""
        tidy: Exceptions = {}
        for word, given in exceptions.items():
            lemmas = dict(given) if isinstance(given, Mapping) else {"": given}
            parts = [word, *lemmas.values()]
            if not all(isinstance(x, str) for x in [*parts, *lemmas]) or not all(parts):
                raise HMMTagError(
                    f"The exception {word!r}: {given!r} is not usable. Give a word and its lemma, "
                    'as "geese": "goose", or its lemmas by tag, as "saw": {"VBD": "see"}.'
                )
            tidy.setdefault(without_typography(word), {}).update(lemmas)
        if check:
            self.check_exceptions(tidy)
        self.set_resources(exceptions=tidy)

    def check_exceptions(self, exceptions: Exceptions) -> None:
        """A model that has counted no tags cannot know which ones the tagger before it gives."""
        counts = self.counts
        if not exceptions or not counts.has("tag"):
            return
        known = {"", *counts.value_counts("tag"), *counts.value_counts("pos"), *UNIVERSAL_POS}
        for word, lemmas in exceptions.items():
            if unseen := sorted(lemmas.keys() - known):
                raise HMMTagError(
                    f"The exception for {word!r} names the tag {unseen[0]!r}, which the lemmatizer "
                    "has never seen. Use one of its tags or a POS, in the same case."
                )

    def _ready(self, tables: FormTables, read: Read[LemmaResources]) -> FormFinder:
        return FormFinder(tables, analyser_for(tables.dictionary, read), self.attrs)

    def _to_cache(self, read: Read[LemmaResources]) -> FormTables:
        tables = self._estimate(*read())
        if not cache.is_writable():  # one process would never win back the records' time
            return tables
        return replace(tables, records=FormFinder(tables, None, self.attrs).records())

    def _estimate(self, counts: Counts, resources: LemmaResources) -> FormTables:
        if not any(map(counts.has, self.attrs)):
            raise HMMTagError(
                f"The lemmatizer has not seen any token with {' or '.join(self.attrs)}. Train or "
                "load it first. For the English one, use "
                'nlp.add_pipe("hmm_lemmatizer", source=spacy.load("spacy_hmmtag")).'
            )
        return FormTables.estimate(counts, resources, self.version)

    def _joined(self, other: LemmaResources) -> LemmaResources:
        """Where they disagree, this model's hold."""
        ours, theirs = self.resources.exceptions, other.exceptions
        exceptions = {word: theirs.get(word, {}) | ours.get(word, {}) for word in theirs | ours}
        dictionary = self.resources.dictionary | other.dictionary
        endings_only = self.resources.endings_only if self.has_learnt else other.endings_only
        return LemmaResources(exceptions, dictionary, endings_only)

    def _write_settings(self, resources: LemmaResources) -> dict[str, Any]:
        rows = [(word, *item) for word, own in resources.exceptions.items() for item in own.items()]
        return {"exceptions": sorted(rows), "endings_only": resources.endings_only}

    def _read_settings(self, settings: dict[str, Any], attachment: bytes) -> LemmaResources:
        exceptions: Exceptions = {}
        for word, tag, lemma in map(strings, settings.get("exceptions", ())):
            exceptions.setdefault(word, {})[tag] = lemma
        dictionary = Dictionary(attachment) or Dictionary.of(_listed_entries(settings))
        return LemmaResources(exceptions, dictionary, bool(settings.get("endings_only", True)))


def _listed_entries(settings: dict[str, Any]) -> Iterator[Entry]:
    """Format 3 has for each POS lines of a lemma, or of a form, a tab and a lemma."""
    for pos, text in map(strings, settings.get("dictionary", ())):
        for line in text.split("\n"):
            yield Entry(line.partition("\t")[0], line.rpartition("\t")[2], pos)
