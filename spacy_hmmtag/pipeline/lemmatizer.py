"""The `hmm_lemmatizer` component."""

# No `from __future__ import annotations` here: spaCy validates `initialize` by its annotations.

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..errors import HMMTagError
from ..lemmas.form_finder import FormFinder
from ..lemmas.word_lemmatizer import WordLemmatizer
from ..store.arrays import Ints
from ..store.lock import LOCK
from ..text.batch import Batch
from . import example_counter
from .bundled import checked_style, conventions
from .component import CountingPipe
from .docs import keys_of, read, write
from .example_counter import NoLabels
from .learner import Exclude
from .scorer import key_of
from .word_sources import Source, read_dictionary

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
    style = "ud"
    _converting: tuple[FormFinder, FormFinder] | None = None  # the model's own, and spaCy's style

    def __init__(
        self,
        vocab: Vocab,
        name: str = FACTORY,
        *,
        attrs: Sequence[str] = ("lemma",),
        overwrite: bool = False,
        scorer: Callable[..., dict[str, Any]] | None = score,
        style: str = "ud",
        rules: str = "v1",
    ) -> None:
        if sorted(attrs) not in (["lemma"], ["lemma", "morph"]):
            raise HMMTagError(f'attrs is {attrs}. Make it ["lemma"] or ["lemma", "morph"].')
        if rules not in ("v1", "v2", "v3"):
            raise HMMTagError(
                f'The lemmatizer\'s `rules` must be "v1", "v2" or "v3", not {rules!r}.'
            )
        core = WordLemmatizer(tuple(sorted(attrs)), rules)
        super().__init__(vocab, name, core, overwrite, scorer)
        self.style = checked_style(style)

    def read_batch(self, docs: list[Doc]) -> tuple[list[Doc], Batch]:
        return docs, read(docs, ("tag", "pos", *self.core.attrs))

    def annotate_batch(self, batch: Batch) -> None:
        if batch.words and "tag" not in batch.labels and "pos" not in batch.labels:
            warnings.warn(NO_TAGS, stacklevel=2)
        found = self._finder().find(batch)
        for attr in self.core.attrs:
            batch.fill(attr, found[attr], self.overwrite)

    def predict(self, docs: Iterable[Doc]) -> list[Ints]:
        """Each Doc's string keys, as [tokens, attrs], for `set_annotations`."""
        batch = read(docs := list(docs), ("tag", "pos"))
        self.annotate_batch(batch)
        keys = [keys_of(batch, attr, docs[0].vocab) for attr in self.attrs] if docs else []
        return list(batch.by_input(np.array(keys, np.uint64).T))

    def set_annotations(self, docs: Iterable[Doc], predictions: Sequence[Ints]) -> None:
        for doc, keys in zip(docs, predictions, strict=True):
            batch = read([doc], self.attrs)
            for attr, column in zip(self.attrs, keys.T.tolist(), strict=True):
                with LOCK:
                    values = batch.table.numbers([doc.vocab.strings[key] for key in column])
                batch.fill(attr, values, self.overwrite)
            write([doc], batch, self.attrs)

    def _finder(self) -> FormFinder:
        own = self.core.estimated
        if self.style == "ud":
            return own
        if self._converting is None or self._converting[0] is not own:
            converting = FormFinder(own.tables, own.dictionary, self.attrs, conventions().lemma)
            self._converting = own, converting
        return self._converting[1]

    @property
    def exceptions(self) -> Mapping[str, Mapping[str, str]]:
        return MappingProxyType(self.core.resources.exceptions)

    def set_exceptions(self, exceptions: Mapping[str, str | Mapping[str, str]]) -> None:
        """Give each of these words this lemma, or a lemma for each of some tags."""
        self.core.set_exceptions(exceptions)

    def set_dictionary(self, source: Source | None) -> None:
        """Use "simplemma", "spacy-lookups-data" or a file of one's own, or no dictionary."""
        given = read_dictionary(source, self.language)
        given.check_tags(self._tags())
        self.dictionary = given.dictionary

    def _tags(self) -> list[str]:
        return [*self.counts.value_counts("tag"), *self.counts.value_counts("pos")]

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        exceptions: dict[str, Any] | None = None,
        dictionary: str | Path | None = None,
    ) -> None:
        """Forget all counts, and count every example. If none has a lemma, the counts stay."""
        if exceptions is not None:
            self.core.set_exceptions(exceptions, check=False)
        given = read_dictionary(dictionary, self.language)
        self.dictionary = given.dictionary or self.dictionary
        try:
            self._count_all(get_examples, nlp, may_lack=False)
        except NoLabels:
            if not self.core.has_learnt:
                raise
            self.counter.warn(f"No example has lemmas, so {self.name} keeps what it has learnt.")
        else:
            self.core.set_resources(endings_only=False)
        given.check_tags(self._tags())
        if exceptions and not (nlp and example_counter.is_streamed(nlp)):
            self.core.check_exceptions(self.core.resources.exceptions)

    def _arguments(self) -> dict[str, Any]:
        return {"attrs": self.attrs, "rules": self.core.version}

    def from_disk(self, path: str | Path, *, exclude: Exclude = ()) -> "HMMLemmatizer":
        """As with `nlp.from_bytes`, a pipeline saved without one leaves this one as it is."""
        is_left_out = (Path(path).parent / "config.cfg").is_file() and not Path(path).exists()
        if is_left_out and self.core.has_learnt:
            return self
        return super().from_disk(path, exclude=exclude)


def find_lemmatizer(nlp: Language) -> HMMLemmatizer | None:
    return next((pipe for _, pipe in nlp.pipeline if isinstance(pipe, HMMLemmatizer)), None)
