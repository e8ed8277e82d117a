"""A clustering, as the model holds it."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...store.arrays import Ints, arange, int_array
from ...typography import without_typography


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
        """Group words by their paths. Where they differ only in typography, the first decides."""
        decided = {without_typography(word): path_of[word] for word in reversed(list(path_of))}
        words: dict[str, list[str]] = {}
        for word in sorted(decided):
            if word.strip() and "\n" not in word:
                words.setdefault(decided[word], []).append(word)
        paths = tuple(sorted(words))
        return cls(paths, tuple("\n".join(words[path]) for path in paths))

    def numbered(self) -> tuple[list[str], Ints]:
        """The words, and each one's cluster."""
        sizes = [words.count("\n") + 1 for words in self.members]
        return "\n".join(self.members).split("\n"), arange(1, len(sizes) + 1).repeat(sizes)

    def ancestors(self, depth: int | None) -> Ints:
        """The number of each cluster's node at this depth: [1 + clusters]. 0 stays by itself."""
        nodes: dict[str, int] = {}
        return int_array([0, *(nodes.setdefault(p[:depth], len(nodes) + 1) for p in self.paths)])
