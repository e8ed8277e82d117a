"""Counting gold Docs exactly once, and warning where that cannot be known."""

import warnings
from collections.abc import Iterable, Iterator

from spacy.tokens import Doc

from ..batching import batches
from ..counts import Accumulator, Counts, count
from ..counts.tables import BATCH_TOKENS
from ..errors import CountingWarning
from .docs import DocArrays
from .ledger import Ledger

ENOUGH_TOKENS = 20  # fewer than this say nothing about a corpus
ONE_PASS = 'set before_update = {"@callbacks": "spacy_hmmtag.one_pass.v1"} in [training]'


class Learner:
    def __init__(self, counts: Counts) -> None:
        self.counts = Accumulator(counts)
        self.initialized = False
        self.paused = False  # by the one_pass callback, which has counted the corpus itself
        self._ledger = Ledger(counts.attrs)
        self._loaded = counts if counts.n_tokens else None  # until it has been checked
        self._loop_stage = 0  # how much of update, score, save has been seen
        self._warned: set[str] = set()

    def initialize(self, golds: Iterable[Doc]) -> None:
        def credited() -> Iterator[Doc]:
            for gold in golds:
                self._ledger.credit(gold)
                yield gold

        self.count(credited())
        self.initialized = True

    def update(self, golds: Iterable[Doc]) -> bool:
        """Count the Docs that are new. Return whether the counts changed."""
        if self.paused or not self.count(filter(self._ledger.is_new, golds)):
            return False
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
        return True

    def count(self, golds: Iterable[Doc]) -> bool:
        changed = False
        for docs in batches(golds, BATCH_TOKENS):
            tokens = DocArrays(docs, self.counts.attrs).tokens()
            if tokens.starts.all() and len(tokens.starts) >= max(ENOUGH_TOKENS, len(docs) + 1):
                self.warn(
                    "Every token is a sentence of its own, so no transitions can be learnt. "
                    "`spacy convert` does this when HEAD is `_`: use `spacy-hmmtag convert`."
                )
            changed |= self.add(count(tokens, self.counts.attrs, self.counts.history))
        return changed

    def add(self, counts: Counts) -> bool:
        n_tokens = counts.n_tokens
        if n_tokens >= ENOUGH_TOKENS:
            if self._loaded and self._loaded.contains(counts):
                self.warn(
                    "The loaded model already holds these examples, and now counts them twice. "
                    "Train it on new data only, or list it in frozen_components."
                )
            self._loaded = None
        if n_tokens:
            self.counts.add(counts)
        return n_tokens > 0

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
