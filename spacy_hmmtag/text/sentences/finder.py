"""Where the sentences of a text start. One finder serves every set of rules."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from ...store.arrays import Ints
from ...store.memo import Memo, key_memo


class Rules(Protocol):
    def kind(self, word: str) -> Any:
        """All that the rules ask of a word taken alone."""

    def starts(self, kinds: list[Any], spaces: Sequence[object]) -> list[int]:
        """The tokens after the first that start a sentence."""


class SentenceFinder:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self._kinds, self._kinds_by_key = Memo(rules.kind), key_memo()

    def starts(
        self, words: list[str] | Ints, spaces: Sequence[object], spell: Callable[[int], str] = str
    ) -> list[int]:
        """The tokens that start a sentence. `spaces` says whether a space follows each.

        The words may be uint64 keys, as in a Doc, which `spell` turns into strings.
        """
        if isinstance(words, list):
            kinds = list(map(self._kinds.__getitem__, words))
        else:
            kinds = self._kinds_by_key(words, lambda i: self.rules.kind(spell(words.item(i))))
        return [0, *self.rules.starts(kinds, spaces)] if kinds else []
