"""What the tagger and the lemmatizer share: counts that add, and tables built from them."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from functools import cache
from typing import Any, Generic, TypeVar

from ..counts import Accumulator, Counts, file_format, merge
from ..errors import HMMTagError

Told = TypeVar("Told")  # what a user has given the model beside a corpus
Built = TypeVar("Built")

SMALL_FILE = 10_000  # bytes. Such a model is built sooner than it is cached.


class CountedModel(ABC, Generic[Told, Built]):
    """A change that fails leaves it as it was."""

    OTHER_REMEDY: str  # for a corpus that lacks its attributes
    _counts: Accumulator
    _told: Told
    _built: Built | None
    _unread: Callable[[], tuple[Counts, Told]] | None

    def __init__(self, attrs: tuple[str, ...], no_counts: Counts, told: Told) -> None:
        self.attrs, self.no_counts = attrs, no_counts  # it sets `attrs`
        self._lock = threading.RLock()
        self.replace(no_counts, told)

    @abstractmethod
    def _build(self, counts: Counts, told: Told) -> Built: ...

    @abstractmethod
    def _load_built(self, digest: bytes, read: Callable[[], tuple[Counts, Told]]) -> Built:
        """Build for a file with this digest. If the cache has the tables, do not `read` it."""

    @abstractmethod
    def _joined(self, other: Told) -> Told:
        """What this model and another were told, together."""

    @abstractmethod
    def _write_settings(self, exclude: Collection[str]) -> dict[str, Any]: ...

    @abstractmethod
    def _read_settings(self, settings: dict[str, Any], exclude: Collection[str]) -> Told: ...

    def _read_now(self) -> Accumulator:
        """A load that found its tables in the cache leaves the file unread until this is called."""
        with self._lock:
            if self._unread:
                counts, self._told = self._unread()
                self._counts, self._unread = Accumulator(counts), None
            return self._counts

    @property
    def counts(self) -> Counts:
        with self._lock:
            return self._read_now().total()

    @property
    def told(self) -> Told:
        self._read_now()
        return self._told

    @property
    def has_learnt(self) -> bool:
        return self.counts.n_rows > 0

    @property
    def counted(self) -> tuple[tuple[str, ...], int]:
        """The attributes and the history that new counts must have."""
        counts = self._read_now()
        return counts.attrs, counts.history

    @property
    def built(self) -> Built:
        """The tables, which are estimated when they are first needed after a change."""
        if (built := self._built) is not None:
            return built
        with self._lock:
            if self._built is None:
                self._built = self._build(self.counts, self.told)
            return self._built

    def replace(self, counts: Counts, told: Told, built: Built | None = None) -> None:
        with self._lock:
            self._counts, self._told, self._built = Accumulator(counts), told, built
            self._unread = None

    def tell(self, told: Told, keep_tables: bool = False) -> None:
        with self._lock:
            self._read_now()
            self._told, self._built = told, self._built if keep_tables else None

    def add(self, counts: Counts) -> None:
        with self._lock:
            self._read_now().add(counts)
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
        """Get the tables now, so that errors come now and forked workers share them."""

        @cache
        def read_once() -> tuple[Counts, Told]:
            counts, told = file_format.from_bytes(
                data, source, lambda settings: self._read_settings(settings, exclude)
            )
            counts = self.counts if "model" in exclude else counts
            self._check(counts, source)
            return counts, told

        def read() -> tuple[Counts, Told]:
            """Tools that measure a pipeline's size, as textacy does, get lost in `cache`."""
            return read_once()

        if "model" in exclude or "cfg" in exclude or len(data) < SMALL_FILE:
            counts, told = read()
            self.replace(counts, told, self._build(counts, told) if counts.n_rows else None)
            return
        built = self._load_built(file_format.digest(data, source), read)
        with self._lock:
            self._unread, self._built = read, built

    def _check(self, counts: Counts, source: str) -> None:
        if not set(self.no_counts.attrs) <= set(counts.attrs):
            raise HMMTagError(
                f"{source} learnt {list(counts.attrs)}, but attrs is {list(self.attrs)}. "
                "Change attrs, or train again."
            )
