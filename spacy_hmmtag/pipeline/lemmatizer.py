"""The `hmm_lemmatizer` component."""

# No `from __future__ import annotations` here: spaCy validates `initialize` by its annotations.

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..arrays import Ints, mix
from ..errors import HMMTagError
from ..tagging.word_lemmatizer import TaggedWord, WordLemmatizer
from .counting_pipe import CountingPipe, Exclude
from .docs import DocArrays
from .example_counter import NoLabels
from .scorer import key_of

FACTORY = "hmm_lemmatizer"
NO_TAGS = (
    "No tagger has run before the lemmatizer, so it must guess each word's part of speech. Put "
    "hmm_tagger or another component that sets token.tag or token.pos before it, or disable it."
)


def score(examples: Iterable[Example], *, attrs: Sequence[str], **_: Any) -> dict[str, Any]:
    examples = list(examples)
    scores = (Scorer.score_token_attr(examples, attr, getter=key_of) for attr in attrs)
    return {name: value for each in scores for name, value in each.items()}


def create_scorer() -> Callable[..., dict[str, Any]]:
    return score


class HMMLemmatizer(CountingPipe):
    """Gives tagged words their lemmas, by counting. Make one with `nlp.add_pipe`."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold
    core: WordLemmatizer
    default_scorer = staticmethod(score)

    def __init__(
        self,
        vocab: Vocab,
        name: str = FACTORY,
        *,
        attrs: Sequence[str] = ("lemma",),
        overwrite: bool = False,
        scorer: Callable[..., dict[str, Any]] | None = score,
    ) -> None:
        if sorted(attrs) not in (["lemma"], ["lemma", "morph"]):
            raise HMMTagError(f'attrs is {attrs}. Make it ["lemma"] or ["lemma", "morph"].')
        core = WordLemmatizer(tuple(sorted(attrs)))
        super().__init__(vocab, name, core, overwrite, scorer)

    def _annotate(self, docs: list[Doc]) -> None:
        arrays = DocArrays(docs, ("tag", "pos", *self.attrs))
        self._write(arrays, self._find(arrays))

    def predict(self, docs: Iterable[Doc]) -> list[Ints]:
        """Each Doc's string keys, as [tokens, attrs], for `set_annotations`."""
        arrays = DocArrays(list(docs), ("tag", "pos"))
        return arrays.split(self._find(arrays))

    def set_annotations(self, docs: Iterable[Doc], predictions: Sequence[Ints]) -> None:
        keys = np.concatenate([np.zeros((0, len(self.attrs)), np.uint64), *predictions])
        self._write(DocArrays(list(docs), ("tag", "pos", *self.attrs)), keys)

    def _find(self, arrays: DocArrays) -> Ints:
        find, columns = self.core.built, (arrays.keys, *arrays.values.T[:2])
        if len(arrays.keys) and not np.count_nonzero(arrays.values[:, :2]):
            warnings.warn(NO_TAGS, stacklevel=2)

        def spell(tokens: Ints) -> Iterator[TaggedWord]:
            words, tags, pos = (arrays.texts(column[tokens].tolist()) for column in columns)
            return zip(words, tags, pos, strict=True)

        entries, lemmas, morphs = find(mix(*columns), spell, arrays.marks == 1)
        keys = np.zeros((len(entries), len(self.attrs)), np.uint64)
        keys[:, 0] = arrays.intern(lemmas)[entries]
        if morphs is not None:
            used = np.bincount(morphs).nonzero()[0]
            keys[:, 1] = arrays.intern([find.morphs[i] for i in used.tolist()])[
                used.searchsorted(morphs)
            ]
        return keys

    def _write(self, arrays: DocArrays, keys: Ints) -> None:
        had = arrays.values[:, 2:]
        arrays.write(
            self.attrs, np.where((had != 0) & (keys == 0 if self.overwrite else True), had, keys)
        )

    @property
    def exceptions(self) -> Mapping[str, Mapping[str, str]]:
        return MappingProxyType(self.core.told)

    def set_exceptions(self, exceptions: Mapping[str, str | Mapping[str, str]]) -> None:
        """Give each of these words this lemma, or a lemma for each of some tags."""
        self.core.set_exceptions(exceptions)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        exceptions: dict[str, Any] | None = None,
    ) -> None:
        """Forget all counts, and count every example. If none has a lemma, the counts stay."""
        if exceptions is not None:
            self.set_exceptions(exceptions)
        try:
            self._count_all(get_examples, nlp, may_lack=False)
        except NoLabels:
            if not self.core.has_learnt:
                raise
            self.counter.warn(f"No example has lemmas, so {self.name} keeps what it has learnt.")

    def from_disk(self, path: str | Path, *, exclude: Exclude = ()) -> "HMMLemmatizer":
        """As with `nlp.from_bytes`, a pipeline saved without one leaves this one as it is."""
        is_left_out = (Path(path).parent / "config.cfg").is_file() and not Path(path).exists()
        if is_left_out and self.core.has_learnt:
            return self
        return super().from_disk(path, exclude=exclude)


def find_lemmatizer(nlp: Language) -> HMMLemmatizer | None:
    return next((pipe for _, pipe in nlp.pipeline if isinstance(pipe, HMMLemmatizer)), None)
