"""All that a tagger has learnt or been told, and the tables estimated from it."""

import threading
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from spacy.vocab import Vocab

from ..counts import Counts, file_format, merge
from ..errors import HMMTagError
from ..models.hmm import HMM
from ..plain import plain
from .learner import Learner
from .runner import Runner

Lexicon = dict[str, tuple[str, ...]]


class State:
    """A change that fails leaves the state as it was."""

    def __init__(self, model: HMM, attrs: tuple[str, ...], vocab: Vocab) -> None:
        self.model, self.attrs, self._vocab = model, attrs, vocab
        self.declared: set[str] = set()  # labels that were added without an example
        self.lexicon: Lexicon = {}
        self.learner = self.new_learner()
        self._runner: Runner | None = None
        self._lock = threading.RLock()

    @property
    def counts(self) -> Counts:
        with self._lock:
            return self.learner.counts.total()

    @property
    def runner(self) -> Runner:
        """The tables, which are estimated when they are first needed after a change."""
        if runner := self._runner:
            return runner
        with self._lock:
            self._runner = self._runner or self._build(self.counts, self.lexicon)
            return self._runner

    def new_learner(self) -> Learner:
        return Learner(Counts.empty(self.attrs, self.model.counted_history))

    def adopt(self, learner: Learner) -> None:
        with self._lock:
            self.learner, self._runner = learner, None

    def learn(self, step: Callable[[Learner], bool]) -> None:
        """Run a step that returns whether it changed the counts."""
        with self._lock:
            runner, self._runner = self._runner, None
            if not step(self.learner):
                self._runner = runner

    def set_lexicon(self, lexicon: Mapping[str, Iterable[str]]) -> None:
        checked = _tidy((w, [t] if isinstance(t, str) else t) for w, t in lexicon.items())
        with self._lock:
            self._runner = self._build(self.counts, checked) if self.counts.n_tokens else None
            self.lexicon = checked

    def merge(self, other: "State", weight: int) -> None:
        with self._lock:
            counts = merge([self.counts, other.counts.times(weight)])
            self._check(counts, "The merged model")
            self.adopt(Learner(counts))
            self.declared = self.declared | other.declared
            self.lexicon = _tidy([*self.lexicon.items(), *other.lexicon.items()])

    def to_bytes(self, exclude: set[str]) -> bytes:
        counts = self.new_learner().counts.total() if "model" in exclude else self.counts
        settings = {"labels": sorted(self.declared), "lexicon": list(self.lexicon.items())}
        return file_format.to_bytes(counts, {} if "cfg" in exclude else settings)

    def load(self, data: bytes, source: str, exclude: set[str]) -> None:
        """Estimate the tables now, so that errors come now and forked workers share them."""
        counts, settings = file_format.from_bytes(data, source)
        counts = self.counts if "model" in exclude else counts
        self._check(counts, source)
        lexicon, declared = _tidy(settings.get("lexicon", ())), set(settings.get("labels", ()))
        if "cfg" in exclude:
            lexicon, declared = self.lexicon, self.declared
        runner = self._build(counts, lexicon) if counts.n_tokens else None
        if runner:
            runner.prepare()
        with self._lock:
            self.learner, self._runner = Learner(counts), runner
            self.lexicon, self.declared = lexicon, declared

    def __reduce__(self) -> tuple[Any, ...]:
        return State, (self.model, self.attrs, self._vocab), self.to_bytes(set())

    def __setstate__(self, data: bytes) -> None:
        self.load(data, "The pickled tagger", set())

    def _build(self, counts: Counts, lexicon: Lexicon) -> Runner:
        known = counts.values
        for word, tags in lexicon.items():
            if known and not known.issuperset(tags):
                raise HMMTagError(
                    f"The lexicon gives {word!r} the tag {min(set(tags) - known)!r}, which the "
                    "model has never seen. Use one of its labels, or train it on this one."
                )
        return Runner(self.model, counts, self.attrs, lexicon, self._vocab)

    def _check(self, counts: Counts, source: str) -> None:
        if not set(self.attrs) <= set(counts.attrs):
            raise HMMTagError(
                f"{source} learnt {list(counts.attrs)}, but attrs is {list(self.attrs)}. "
                "Change attrs, or train again."
            )
        if self.model.transitions.history > counts.history:
            raise HMMTagError(
                f"{source} counted histories of {counts.history} tags, but these transitions need "
                f"{self.model.transitions.history}. Lower their depth, or train again with them."
            )


def _tidy(entries: Iterable[tuple[str, Iterable[str]]]) -> Lexicon:
    """Sorted, in plain form, and with the tags of a word's several entries together."""
    lexicon: dict[str, set[str]] = {}
    for word, tags in entries:
        lexicon.setdefault(plain(word), set()).update(tags)
        if not lexicon[plain(word)]:
            raise HMMTagError(f"The lexicon gives {word!r} no tag. Add one, or remove the word.")
    return {word: tuple(sorted(lexicon[word])) for word in sorted(lexicon)}
