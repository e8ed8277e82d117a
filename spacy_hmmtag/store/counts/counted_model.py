"""What every model shares: counts that add, resources, and the tables estimated from both."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path
from typing import Any, Generic, TypeVar

from ...errors import HMMTagError
from ..lock import LOCK
from . import Accumulator, Counts, CountSpec, attachments, file_format, merge

Resources = TypeVar("Resources")  # what it is given besides a corpus, such as a lexicon
Estimated = TypeVar("Estimated")

ATTACHMENT = "attachment"
SMALL_FILE = 10_000  # bytes. Such a model is built sooner than it is cached.


class CountedModel(ABC, Generic[Resources, Estimated]):
    """The state of a tagger, a lemmatizer, a tokenizer or a sentencizer.

    A change that fails leaves it as it was.
    """

    OTHER_REMEDY: str  # for a corpus that lacks its attributes
    _counts: Accumulator
    _resources: Resources
    _estimated: Estimated | None
    _unread: Callable[[], tuple[Counts, Resources]] | None

    def __init__(self, attrs: tuple[str, ...], no_counts: Counts, resources: Resources) -> None:
        self.attrs, self.no_counts = attrs, no_counts  # it sets `attrs`
        self.replace(no_counts, resources)

    @abstractmethod
    def _build(self, counts: Counts, resources: Resources) -> Estimated: ...

    @abstractmethod
    def _load_estimated(
        self, digest: bytes, read: Callable[[], tuple[Counts, Resources]]
    ) -> Estimated:
        """Build for a file with this digest. If the cache has the tables, do not `read` it."""

    @abstractmethod
    def _joined(self, other: Resources) -> Resources:
        """This model's resources and another's, together."""

    @abstractmethod
    def _write_settings(self, exclude: Collection[str]) -> dict[str, Any]:
        """Under ATTACHMENT, it may give a file that other models of a pipeline have too."""

    @abstractmethod
    def _read_settings(self, settings: dict[str, Any], exclude: Collection[str]) -> Resources: ...

    def _read_now(self) -> Accumulator:
        """The counts. If a load found its tables in the cache, this is what reads the file."""
        with LOCK:
            if self._unread:
                counts, self._resources = self._unread()
                self._counts, self._unread = Accumulator(counts), None
            return self._counts

    @property
    def counts(self) -> Counts:
        with LOCK:
            return self._read_now().total()

    @property
    def resources(self) -> Resources:
        self._read_now()
        return self._resources

    @property
    def has_learnt(self) -> bool:
        return self.counts.n_rows > 0

    @property
    def count_spec(self) -> CountSpec:
        """The attributes and the history that new counts must have."""
        counts = self._read_now()
        return counts.attrs, counts.history

    @property
    def estimated(self) -> Estimated:
        """The tables, which are estimated when they are first needed after a change."""
        estimated = self._estimated  # read once, as another thread may reset it
        if estimated is not None:
            return estimated
        with LOCK:
            if self._estimated is None:
                self._estimated = self._build(self.counts, self.resources)
            return self._estimated

    def replace(
        self, counts: Counts, resources: Resources, estimated: Estimated | None = None
    ) -> None:
        with LOCK:
            self._counts = Accumulator(counts)
            self._resources = resources
            self._estimated = estimated
            self._unread = None

    def set_resources(self, resources: Resources, keep_tables: bool = False) -> None:
        with LOCK:
            self._read_now()
            self._resources = resources
            if not keep_tables:
                self._estimated = None

    def add(self, counts: Counts) -> None:
        with LOCK:
            self._read_now().add(counts)
            self._estimated = None

    def merge(self, other: "CountedModel[Resources, Estimated]", weight: int) -> None:
        with LOCK:
            counts = merge([self.counts, other.counts.times(weight)])
            self._check(counts, "The merged model")
            self.replace(counts, self._joined(other.resources))

    def to_bytes(self, exclude: Collection[str], pipeline: Path | None = None) -> bytes:
        """Given the folder of a pipeline that is being saved, it puts any attachment there."""
        counts = self.no_counts if "model" in exclude else self.counts
        settings = self._write_settings(exclude)
        attachment = settings.pop(ATTACHMENT, b"")
        held = attachments.share(attachment, pipeline) if pipeline else attachment
        return file_format.to_bytes(counts, settings, held)

    def load(
        self, data: bytes, source: str, exclude: Collection[str], pipeline: Path | None = None
    ) -> None:
        """Take the state from a model file. `source` names the data in an error.

        It gets the tables at once, so that errors come now and forked workers share them.
        """
        digest = file_format.digest(data, source)
        held = b"" if "model" in exclude else file_format.attachment_of(data)
        attached = {ATTACHMENT: attachments.whole(held, pipeline, source)}

        @cache
        def read_once() -> tuple[Counts, Resources]:
            counts, resources = file_format.from_bytes(
                data, source, lambda settings: self._read_settings(settings | attached, exclude)
            )
            counts = self.counts if "model" in exclude else counts
            self._check(counts, source)
            return counts, resources

        def read() -> tuple[Counts, Resources]:
            """A plain wrapper: tools that measure a pipeline, as textacy does, fail on `cache`."""
            return read_once()

        if "model" in exclude or "cfg" in exclude or len(data) < SMALL_FILE:
            counts, resources = read()
            self.replace(
                counts, resources, self._build(counts, resources) if counts.n_rows else None
            )
            return
        estimated = self._load_estimated(digest, read)
        read_once.cache_clear()  # the counts take far more memory than their file
        with LOCK:
            self._unread, self._estimated = read, estimated

    def _check(self, counts: Counts, source: str) -> None:
        if not set(self.no_counts.attrs) <= set(counts.attrs):
            raise HMMTagError(
                f"{source} learnt {list(counts.attrs)}, but attrs is {list(self.attrs)}. "
                "Change attrs, or train again."
            )
