"""The lemmas and features of a batch of tagged words."""

import threading
from collections.abc import Callable, Iterable
from itertools import compress, count, repeat, starmap
from operator import not_
from typing import NamedTuple

import numpy as np

from .. import kernel
from ..arrays import Ints, put
from ..typography import without_typography
from .choices import Choice, Context, LabelValues
from .context_tables import BOUNDARY_CONTEXT, TELLING_POS, word_context
from .lemma_finder import LemmaFinder
from .tables import FormTables

MAX_ENTRIES = 200_000  # about 60 MB, after which the cache starts afresh

_MIXERS = np.array([0x9E3779B97F4A7C15, 0xBB67AE8584CAA73B, 0x2545F4914F6CDD1D], np.uint64)
_BOUNDARY: Context = BOUNDARY_CONTEXT, 0
# A word sees past the neighbours whose rank is higher than its own.
_WORD, _ADVERB, _WHITESPACE = range(3)


class Column(NamedTuple):
    """An attribute's value for each token."""

    strings: list[str]
    numbers: Ints  # [tokens], in `strings`


class Form(NamedTuple):
    """What is known of a tagged word before its neighbours are. The kernel reads it by place."""

    lemma: str
    lemmas: Choice | None  # if its neighbours choose the lemma
    features: int | Choice
    context: Context  # what it is to its neighbours
    rank: int


class _Finders(NamedTuple):
    """For the words that have one tag and POS."""

    lemma: LemmaFinder
    rival_lemmas: LabelValues | None
    features: LabelValues | None
    context: int
    rank: int


class FormFinder:
    """Remembers each tagged word's form, so that it is found once.

    `convert` takes a word, its tag and its lemma, and gives the lemma in other conventions.
    """

    def __init__(
        self,
        tables: FormTables,
        attrs: tuple[str, ...],
        convert: Callable[[str, str, str], str] | None = None,
    ) -> None:
        self.tables, self._convert = tables, convert
        self._finds_morphs = "morph" in attrs and len(tables.features.values) > 1
        self._extension = kernel.compiled()
        self._choose = self._extension.choose if self._extension else _choose
        self._lock = threading.Lock()
        self._forget()

    def _forget(self) -> None:
        self._finders: dict[tuple[str, str], _Finders] = {}
        # The first lemmas are those that neighbours choose. Then each remembered word has its own.
        rivals = self.tables.rival_lemmas
        self._lemmas = [*rivals.values] if rivals else [""]
        self._numbers: dict[int, int] = {}  # by a remembered word's key, its place in `_lemmas`
        self._forms = [Form("", None, 0, _BOUNDARY, _WORD)] * len(self._lemmas)
        # [remembered words]: the number of its features, or -1 if its neighbours have a say.
        self._morphs: Ints = np.zeros(len(self._lemmas), np.int64)
        self._n_tokens = 0  # since the size of the cache was checked

    def __call__(
        self, hashes: Ints, marks: Ints, spell: Callable[[list[int]], Iterable[Iterable[str]]]
    ) -> dict[str, Column]:
        """Find the lemmas and features of a batch.

        `hashes` is [tokens, 3], uint64: of each one's word, tag and POS. `spell` gives the three
        strings of some tokens. `marks` is 1 where a sentence starts.
        """
        keys = hashes.dot(_MIXERS).tolist()
        with self._lock:
            self._keep_small(len(keys))
            numbers = list(map(self._numbers.get, keys, repeat(0)))
            if not all(numbers):
                missing = list(compress(count(), map(not_, numbers)))
                new = {keys[token]: token for token in missing}
                self._remember(new, spell(list(new.values())))
                for token in missing:
                    numbers[token] = self._numbers[keys[token]]
            lemmas = np.array(numbers, np.int64)
            morphs = self._morphs.take(lemmas)
            self._choose(self._forms, numbers, marks, lemmas, morphs, _BOUNDARY)
            columns = {"lemma": Column(self._lemmas, lemmas)}
            if self._finds_morphs:
                columns["morph"] = Column(self.tables.features.values, morphs)
        return columns

    def _keep_small(self, n_tokens: int) -> None:
        self._n_tokens += n_tokens
        if self._n_tokens > MAX_ENTRIES // 10:
            values = (
                v for each in self._finders.values() for v in (each.rival_lemmas, each.features)
            )
            self._n_tokens = 0
            if len(self._lemmas) + sum(each.n_answers for each in values if each) > MAX_ENTRIES:
                self._forget()

    def _remember(self, keys: Iterable[int], words: Iterable[Iterable[str]]) -> None:
        first, forms = len(self._lemmas), list(starmap(self.find, words))
        morphs = [
            form.features if type(form.features) is int and form.lemmas is None else -1
            for form in forms
        ]
        self._morphs = put(self._morphs, first, np.array(morphs))
        self._forms += forms
        self._lemmas += [form.lemma for form in forms]
        self._numbers.update(zip(keys, count(first)))

    def find(self, word: str, tag: str, pos: str) -> Form:
        tables = self.tables
        exception = tables.exceptions and self._exception(word, tag, pos)
        if self._convert and tag:  # its POS is in those conventions too
            pos = ""
        finders = self._finders.get((tag, pos)) or self._finders_for(tag, pos)
        lemma = exception or finders.lemma.find(word)
        if word.isspace():
            return Form(lemma, None, 0, _BOUNDARY, _WHITESPACE)
        if self._convert:
            lemma = exception or self._convert(word, tag, lemma)
        if not (self._finds_morphs or (tables.rival_lemmas and not self._convert)):
            return Form(lemma, None, 0, _BOUNDARY, _WORD)

        lower, own_context = without_typography(word).lower(), 0
        row = tables.lowers.id(lower)
        if not tables.endings_only or not pos or pos in TELLING_POS:
            own_context = tables.contexts.id(word_context(lower)) % tables.contexts.unknown
        has_rivals = not (exception or self._convert) and lemma.islower()
        lemmas = (
            finders.rival_lemmas.lemmas_of(row) if finders.rival_lemmas and has_rivals else None
        )
        features = finders.features.features_of(row) if finders.features else 0
        return Form(lemma, lemmas, features, (finders.context, own_context), finders.rank)

    def _finders_for(self, tag: str, pos: str) -> _Finders:
        tables = self.tables
        lemma_finder, rivals, features = LemmaFinder(tables, tag, pos), None, None
        if tables.rival_lemmas:
            rivals = LabelValues(tables.rival_lemmas, lemma_finder.labels, self._extension)
        if self._finds_morphs:
            labels = tables.agreeing(tag, pos, tables.features.by_side[0])
            features = LabelValues(tables.features, labels, self._extension)
        known = (name for name in (tag, pos) if name and name in tables.contexts)
        context = tables.contexts.id(next(known, "\n"))
        is_adverb = tag == "RB" or (pos == "ADV" and tag != "WRB")
        rank = _ADVERB if is_adverb and not tables.endings_only else _WORD
        self._finders[tag, pos] = _Finders(lemma_finder, rivals, features, context, rank)
        return self._finders[tag, pos]

    def _exception(self, word: str, tag: str, pos: str) -> str | None:
        lemmas = self.tables.exceptions.get(without_typography(word), {})
        return lemmas.get(tag) or lemmas.get(pos) or lemmas.get("")


def _choose(
    forms: list[Form],
    numbers: list[int],
    marks: Ints,
    lemmas: Ints,
    morphs: Ints,
    boundary: Context,
) -> None:
    """Where `morphs` is -1, let a token's nearest neighbours in its sentence choose its values.

    `numbers` has each token's place in `forms`. The kernel has a twin of this, `choose`.
    """
    starts = [*marks.tolist(), 1]
    for token in (morphs < 0).nonzero()[0].tolist():
        _, lemma_choice, features, _, rank = forms[numbers[token]]
        before = token
        while starts[before] != 1 and forms[numbers[before - 1]].rank > rank:
            before -= 1
        after = token + 1
        while starts[after] != 1 and forms[numbers[after]].rank > rank:
            after += 1
        contexts = (
            boundary if starts[before] == 1 else forms[numbers[before - 1]].context,
            boundary if starts[after] == 1 else forms[numbers[after]].context,
        )
        morphs[token] = features if isinstance(features, int) else features[contexts]
        if lemma_choice is not None:
            lemmas[token] = lemma_choice[contexts]
