"""All that a lemmatizer has learnt or been told, and its work on a batch of tagged words."""

import threading
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import repeat, starmap
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Bools, Ints, group, put
from ..counts import BOUNDARY, Counts
from ..counts.file_format import strings
from ..errors import HMMTagError
from ..models.word_forms import NO_FEATURES, WordForms
from ..text.typography import without_typography
from .counted_model import CountedModel

MAX_ENTRIES = 200_000  # about 40 MB, after which the cache starts afresh

Exceptions = dict[str, dict[str, str]]  # word -> tag or POS, or "" for any -> lemma
TaggedWord = tuple[str, str, str]  # word, tag, pos


class Forms(NamedTuple):
    """A batch's results. An *entry* is a distinct tagged word of it."""

    entries: Ints  # [tokens]
    lemmas: list[str]  # [entries]
    morphs: Ints | None  # [tokens], into `FormFinder.morphs`


class FormFinder:
    """Remembers each tagged word's lemma and features, so that they are found once."""

    def __init__(self, counts: Counts, attrs: tuple[str, ...], exceptions: Exceptions) -> None:
        self._forms, self._exceptions = WordForms(counts), exceptions
        self.morphs = [NO_FEATURES, *self._forms.morph.values.strings[1:]]
        self._finds_morphs = "morph" in attrs and len(self.morphs) > 1
        self._lock = threading.Lock()
        self._forget()

    def _forget(self) -> None:
        self._numbers: dict[int, int] = {}  # by key
        self._lemmas: list[str] = []  # [remembered words]
        self._contexts: Ints = np.zeros(0, np.int64)  # [remembered words], -1 for whitespace
        self._rows: Ints = np.zeros(0, np.int64)  # [remembered words], in `_choices`
        self._row_of: dict[int, int] = {}  # by the identity of an array that WordForms keeps
        n_contexts = self._forms.n_contexts if self._finds_morphs else 0
        self._choices: Ints = np.zeros((1, n_contexts), np.int32)  # row 0 is for whitespace

    def __call__(
        self, keys: Ints, spell: Callable[[Ints], Iterable[TaggedWord]], starts: Bools
    ) -> Forms:
        """`keys` is [tokens], equal for equal tagged words. `spell` gives those at some places."""
        places, entries = group(keys)
        listed = keys[places].tolist()
        with self._lock:
            if len(self._lemmas) > MAX_ENTRIES:
                self._forget()
            numbers = np.fromiter(map(self._numbers.get, listed, repeat(-1)), int, len(listed))
            if len(new := (numbers < 0).nonzero()[0]):
                numbers[new] = len(self._lemmas) + np.arange(len(new))
                self._remember(keys[places[new]].tolist(), list(spell(places[new])))
            morphs = self._morphs(numbers[entries], starts) if self._finds_morphs else None
            return Forms(entries, list(map(self._lemmas.__getitem__, numbers.tolist())), morphs)

    def _remember(self, keys: list[int], words: list[TaggedWord]) -> None:
        first = len(self._lemmas)
        if self._finds_morphs:
            contexts = [-1 if x[0].isspace() else self._forms.context(*x) for x in words]
            self._contexts = put(self._contexts, first, np.array(contexts))
            self._rows = put(self._rows, first, np.array(list(starmap(self._row, words))))
        self._lemmas += list(starmap(self._lemma if self._exceptions else self._forms.lemma, words))
        self._numbers.update(zip(keys, range(first, len(self._lemmas)), strict=True))

    def _lemma(self, word: str, tag: str, pos: str) -> str:
        told = self._exceptions.get(without_typography(word), {})
        return told.get(tag) or told.get(pos) or told.get("") or self._forms.lemma(word, tag, pos)

    def _row(self, word: str, tag: str, pos: str) -> int:
        if word.isspace():
            return 0
        choices = self._forms.features_of(tag, pos)(word)
        if id(choices) not in self._row_of:
            self._row_of[id(choices)] = row = 1 + len(self._row_of)
            self._choices = put(self._choices, row, choices[None])
        return self._row_of[id(choices)]

    def _morphs(self, numbers: Ints, starts: Bools) -> Ints:
        """Each token's features depend on the last word before it in its sentence."""
        contexts = np.append(BOUNDARY, self._contexts[numbers])[:-1]
        contexts[starts] = BOUNDARY
        last_word = np.maximum.accumulate(np.arange(len(contexts)) * (contexts >= 0))
        return self._choices[self._rows[numbers], contexts[last_word]]


class WordLemmatizer(CountedModel[Exceptions, FormFinder]):
    OTHER_REMEDY = "or leave out hmm_lemmatizer"

    def __init__(self, attrs: tuple[str, ...]) -> None:
        super().__init__(attrs, Counts.empty(("tag", "pos", *attrs), history=0), {})

    def set_exceptions(self, exceptions: Mapping[str, str | Mapping[str, str]]) -> None:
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
        self.tell(tidy)

    def _build(self, counts: Counts, told: Exceptions) -> FormFinder:
        if not any(map(counts.has, self.attrs)):
            raise HMMTagError(
                f"The lemmatizer has not seen any token with {' or '.join(self.attrs)}. Train or "
                "load it first. For the English one, use "
                'nlp.add_pipe("hmm_lemmatizer", source=spacy.load("spacy_hmmtag")).'
            )
        return FormFinder(counts, self.attrs, told)

    def _joined(self, other: Exceptions) -> Exceptions:
        """Where they disagree, this model's hold."""
        return {word: other.get(word, {}) | self.told.get(word, {}) for word in other | self.told}

    def _write_settings(self, exclude: Collection[str]) -> dict[str, Any]:
        rows = [(word, *item) for word, lemmas in self.told.items() for item in lemmas.items()]
        return {} if "cfg" in exclude else {"exceptions": sorted(rows)}

    def _read_settings(self, settings: dict[str, Any], exclude: Collection[str]) -> Exceptions:
        exceptions: Exceptions = {}
        for word, tag, lemma in map(strings, settings.get("exceptions", ())):
            exceptions.setdefault(word, {})[tag] = lemma
        return self.told if "cfg" in exclude else exceptions
