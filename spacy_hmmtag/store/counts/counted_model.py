"""What every model shares: counts that add, resources, and the tables estimated from both."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from functools import cache, partial
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from ...errors import HMMTagError
from ..cache import cached
from ..lock import LOCK
from . import Accumulator, Counts, CountSpec, attachments, file_format, merge

# What it is given besides a corpus, such as a lexicon or a dictionary.
Resources = TypeVar("Resources", bound=NamedTuple)
Estimated = TypeVar("Estimated")
Read = Callable[[], tuple[Counts, Resources]]  # reads a model's file, which takes time

SMALL_FILE = 10_000  # bytes. Such a model is built sooner than it is cached.


class CountedModel(ABC, Generic[Resources, Estimated]):
    """The state of a tagger, a lemmatizer, a tokenizer or a sentencizer.

    `_estimate` gives its tables, and `_ready` what annotates with those. `_build` does both after a
    change, and `_load_estimated` does so through the cache. A change that fails changes nothing.
    """

    OTHER_REMEDY: str  # for a corpus that lacks its attributes
    TABLES: Any  # the class of what `_estimate` gives, for `_load_estimated`
    IN_CFG: tuple[str, ...] = ()  # the resources that "cfg" excludes. "model" excludes the others.
    version: Any = 1  # of its rules
    _counts: Accumulator
    _resources: Resources
    _estimated: Estimated | None
    _unread: Read[Resources] | None

    def __init__(self, attrs: tuple[str, ...], no_counts: Counts, resources: Resources) -> None:
        self.attrs, self.no_counts = attrs, no_counts  # it sets `attrs`
        self.replace(no_counts, resources)

    @abstractmethod
    def _estimate(self, counts: Counts, resources: Resources) -> Any:
        """The tables."""

    @abstractmethod
    def _ready(self, tables: Any, read: Read[Resources]) -> Estimated:
        """What annotates with these tables. It does not `read` unless it must."""

    def _load_estimated(self, digest: bytes, read: Read[Resources]) -> Estimated:
        """For the file with this digest, from the cache if that has its tables."""
        key = digest, self.attrs, self.version
        return self._ready(cached(self.TABLES, key, lambda: self._to_cache(read), digest), read)

    def _to_cache(self, read: Read[Resources]) -> Any:
        """The tables, with anything that is worth working out only for later loads."""
        return self._estimate(*read())

    def _build(self, counts: Counts, resources: Resources) -> Estimated:
        dictionary = getattr(resources, "dictionary", None)
        _held = dictionary and dictionary.analyser()  # so that both steps find the same one
        return self._ready(self._estimate(counts, resources), lambda: (counts, resources))

    @abstractmethod
    def _joined(self, other: Resources) -> Resources:
        """This model's resources and another's, together."""

    def _write_settings(self, resources: Resources) -> dict[str, Any]:
        """Each resource but the dictionary, by its name, in a form that a file can hold."""
        return {}

    def _read_settings(self, settings: dict[str, Any], attachment: bytes) -> Resources:
        """The resources of a file. Any of the settings may be missing."""
        return self._resources

    def _is_excluded(self, resource: str, exclude: Collection[str]) -> bool:
        return ("cfg" if resource in self.IN_CFG else "model") in exclude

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
            self._counts, self._resources = Accumulator(counts), resources
            self._estimated, self._unread = estimated, None

    def set_resources(self, keep_tables: bool = False, **changed: Any) -> None:
        with LOCK:
            self._resources = self.resources._replace(**changed)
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
        settings = self._write_settings(self.resources)
        settings = {k: v for k, v in settings.items() if not self._is_excluded(k, exclude)}
        dictionary = None if "model" in exclude else getattr(self.resources, "dictionary", None)
        attachment = dictionary.file if dictionary else b""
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
        attachment = attachments.whole(held, pipeline, source)

        @cache
        def read_once() -> tuple[Counts, Resources]:
            read_settings = partial(self._read_settings, attachment=attachment)
            counts, saved = file_format.from_bytes(data, source, read_settings)
            counts = self.counts if "model" in exclude else counts
            self._check(counts, source)
            kept = [name for name in saved._fields if self._is_excluded(name, exclude)]
            return counts, saved._replace(**{name: getattr(self.resources, name) for name in kept})

        def read() -> tuple[Counts, Resources]:
            """A plain wrapper: tools that measure a pipeline, as textacy does, fail on `cache`."""
            return read_once()

        if "model" in exclude or "cfg" in exclude or len(data) < SMALL_FILE:
            counts, resources = read()
            estimated = self._build(counts, resources) if counts.n_rows else None
            return self.replace(counts, resources, estimated)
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
