"""Where sentences start, in a batch of texts whose tokens are in flat arrays."""

from collections.abc import Iterable

import numpy as np

from ..arrays import Bools, Ints
from .gaps import find_gaps, sides
from .sentence_counts import SentenceCounts
from .word_kinds import Before, Side, WordKind, kind_v1, kind_v2

MAX_WORDS = 2**17  # whose kinds are remembered
MAX_LENGTH = 80  # of a word that is


class SentenceFinder(dict[str, bytes]):
    """The rules of v2, or without counts those of v1. It maps a word to its `WordKind`."""

    def __init__(self, enders: frozenset[str], counts: SentenceCounts | None) -> None:
        self.enders, self.classes = enders, counts and counts.classes
        self.ends = counts.ends() if counts else None

    def __missing__(self, word: str) -> bytes:
        enders, classes = self.enders, self.classes
        kind = bytes(kind_v2(word, enders, classes) if classes else kind_v1(word, enders))
        if len(word) <= MAX_LENGTH:
            if len(self) >= MAX_WORDS:
                self.clear()
            self[word] = kind
        return kind

    def kinds(self, words: Iterable[str]) -> Ints:
        """[words, the fields of `WordKind`]"""
        data = b"".join(map(self.__getitem__, words))
        return np.frombuffer(data, np.uint8).reshape(-1, len(WordKind._fields))

    def starts(self, kinds: Ints, spaces: Bools, bounds: Ints) -> Bools:
        """[tokens]: whether each starts a sentence. Text i is `bounds[i] : bounds[i + 1]`."""
        starts = np.zeros(len(kinds) + 1, bool)
        starts[bounds] = True
        if len(kinds):
            find = self._after_enders if self.ends is None else self._at_likely_gaps
            starts[find(kinds, spaces, bounds)] = True
        return starts[:-1]

    def _after_enders(self, kinds: Ints, spaces: Bools, bounds: Ints) -> Ints:
        side, _ = sides(kinds[:, 0], spaces, bounds)
        tokens = np.flatnonzero((side == Side.OWN) | (side == Side.OPENS))
        is_ender = kinds[tokens, 1] == Before.END
        texts = bounds.searchsorted(tokens, side="right")
        return tokens[1:][is_ender[:-1] & ~is_ender[1:] & (texts[:-1] == texts[1:])]

    def _at_likely_gaps(self, kinds: Ints, spaces: Bools, bounds: Ints) -> Ints:
        assert self.ends is not None
        gaps = find_gaps(kinds, spaces, bounds)
        is_end = gaps.is_end | self.ends[gaps.before, gaps.after, gaps.between, gaps.second]
        return gaps.start[is_end & ~gaps.is_inside & ~gaps.is_first]
