"""All that a lemmatizer has learnt or been told, and its work on a batch of tagged words."""

import threading
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import count, repeat, starmap
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Ints, put
from ..arrays.strings import Vocabulary
from ..cache import cached
from ..counts import BOUNDARY, Counts
from ..counts.file_format import strings
from ..errors import HMMTagError
from ..tagging.counted_model import CountedModel
from ..text.typography import without_typography
from .dictionary import Dictionary
from .feature_finder import Choices, FeatureFinder
from .lemma_finder import LemmaFinder
from .tables import TELLING_POS, Exceptions, FormTables, LemmaSettings

MAX_ENTRIES = 200_000  # about 40 MB, after which the cache starts afresh

UNIVERSAL_POS = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"),
    *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
)
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xBB67AE8584CAA73B, 0x2545F4914F6CDD1D], np.uint64)
_SPACE = -1  # as a context: whitespace passes on that of the word before it


class Column(NamedTuple):
    """An attribute's value for each token."""

    strings: list[str]
    numbers: Ints  # [tokens], in `strings`


class FormFinder:
    """Remembers each tagged word's lemma and features, so that they are found once."""

    def __init__(self, tables: FormTables, attrs: tuple[str, ...]) -> None:
        self._tables, self._contexts = tables, Vocabulary(tables.features.contexts)
        self._finds_morphs = "morph" in attrs and len(tables.features.morphs) > 1
        self._lock = threading.Lock()
        self._forget()

    def _forget(self) -> None:
        self._finders: dict[tuple[str, str], tuple[LemmaFinder, FeatureFinder | None]] = {}
        self._choices = Choices(len(self._contexts))
        self._numbers: dict[int, int] = {}  # of the remembered words, by key
        self._lemmas = [""]  # [remembered words], from 1
        # [remembered words, 2]: where its choices start, and the context that it is to the next.
        self._features: Ints = np.zeros((1, 2), np.int64)

    def __call__(
        self, hashes: Ints, marks: Ints, spell: Callable[[list[int]], Iterable[Iterable[str]]]
    ) -> dict[str, Column]:
        """Find the lemmas and features of a batch.

        `hashes` is [tokens, 3], uint64: of each one's word, tag and POS. `spell` gives the three
        strings of some tokens. `marks` is 1 where a sentence starts.
        """
        keys = hashes.dot(_MIXERS).tolist()
        with self._lock:
            if len(self._lemmas) > MAX_ENTRIES:
                self._forget()
            numbers = np.fromiter(map(self._numbers.get, keys, repeat(0)), np.int64, len(keys))
            if np.count_nonzero(numbers) < len(numbers):
                missed = (numbers == 0).nonzero()[0].tolist()
                new = {keys[token]: token for token in missed}
                self._remember(new, spell(list(new.values())))
                numbers[missed] = [self._numbers[keys[token]] for token in missed]
            columns = {"lemma": Column(self._lemmas, numbers)}
            if self._finds_morphs:
                columns["morph"] = Column(
                    self._tables.features.morphs, self._morphs(numbers, marks)
                )
        return columns

    def _remember(self, keys: Iterable[int], words: Iterable[Iterable[str]]) -> None:
        first = len(self._lemmas)
        lemmas, *features = zip(*starmap(self.find, words), strict=True)
        self._features = put(self._features, first, np.array(features).T)
        self._lemmas += lemmas
        self._numbers.update(zip(keys, count(first)))

    def _morphs(self, numbers: Ints, marks: Ints) -> Ints:
        """Each token's features depend on the last word before it in its sentence."""
        starts, own_contexts = self._features.take(numbers, axis=0).T
        contexts = np.empty_like(numbers)
        contexts[1:] = own_contexts[:-1]
        contexts[marks == 1] = BOUNDARY
        if np.count_nonzero(after_space := contexts == _SPACE):
            contexts = contexts[np.maximum.accumulate(np.arange(len(contexts)) * ~after_space)]
        return self._choices.morphs.take(starts + contexts)

    def find(self, word: str, tag: str, pos: str) -> tuple[str, int, int]:
        """A tagged word's lemma, and its row of `_features`."""
        if (finders := self._finders.get((tag, pos))) is None:
            finders = self._finders[tag, pos] = (
                LemmaFinder(self._tables, tag, pos),
                FeatureFinder(self._tables, tag, pos, self._choices)
                if self._finds_morphs
                else None,
            )
        lemmas, features = finders
        lemma = (self._tables.exceptions and self._exception(word, tag, pos)) or lemmas.find(word)
        if features is None or word.isspace():
            return lemma, 0, _SPACE
        return lemma, features.find(word), self._context(word, tag, pos)

    def _exception(self, word: str, tag: str, pos: str) -> str | None:
        lemmas = self._tables.exceptions.get(without_typography(word), {})
        return lemmas.get(tag) or lemmas.get(pos) or lemmas.get("")

    def _context(self, word: str, tag: str, pos: str) -> int:
        numbers = self._contexts.index
        may_tell = pos in TELLING_POS or not pos
        own = may_tell and numbers.get(f" {without_typography(word).lower()}")
        return own or numbers.get(tag) or numbers.get(pos) or self._contexts.unknown


class WordLemmatizer(CountedModel[LemmaSettings, FormFinder]):
    OTHER_REMEDY = "or leave out hmm_lemmatizer"

    def __init__(self, attrs: tuple[str, ...]) -> None:
        super().__init__(attrs, Counts.empty(("tag", "pos", *attrs), history=0), LemmaSettings({}))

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
        self.tell(self.told._replace(exceptions=tidy))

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

    def add_dictionary(self, dictionary: Dictionary) -> None:
        self.tell(self.told._replace(dictionary=self.told.dictionary | dictionary))

    def _build(self, counts: Counts, told: LemmaSettings) -> FormFinder:
        return FormFinder(self._estimate(counts, told), self.attrs)

    def _load_built(
        self, digest: bytes, read: Callable[[], tuple[Counts, LemmaSettings]]
    ) -> FormFinder:
        tables = cached(FormTables, (digest, self.attrs), lambda: self._estimate(*read()))
        return FormFinder(tables, self.attrs)

    def _estimate(self, counts: Counts, told: LemmaSettings) -> FormTables:
        if not any(map(counts.has, self.attrs)):
            raise HMMTagError(
                f"The lemmatizer has not seen any token with {' or '.join(self.attrs)}. Train or "
                "load it first. For the English one, use "
                'nlp.add_pipe("hmm_lemmatizer", source=spacy.load("spacy_hmmtag")).'
            )
        return FormTables.estimate(counts, told)

    def _joined(self, other: LemmaSettings) -> LemmaSettings:
        """Where they disagree, this model's hold."""
        ours, theirs = self.told.exceptions, other.exceptions
        exceptions = {word: theirs.get(word, {}) | ours.get(word, {}) for word in theirs | ours}
        dictionary = self.told.dictionary | other.dictionary
        endings_only = self.told.endings_only if self.has_learnt else other.endings_only
        return LemmaSettings(exceptions, dictionary, endings_only)

    def _write_settings(self, exclude: Collection[str]) -> dict[str, Any]:
        (exceptions, dictionary, endings_only), settings = self.told, dict[str, Any]()
        if "cfg" not in exclude:
            rows = [(word, *item) for word, lemmas in exceptions.items() for item in lemmas.items()]
            settings["exceptions"] = sorted(rows)
        if "model" not in exclude:
            settings |= {"dictionary": dictionary.lines, "endings_only": endings_only}
        return settings

    def _read_settings(self, settings: dict[str, Any], exclude: Collection[str]) -> LemmaSettings:
        exceptions: Exceptions = {}
        for word, tag, lemma in map(strings, settings.get("exceptions", ())):
            exceptions.setdefault(word, {})[tag] = lemma
        exceptions = self.told.exceptions if "cfg" in exclude else exceptions
        if "model" in exclude:
            return self.told._replace(exceptions=exceptions)
        lines = tuple((pos, text) for pos, text in map(strings, settings.get("dictionary", ())))
        return LemmaSettings(
            exceptions, Dictionary(lines), bool(settings.get("endings_only", True))
        )
