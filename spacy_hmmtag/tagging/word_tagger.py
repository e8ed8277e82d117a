"""All that a tagger has learnt or been told, and the model built from it."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain

from ..counts import Accumulator, Counts, file_format, merge
from ..decode import fast
from ..errors import HMMTagError
from ..models.hmm import HMM
from ..models.statistics import Describe, Statistics
from ..text.typography import without_typography
from .built_model import Batch, BuiltModel
from .candidates import Lexicon
from .word_lists import WordLists, in_batches


class WordTagger:
    """A change that fails leaves it as it was. `key_of` gives the keys of `Keyed` words."""

    def __init__(
        self, model: HMM, attrs: tuple[str, ...], describe: Describe, key_of: Callable[[str], int]
    ) -> None:
        self.model, self.attrs, self._describe, self._key_of = model, attrs, describe, key_of
        self.declared: set[str] = set()  # labels that were added without an example
        self.lexicon: Lexicon = {}
        self._counts = Accumulator(self.no_counts())
        self._built: BuiltModel | None = None
        self._lock = threading.RLock()

    def no_counts(self) -> Counts:
        return Counts.empty(self.attrs, self.model.counted_history)

    @property
    def counts(self) -> Counts:
        with self._lock:
            return self._counts.total()

    @property
    def counted(self) -> tuple[tuple[str, ...], int]:
        """The attributes and the history that new counts must have."""
        return self._counts.attrs, self._counts.history

    @property
    def built(self) -> BuiltModel:
        """The tables, which are estimated when they are first needed after a change."""
        if built := self._built:
            return built
        with self._lock:
            self._built = self._built or self._build(self.counts, self.lexicon)
            return self._built

    def tag_words(
        self, sentences: Iterable[Iterable[str]], attr: str, marginals: bool
    ) -> Iterator[list[str]]:
        def tag(batch: WordLists) -> list[list[str]]:
            built = self.built
            labels, _ = built.tag(Batch(batch.words, batch.marks, {}), marginals)
            return batch.split(built.values[attr].take(labels).tolist())

        return chain.from_iterable(map(tag, in_batches(sentences)))

    def replace_counts(self, counts: Counts, built: BuiltModel | None = None) -> None:
        with self._lock:
            self._counts, self._built = Accumulator(counts), built

    def add(self, counts: Counts) -> None:
        with self._lock:
            self._counts.add(counts)
            self._built = None

    def set_lexicon(self, lexicon: Mapping[str, Iterable[str]]) -> None:
        checked = _tidy((w, [t] if isinstance(t, str) else t) for w, t in lexicon.items())
        with self._lock:
            self._built = self._build(self.counts, checked) if self.counts.n_tokens else None
            self.lexicon = checked

    def merge(self, other: "WordTagger", weight: int) -> None:
        with self._lock:
            counts = merge([self.counts, other.counts.times(weight)])
            self._check(counts, "The merged model")
            self.replace_counts(counts)
            self.declared = self.declared | other.declared
            self.lexicon = _tidy([*self.lexicon.items(), *other.lexicon.items()])

    def to_bytes(self, exclude: set[str]) -> bytes:
        counts = self.no_counts() if "model" in exclude else self.counts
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
        built = self._build(counts, lexicon) if counts.n_tokens else None
        if built:  # do now what the first words would otherwise wait for
            built.warm()
            fast.viterbi_kernel()
        with self._lock:
            self.replace_counts(counts, built)
            self.lexicon, self.declared = lexicon, declared

    def _build(self, counts: Counts, lexicon: Lexicon) -> BuiltModel:
        known = counts.values
        for word, tags in lexicon.items():
            if known and not known.issuperset(tags):
                raise HMMTagError(
                    f"The lexicon gives {word!r} the tag {min(set(tags) - known)!r}, which the "
                    "model has never seen. Use one of its labels, or train it on this one."
                )
        statistics = Statistics(counts, self.attrs, self._describe)
        if statistics.n_labels == 1:
            raise HMMTagError(
                f"The tagger has not seen any token with {' or '.join(self.attrs)}. Train or load "
                'it first, and check attrs: a corpus that has only UPOS needs ["pos"].'
            )
        return BuiltModel(self.model, statistics, lexicon, self._key_of)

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
        lexicon.setdefault(key := without_typography(word), set()).update(tags)
        if not lexicon[key]:
            raise HMMTagError(f"The lexicon gives {word!r} no tag. Add one, or remove the word.")
    return {word: tuple(sorted(lexicon[word])) for word in sorted(lexicon)}
