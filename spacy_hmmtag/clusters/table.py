"""A clustering, as the model holds it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat

import numpy as np

from ..arrays import Ints
from ..text.typography import without_typography


@dataclass(frozen=True)
class Clusters:
    """The leaves of a binary tree, numbered from 1. Number 0 is for a word in no cluster."""

    paths: tuple[str, ...]  # [clusters], sorted: the branches from the root, as "0110"
    members: tuple[str, ...]  # [clusters], the sorted words of each, with line breaks between

    def __post_init__(self) -> None:
        if not 0 < len(self.paths) == len(self.members) or list(self.paths) != sorted(self.paths):
            raise ValueError("each cluster needs a path and members, in the order of the paths")

    @classmethod
    def of(cls, path_of: Mapping[str, str]) -> "Clusters":
        """Of several words that differ only in typography, the first decides."""
        decided = {without_typography(word): path_of[word] for word in reversed(list(path_of))}
        words: dict[str, list[str]] = {}
        for word in sorted(decided):
            if word.strip() and "\n" not in word:
                words.setdefault(decided[word], []).append(word)
        paths = tuple(sorted(words))
        return cls(paths, tuple("\n".join(words[path]) for path in paths))

    @cached_property
    def _numbers(self) -> dict[str, int]:
        numbers: dict[str, int] = {}
        for number, words in enumerate(self.members, 1):
            numbers.update(zip(words.split("\n"), repeat(number)))
        return numbers

    def numbers(self, words: Sequence[str]) -> Ints:
        """[words], each one's cluster."""
        return np.fromiter(map(self._numbers.get, words, repeat(0)), np.int64, len(words))

    def ancestors(self, depth: int | None) -> Ints:
        """[1 + clusters], numbering the nodes at this depth. Number 0 stays by itself."""
        nodes: dict[str, int] = {}
        return np.array([0, *(nodes.setdefault(p[:depth], len(nodes) + 1) for p in self.paths)])
