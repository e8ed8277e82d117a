"""What the tagger and the lemmatizer share: counts that add, and tables built from them."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import Any, Generic, TypeVar

from ..counts import Accumulator, Counts, file_format, merge
from ..errors import HMMTagError

Told = TypeVar("Told")  # what a user has given the model beside a corpus
Built = TypeVar("Built")


class CountedModel(ABC, Generic[Told, Built]):
    """A change that fails leaves it as it was."""

    OTHER_REMEDY: str  # for a corpus that lacks its attributes

    def __init__(self, attrs: tuple[str, ...], no_counts: Counts, told: Told) -> None:
        self.attrs, self.no_counts, self.told = attrs, no_counts, told  # it sets `attrs`
        self._counts = Accumulator(no_counts)
        self._built: Built | None = None
        self._lock = threading.RLock()

    @abstractmethod
    def _build(self, counts: Counts, told: Told) -> Built: ...

    @abstractmethod
    def _joined(self, other: Told) -> Told:
        """What this model and another were told, together."""

    @abstractmethod
    def _write_settings(self, exclude: Collection[str]) -> dict[str, Any]: ...

    @abstractmethod
    def _read_settings(self, settings: dict[str, Any], exclude: Collection[str]) -> Told: ...

    @property
    def counts(self) -> Counts:
        with self._lock:
            return self._counts.total()

    @property
    def has_learnt(self) -> bool:
        return len(self.counts.words) > 1

    @property
    def counted(self) -> tuple[tuple[str, ...], int]:
        """The attributes and the history that new counts must have."""
        return self._counts.attrs, self._counts.history

    @property
    def built(self) -> Built:
        """The tables, which are estimated when they are first needed after a change."""
        if built := self._built:
            return built
        with self._lock:
            self._built = self._built or self._build(self.counts, self.told)
            return self._built

    def replace(self, counts: Counts, told: Told, built: Built | None = None) -> None:
        with self._lock:
            self._counts, self.told, self._built = Accumulator(counts), told, built

    def tell(self, told: Told) -> None:
        with self._lock:
            self.told, self._built = told, None

    def add(self, counts: Counts) -> None:
        with self._lock:
            self._counts.add(counts)
            self._built = None

    def merge(self, other: "CountedModel[Told, Built]", weight: int) -> None:
        with self._lock:
            counts = merge([self.counts, other.counts.times(weight)])
            self._check(counts, "The merged model")
            self.replace(counts, self._joined(other.told))

    def to_bytes(self, exclude: Collection[str]) -> bytes:
        counts = self.no_counts if "model" in exclude else self.counts
        return file_format.to_bytes(counts, self._write_settings(exclude))

    def load(self, data: bytes, source: str, exclude: Collection[str]) -> None:
        """Estimate the tables now, so that errors come now and forked workers share them."""
        counts, told = file_format.from_bytes(
            data, source, lambda settings: self._read_settings(settings, exclude)
        )
        counts = self.counts if "model" in exclude else counts
        self._check(counts, source)
        self.replace(counts, told, self._build(counts, told) if len(counts.words) > 1 else None)

    def _check(self, counts: Counts, source: str) -> None:
        if not set(self.no_counts.attrs) <= set(counts.attrs):
            raise HMMTagError(
                f"{source} learnt {list(counts.attrs)}, but attrs is {list(self.attrs)}. "
                "Change attrs, or train again."
            )
