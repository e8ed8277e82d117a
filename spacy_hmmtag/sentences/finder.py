"""Where the sentences of a text start. One finder serves every set of rules."""

from collections.abc import Callable, Sequence
from itertools import compress, count
from operator import not_
from typing import Any, Protocol

from ..arrays.memo import Memo


class Rules(Protocol):
    def kind(self, word: str) -> Any:
        """All that the rules ask of a word taken alone. It must not be empty."""

    def starts(self, kinds: list[Any], spaces: Sequence[object]) -> list[int]:
        """The tokens after the first that start a sentence."""


class SentenceFinder:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self._kinds = Memo(rules.kind)

    def starts(
        self, words: Sequence[Any], spaces: Sequence[object], spell: Callable[[Any], str] = str
    ) -> list[int]:
        """The tokens that start a sentence. `spaces` says whether a space follows each.

        The words may be keys, as in a Doc, which `spell` turns into strings.
        """
        if not words:
            return []
        known = self._kinds
        kinds = list(map(known.get, words))
        if not all(kinds):
            for i in compress(count(), map(not_, kinds)):
                kinds[i] = known.get(words[i]) or known.remember(words[i], spell(words[i]))
        return [0, *self.rules.starts(kinds, spaces)]
