"""Remembering each tagged word's lemma and features, so that they are found once.

This is the numpy reference for the kernel's class of the same name.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..store.arrays import Ints, put
from ..typography import without_typography
from .choices import Choice, Context
from .context_tables import BOUNDARY_CONTEXT, word_context
from .label_finders import WHITESPACE, WORD, Finders, LabelFinders

_MIXERS = np.array([0x9E3779B97F4A7C15, 0xBB67AE8584CAA73B], np.uint64)
_BOUNDARY: Context = BOUNDARY_CONTEXT, 0


class Form(NamedTuple):
    """What is known of a tagged word before its neighbours are."""

    lemma: str
    lemmas: Choice | None  # if its neighbours choose the lemma
    features: int | Choice
    context: Context  # what it is to its neighbours
    rank: int


class FormCache:
    """Its user holds a lock."""

    def __init__(self, source: LabelFinders) -> None:
        self._source = source
        self._has_own_lemmas = not (source.tables.exceptions or source.convert)
        # The values that neighbours choose, and then the lemma of each remembered word.
        self.strings = source.features + source.rivals
        self._numbers: dict[Any, int] = {}  # by a word and its label, its place in `strings`
        self._forms = [Form("", None, 0, _BOUNDARY, WORD)] * len(self.strings)
        # [strings]: the number of the word's features, or -1 if its neighbours have a say.
        self._features: Ints = np.zeros(len(self.strings), np.int64)
        self._n_answers = 0  # that the choices may remember

    def __len__(self) -> int:
        """About how many things it remembers."""
        return len(self.strings) + self._n_answers

    def read(self, words: Any, labels: Ints, marks: Ints, spell: Callable[[int], str]) -> Ints:
        """[tokens, 2]: the places in `strings` of each token's lemma and features.

        The arguments are those of a `FormFinder`.
        """
        are_strings, label_keys = isinstance(words, list), labels.dot(_MIXERS)
        keys: list[Any]
        if are_strings:
            keys = list(zip(words, label_keys.tolist(), strict=True))
        else:
            keys = (words + label_keys).tolist()
        numbers: list[Any] = list(map(self._numbers.get, keys))
        if None in numbers:
            first = len(self.strings)
            for token in [i for i, number in enumerate(numbers) if number is None]:
                if keys[token] not in self._numbers:
                    tag, pos = map(spell, labels[token].tolist())
                    word = words[token] if are_strings else spell(words.item(token))
                    self._add(keys[token], self._find(word, self._source[tag, pos]))
                numbers[token] = self._numbers[keys[token]]
            features = [
                form.features if type(form.features) is int and form.lemmas is None else -1
                for form in self._forms[first:]
            ]
            self._features = put(self._features, first, np.array(features))
        values = np.empty((len(numbers), 2), np.int64)
        values[:, 0] = numbers
        values[:, 1] = self._features.take(values[:, 0])
        self._choose(numbers, marks, values)
        return values

    def _add(self, key: Any, form: Form) -> None:
        self._numbers[key] = len(self.strings)
        self._forms.append(form)
        self.strings.append(form.lemma)

    def _find(self, word: str, finders: Finders) -> Form:
        tables = self._source.tables
        lemma, is_final = finders.lemma.find(word), False
        if not self._has_own_lemmas:
            lemma, is_final = self._source.amended(word, finders, lemma)
        if word.isspace():
            return Form(lemma, None, 0, _BOUNDARY, WHITESPACE)
        if not self._source.needs_neighbours:
            return Form(lemma, None, 0, _BOUNDARY, WORD)

        lower, own_context, lemmas = without_typography(word).lower(), 0, None
        row = tables.lowers.id(lower)
        if finders.tells:
            own_context = tables.contexts.id(word_context(lower)) % tables.contexts.unknown
        if finders.rival_lemmas and not is_final and lemma.islower():
            lemmas = finders.rival_lemmas.lemmas_of(row)
        features = finders.features.features_of(row) if finders.features else 0
        return Form(lemma, lemmas, features, (finders.context, own_context), finders.rank)

    def _choose(self, numbers: list[int], marks: Ints, values: Ints) -> None:
        """Where the features are -1, let a token's nearest neighbours in its sentence choose."""
        forms, starts, first_rival = self._forms, [*marks.tolist(), 1], len(self._source.features)
        for token in (values[:, 1] < 0).nonzero()[0].tolist():
            _, lemmas, features, _, rank = forms[numbers[token]]
            before = token
            while starts[before] != 1 and forms[numbers[before - 1]].rank > rank:
                before -= 1
            after = token + 1
            while starts[after] != 1 and forms[numbers[after]].rank > rank:
                after += 1
            contexts = (
                _BOUNDARY if starts[before] == 1 else forms[numbers[before - 1]].context,
                _BOUNDARY if starts[after] == 1 else forms[numbers[after]].context,
            )
            if not isinstance(features, int):
                self._n_answers += contexts not in features
                features = features[contexts]
            values[token, 1] = features
            if lemmas is not None:
                self._n_answers += contexts not in lemmas
                values[token, 0] = first_rival + lemmas[contexts]
