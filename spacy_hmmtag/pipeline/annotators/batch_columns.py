"""An annotated batch as flat columns: what an annotator gives, and what the writers take."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import compress, pairwise, starmap
from typing import Any, NamedTuple, Protocol

import numpy as np

from ...corpora import Sentence
from ...store.arrays import offsets
from ...tagger.answers import Tagging
from ...text.surface import Multiword

CHARACTERS_PER_TOKEN = 5


class Columns(NamedTuple):
    """A batch's sentences, laid end to end. None of them is empty."""

    words: list[str]  # [tokens], those of whitespace included
    labels: dict[str, list[str]]  # [tokens] for each attribute that is set; "" where it is not
    spaces: list[bool]  # [tokens]: whether a space follows
    bounds: list[int]  # [sentences + 1]
    origins: list[int]  # [sentences]: the input that each came from
    confidences: list[float] | None = None  # [tokens]
    n_best: list[list[Tagging]] | None = None  # [sentences]
    multiwords: Sequence[Multiword] = ()  # in order

    def sentences(self) -> Iterator[slice]:
        """Each sentence's slice of the columns."""
        return starmap(slice, pairwise(self.bounds))

    def multiwords_by_sentence(self) -> list[list[Multiword]]:
        """Each sentence's multiword tokens, with places that count from its start."""
        found: list[list[Multiword]] = [[] for _ in self.origins]
        for start, end, text in self.multiwords:
            sentence = bisect_right(self.bounds, start) - 1
            first, stop = self.bounds[sentence : sentence + 2]
            if end <= stop:
                found[sentence].append(Multiword(start - first, end - first, text))
        return found

    def with_ud_features(self) -> "Columns":
        """The batch with each token's features in UD's order."""
        morphs = self.labels.get("morph")
        if not morphs:
            return self
        return self._replace(labels=self.labels | {"morph": list(map(in_ud_order, morphs))})

    def without_whitespace(self) -> "Columns":
        """The batch without whitespace tokens. Each becomes a space after the word before it."""
        if not any(map(str.isspace, self.words)):
            return self
        is_space = np.fromiter(map(str.isspace, self.words), bool, len(self.words))
        is_word = (~is_space).tolist()
        spaces = np.array(self.spaces)
        next_starts_sentence = np.isin(np.arange(1, len(spaces)), self.bounds)
        spaces[:-1] |= is_space[1:] & ~next_starts_sentence
        places = offsets(is_word)  # [tokens + 1]: from an old place to the new one
        bounds = places[self.bounds]
        has_words = (np.diff(bounds) > 0).tolist()

        def kept(column: list[Any]) -> list[Any]:
            return list(compress(column, is_word))

        confidences, n_best = self.confidences, self.n_best
        if confidences:
            confidences = kept(confidences)
        if n_best:
            n_best = [
                [Tagging(list(compress(tags, is_word[sentence])), score) for tags, score in best]
                for sentence, best in zip(self.sentences(), n_best, strict=True)
            ]
            n_best = list(compress(n_best, has_words))
        return Columns(
            kept(self.words),
            {attr: kept(values) for attr, values in self.labels.items()},
            kept(spaces.tolist()),
            np.unique(bounds).tolist(),
            list(compress(self.origins, has_words)),
            confidences,
            n_best,
            [Multiword(int(places[a]), int(places[b]), text) for a, b, text in self.multiwords],
        )


class Annotator(Protocol):
    """Runs a pipeline. What it gives an input does not depend on the rest of the batch."""

    def texts(self, texts: Sequence[str]) -> Columns:
        """Split each text into sentences and tokens, and label them."""

    def sentences(self, sentences: Sequence[Sentence]) -> Columns:
        """Label these words, and keep the words, spaces and sentences exactly as they are."""


@lru_cache(maxsize=2**14)
def in_ud_order(features: str) -> str:
    """Sort features and their values regardless of case, as UD does. spaCy puts capitals first."""
    pairs = [feature.partition("=") for feature in features.split("|")]
    if not all(equals for _, equals, _ in pairs):
        return features
    ordered = (f"{name}={','.join(sorted(of.split(','), key=str.lower))}" for name, _, of in pairs)
    return "|".join(sorted(ordered, key=str.lower))
