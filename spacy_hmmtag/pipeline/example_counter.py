"""Counting gold Docs exactly once, and warning where that cannot be known."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice
from typing import Any

from spacy.tokens import Doc

from ..corpora import Sentence
from ..corpora.gold_docs import from_doc
from ..counts import Accumulator, Counts, count
from ..counts.tables import BATCH_TOKENS, SEGMENTS
from ..errors import CountingWarning, HMMTagError
from ..sentences.counted_rules import count_sentence_ends
from ..streams.batching import batches
from ..tagging.counted_model import CountedModel
from ..tokens.counting import count_tokens
from .docs import DocArrays
from .ledger import Ledger

ENOUGH_TOKENS = 20  # fewer than this say nothing about a corpus
SPACY_DUMMY = ["x", "y", "z"]  # the one example of a bare `nlp.initialize()`
ONE_PASS = 'set before_update = {"@callbacks": "spacy_hmmtag.one_pass.v1"} in [training]'


class NoLabels(HMMTagError):
    """The examples have nothing that a component could learn."""


def count_segments(sentences: Iterable[Sentence], attrs: tuple[str, ...]) -> Counts:
    """What a tokenizer or a sentencizer learns. `attrs` has one of SEGMENTS."""
    count_gaps = count_tokens if attrs == ("tokens",) else count_sentence_ends
    return replace(Counts.empty(attrs, history=0), tallies=count_gaps(sentences))


class ExampleCounter:
    def __init__(self, core: CountedModel[Any, Any]) -> None:
        self._core = core
        self.initialized = self.has_met_examples = self._has_labels = False
        self.paused = False  # by the one_pass callback, which has counted the corpus itself
        self._loop_stage = 0  # how much of update, score, save has been seen
        self._warned: set[str] = set()

    # These two wait until they are needed, as a model that only tags never reads its counts.

    @cached_property
    def _ledger(self) -> Ledger:
        return Ledger(self._core.counted[0])

    @cached_property
    def _loaded(self) -> Counts | None:
        """What the model held before any example came, until that has been checked."""
        return self._core.counts if self._core.has_learnt else None

    def initialize(self, golds: Iterable[Doc], may_lack: bool = False) -> None:
        """Put these Docs' counts in the place of all others, once the last has been read."""
        empty, attrs, golds = self._core.no_counts, self._core.attrs, iter(golds)
        first = list(islice(golds, 2))
        if [[token.text for token in doc] for doc in first] in ([], [SPACY_DUMMY]):
            may_lack, first = True, [] if attrs[0] in SEGMENTS else first
        self.has_met_examples = bool(first)
        total, self._ledger = Accumulator(empty), Ledger(empty.attrs)
        credited = map(self._ledger.credit, chain(first, golds))
        for counts in self._count(credited, empty.attrs, empty.history):
            total.add(counts)
        lacking = [attr for attr in attrs if not total.total().has(attr)]
        if len(lacking) < len(attrs):
            for attr in lacking:
                self.warn(f"No example has {attr}, so it will not be set. Check attrs.")
        elif not may_lack:
            raise self._no_labels()
        self._core.replace(total.total(), self._core.told)
        self.initialized, self._loaded = True, None

    def update(self, golds: Iterable[Doc]) -> None:
        """Count the Docs that are new."""
        if self.paused or not self.count(filter(self._ledger.is_new, golds)):
            return
        if self._ledger.looks_like_epochs:
            self.warn(
                "The same examples keep arriving as new objects, and are counted each time. "
                f"Pass them once or reuse the Examples; with `spacy train`, {ONE_PASS}."
            )
        if self._loop_stage == 3:
            self.warn(
                "New examples arrived after a checkpoint, so model-best may hold only part of "
                f"the corpus. With `spacy train`, {ONE_PASS}."
            )
        self._loop_stage = self._loop_stage or 1

    def require_labels(self) -> None:
        """Examples without labels are harmless only to a model that has had some."""
        if not (self._has_labels or self.paused):
            self._has_labels = any(map(self._core.counts.has, self._core.attrs))
            if not self._has_labels:
                raise self._no_labels()

    def _no_labels(self) -> NoLabels:
        return NoLabels(
            f"No example has {' or '.join(self._core.attrs)}. Give examples whose reference Docs "
            f"have it, {self._core.OTHER_REMEDY}."
        )

    def count(self, golds: Iterable[Doc]) -> bool:
        """Return whether the counts changed."""
        return sum(map(self.add, self._count(golds, *self._core.counted))) > 0

    def _count(
        self, golds: Iterable[Doc], attrs: tuple[str, ...], history: int
    ) -> Iterator[Counts]:
        for docs in batches(golds, BATCH_TOKENS):
            if attrs[0] in SEGMENTS:
                yield count_segments(chain.from_iterable(map(from_doc, docs)), attrs)
                continue
            tokens = DocArrays(docs, attrs).tokens()
            if tokens.starts.all() and len(tokens.starts) >= max(ENOUGH_TOKENS, len(docs) + 1):
                self.warn(
                    "Every token is a sentence of its own, so no transitions can be learnt. "
                    "`spacy convert` does this when HEAD is `_`: use `spacy-hmmtag convert`."
                )
            yield count(tokens, attrs, history)

    def add(self, counts: Counts) -> bool:
        n_tokens, loaded = counts.n_tokens, self._loaded
        if n_tokens >= ENOUGH_TOKENS:
            if loaded and loaded.contains(counts):
                self.warn(
                    "The loaded model already holds these examples, and now counts them twice. "
                    "Train it on new data only, or list it in frozen_components."
                )
            self._loaded = None
        if counts.n_rows:
            self._core.add(counts)
        return counts.n_rows > 0

    def note_scoring(self) -> None:
        self.paused = False
        self._loop_stage += self._loop_stage == 1

    def note_saving(self) -> None:
        self.paused = False
        self._loop_stage += self._loop_stage == 2

    def warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, CountingWarning, stacklevel=2)
