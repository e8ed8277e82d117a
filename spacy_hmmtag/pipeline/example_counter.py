"""Counting each gold Doc of a training loop exactly once, and warning where that cannot be known.

spaCy's loop shows a component the same corpus many times: once in `initialize`, and then in every
epoch. A `Ledger` recognises the Docs that have been counted. An `ExampleCounter` does the counting,
and notices the ways of training that the ledger cannot follow. For those, there is a callback.
"""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from functools import cached_property
from itertools import chain, islice
from typing import Any
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import dot_to_object, resolve_dot_names

from ..corpora.corpus_counts import count_segments
from ..corpora.gold_docs import from_doc
from ..errors import CountingWarning, HMMTagError
from ..store.counts import Accumulator, Counts, CountSpec, count
from ..store.counts.counted_model import CountedModel
from ..store.counts.counting import BATCH_TOKENS, SEGMENTS, Tokens
from ..store.counts.tallies import number
from ..text.batch import START, Batch
from ..text.batching import batches
from .docs import columns_of, read

# The most fingerprints kept just to notice repeats, so that an endless stream stays bounded.
MAX_REMEMBERED = 500_000
ENOUGH_TOKENS = 20  # fewer than this say nothing about a corpus
SPACY_DUMMY = ["x", "y", "z"]  # the one example of a bare `nlp.initialize()`
ONE_PASS = 'set before_update = {"@callbacks": "spacy_hmmtag.one_pass.v1"} in [training]'
CALLBACK = "spacy_hmmtag.one_pass.v1"


class Ledger:
    """`initialize` counts a corpus and leaves a credit for each Doc. The loop then reads the
    corpus again as new objects, which spend the credits, and repeats those objects each epoch.
    """

    def __init__(self, attrs: tuple[str, ...]) -> None:
        labels = ["spacy" if attr in SEGMENTS else attr for attr in attrs]
        self._columns = columns_of("orth", "sent_start", *labels)
        self._credits: Counter[int] = Counter()
        self._met: WeakKeyDictionary[Doc, int] = WeakKeyDictionary()
        self._alive: WeakValueDictionary[int, Doc] = WeakValueDictionary()
        self._counted: set[int] = set()
        self._repeats = 0

    def credit(self, gold: Doc) -> Doc:
        fingerprint = self._fingerprint(gold)
        self._credits[fingerprint] += 1
        self._counted.add(fingerprint)
        return gold

    def is_new(self, gold: Doc) -> bool:
        """Whether to count this Doc. It is then taken as counted."""
        fingerprint = self._fingerprint(gold)
        if self._met.get(gold) == fingerprint:
            return False
        self._met[gold] = fingerprint
        has_twin = self._alive.setdefault(fingerprint, gold) is not gold  # a true repeat
        if self._credits[fingerprint]:
            self._credits[fingerprint] -= 1
            return False
        self._repeats += fingerprint in self._counted and not has_twin
        if len(self._counted) < MAX_REMEMBERED:
            self._counted.add(fingerprint)
        return True

    @property
    def looks_like_epochs(self) -> bool:
        """Whether as many discarded Docs have come back as copies as were ever counted."""
        return 1 < len(self._counted) <= self._repeats

    def _fingerprint(self, gold: Doc) -> int:
        return hash(gold.to_array(self._columns).tobytes())


class NoLabels(HMMTagError):
    """The examples have nothing that a component could learn."""


class _Stage(Enum):
    """How far `spacy train` has come. It updates, then scores, and then saves a checkpoint."""

    NEW = auto()
    UPDATED = auto()
    SCORED = auto()
    SAVED = auto()


class ExampleCounter:
    """Adds the counts of new gold Docs to one model."""

    def __init__(self, model: CountedModel[Any, Any]) -> None:
        self._model = model
        self.initialized = False
        self.has_met_examples = False  # in `initialize`, other than spaCy's dummy
        self.paused = False  # by the one_pass callback, which has counted the corpus itself
        self._has_labels = False
        self._stage = _Stage.NEW
        self._warned: set[str] = set()

    # These two wait until they are needed, as a model that only tags never reads its counts.

    @cached_property
    def _ledger(self) -> Ledger:
        attrs, _ = self._model.count_spec
        return Ledger(attrs)

    @cached_property
    def _loaded(self) -> Counts | None:
        """What the model held before any example came. It is None once that has been checked."""
        return self._model.counts if self._model.has_learnt else None

    def initialize(self, golds: Iterable[Doc], may_lack: bool = False) -> None:
        """Replace the model's counts with these Docs'. `may_lack` allows that none is labelled."""
        empty, golds = self._model.no_counts, iter(golds)
        first = list(islice(golds, 2))
        is_dummy = [[token.text for token in doc] for doc in first] == [SPACY_DUMMY]
        if is_dummy and empty.attrs[0] in SEGMENTS:  # it has no labels, but it does have tokens
            first = []
        self.has_met_examples = bool(first) and not is_dummy

        self._ledger, accumulator = Ledger(empty.attrs), Accumulator(empty)
        credited = map(self._ledger.credit, chain(first, golds))
        for counts in self._count(credited, (empty.attrs, empty.history)):
            accumulator.add(counts)
        total = accumulator.total()

        lacking = [attr for attr in self._model.attrs if not total.has(attr)]
        if len(lacking) < len(self._model.attrs):
            for attr in lacking:
                self.warn(f"No example has {attr}, so it will not be set. Check attrs.")
        elif self.has_met_examples and not may_lack:
            raise self._no_labels()
        self._model.replace(total, self._model.resources)
        self.initialized, self._loaded = True, None

    def update(self, golds: Iterable[Doc]) -> None:
        """Count the Docs that are new."""
        if self.paused:
            return
        has_changed = self.count(filter(self._ledger.is_new, golds))
        if not has_changed:
            return
        if self._ledger.looks_like_epochs:
            self.warn(
                "The same examples keep arriving as new objects, and are counted each time. "
                f"Pass them once or reuse the Examples; with `spacy train`, {ONE_PASS}."
            )
        if self._stage is _Stage.SAVED:
            self.warn(
                "New examples arrived after a checkpoint, so model-best may hold only part of "
                f"the corpus. With `spacy train`, {ONE_PASS}."
            )
        self._advance(_Stage.NEW, _Stage.UPDATED)

    def require_labels(self) -> None:
        """Raise if the model is still empty. Only one that is not can do without labels."""
        if not (self._has_labels or self.paused):
            self._has_labels = any(map(self._model.counts.has, self._model.attrs))
            if not self._has_labels:
                raise self._no_labels()

    def _no_labels(self) -> NoLabels:
        return NoLabels(
            f"No example has {' or '.join(self._model.attrs)}. Give examples whose reference Docs "
            f"have it, {self._model.OTHER_REMEDY}."
        )

    def count(self, golds: Iterable[Doc]) -> bool:
        """Count these Docs, new or not. Return whether the counts changed."""
        has_changed = False
        for counts in self._count(golds, self._model.count_spec):
            has_changed |= self.add(counts)
        return has_changed

    def _count(self, golds: Iterable[Doc], spec: CountSpec) -> Iterator[Counts]:
        """The counts of each batch."""
        attrs, history = spec
        for docs in batches(golds, BATCH_TOKENS):
            if attrs[0] in SEGMENTS:
                yield count_segments(chain.from_iterable(map(from_doc, docs)), attrs)
                continue
            tokens = _tokens(read(docs, attrs), attrs)
            if tokens.starts.all() and len(tokens.starts) >= max(ENOUGH_TOKENS, len(docs) + 1):
                self.warn(
                    "Every token is a sentence of its own, so no transitions can be learnt. "
                    "`spacy convert` does this when HEAD is `_`: use `spacy-hmmtag convert`."
                )
            yield count(tokens, attrs, history)

    def add(self, counts: Counts) -> bool:
        """Add counts to the model. Return whether there were any."""
        loaded = self._loaded
        if counts.n_tokens >= ENOUGH_TOKENS:  # the first such batch shows whether the data is new
            if loaded and loaded.contains(counts):
                self.warn(
                    "The loaded model already holds these examples, and now counts them twice. "
                    "Train it on new data only, or list it in frozen_components."
                )
            self._loaded = None
        if counts.n_rows:
            self._model.add(counts)
        return counts.n_rows > 0

    def note_scoring(self) -> None:
        self.paused = False
        self._advance(_Stage.UPDATED, _Stage.SCORED)

    def note_saving(self) -> None:
        self.paused = False
        self._advance(_Stage.SCORED, _Stage.SAVED)

    def _advance(self, before: _Stage, after: _Stage) -> None:
        if self._stage is before:
            self._stage = after

    def warn(self, message: str) -> None:
        """Give each warning once."""
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, CountingWarning, stacklevel=2)


def _tokens(batch: Batch, attrs: tuple[str, ...]) -> Tokens:
    """A batch as a corpus to count."""
    words, word_ids = number([batch.texts()])
    labels, label_ids = number([zip(*map(batch.values, attrs), strict=True)])
    starts = np.frombuffer(batch.marks, np.uint8) == START
    return Tokens(words, labels, word_ids, label_ids, starts, batch.multiwords)


def create_callback() -> Callable[[Language, dict[str, Any]], None]:
    """A `before_update` callback: each learner counts the whole corpus first, and no batch."""

    def before_update(nlp: Language, arguments: dict[str, Any]) -> None:
        for name, pipe in [("tokenizer", nlp.tokenizer), *nlp.pipeline]:
            if isinstance(counter := getattr(pipe, "counter", None), ExampleCounter):
                if arguments["step"] == 0:
                    _count_corpus(nlp, name, counter)
                counter.paused = True

    return before_update


def _count_corpus(nlp: Language, name: str, counter: ExampleCounter) -> None:
    """Count what `initialize` did not: it sees only the start of a stream, and no sourced pipe."""
    config = nlp.config.interpolate()
    if name in config["training"]["frozen_components"]:
        return
    if counter.initialized and not is_streamed(nlp):
        return
    (corpus,) = resolve_dot_names(config, [config["training"]["train_corpus"]])
    count: Any = counter.initialize if counter.initialized else counter.count
    count(example.reference for example in corpus(nlp))


def is_streamed(nlp: Language) -> bool:
    return nlp.config.interpolate()["training"].get("max_epochs") == -1


def warn_of_config(nlp: Language, counter: ExampleCounter) -> None:
    """Warn of settings under which the loop's examples are not the ones `initialize` saw."""
    training = nlp.config["training"]
    if (training.get("before_update") or {}).get("@callbacks") == CALLBACK:
        return
    try:
        augmented = dot_to_object(nlp.config, f"{training['train_corpus']}.augmenter")
    except KeyError:
        augmented = None
    if augmented or is_streamed(nlp):
        cause = "an augmenter" if augmented else "max_epochs = -1"
        counter.warn(
            f"With {cause}, examples can be counted more than once. To avoid it, {ONE_PASS}."
        )
