"""Learning from Examples, merging and saving, for the components and the counting tokenizer."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from spacy.language import Language
from spacy.training import Example, validate_examples

from ..dictionary.saved import Dictionary
from ..errors import HMMTagError, ModelFileError
from ..store.atomic import atomic_write
from ..store.counts import Counts, CountSpec, attachments
from . import example_counter
from .example_counter import ExampleCounter

Self = TypeVar("Self", bound="Learner")
Exclude = str | Iterable[str]  # "model" for counts, clusters and dictionary; "cfg" for the rest

MODEL_FILE = "model"


class Learner:
    name: str
    core: Any  # a CountedModel
    counter: ExampleCounter

    @property
    def attrs(self) -> tuple[str, ...]:
        return self.core.attrs

    # For the rest of the package, which counts and annotates without Docs

    @property
    def counts(self) -> Counts:
        return self.core.counts

    @property
    def count_spec(self) -> CountSpec:
        return self.core.count_spec

    @property
    def estimated(self) -> Any:
        """What annotates: the tables that were estimated from the counts, ready for use."""
        return self.core.estimated

    def add_counts(self, counts: Counts) -> None:
        self.counter.add(counts)

    @property
    def dictionary(self) -> Dictionary:
        return self.core.resources.dictionary

    @dictionary.setter
    def dictionary(self, dictionary: Dictionary) -> None:
        self.core.set_resources(dictionary=dictionary)

    def copy_resources(self: Self, other: Self) -> None:
        """Take another's lexicon, clusters, dictionary or the like, and none of its counts."""
        self.core.set_resources(**other.core.resources._asdict())

    # Learning

    def _count_all(
        self, get_examples: Callable[[], Iterable[Example]], nlp: Language | None, may_lack: bool
    ) -> None:
        """Forget all counts, and count every example. `may_lack` allows that none is labelled."""
        if not callable(get_examples):
            raise TypeError("get_examples must be a function: write `lambda: examples`.")
        counter = ExampleCounter(self.core)
        counter.initialize((example.reference for example in get_examples()), may_lack)
        self.counter = counter
        if nlp is not None:
            example_counter.warn_of_config(nlp, counter)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Any = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Count the examples that have not been counted. There is no loss, so it is 0."""
        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        examples = list(examples)
        validate_examples(examples, f"{type(self).__name__}.update")
        self.counter.update(example.reference for example in examples)
        if examples:
            self.counter.require_labels()
        return losses

    def merge(self: Self, other: Self, weight: int = 1) -> None:
        """Add what another has learnt, as if its corpus had been read `weight` times."""
        if not (isinstance(other, Learner) and isinstance(other.core, type(self.core))):
            kinds = type(other).__name__, type(self).__name__
            raise HMMTagError("A {} cannot be merged into this. Give an {}.".format(*kinds))
        self.core.merge(other.core, weight)
        self.counter = ExampleCounter(self.core)

    # Saving

    def to_bytes(self, *, exclude: Exclude = ()) -> bytes:
        return self.core.to_bytes(_names(exclude))

    def from_bytes(self: Self, bytes_data: bytes, *, exclude: Exclude = ()) -> Self:
        return self._load(bytes_data, f"The data of {self.name}", exclude)

    def _file(self, path: str | Path) -> Path:
        return Path(path) / MODEL_FILE

    def to_disk(self, path: str | Path, *, exclude: Exclude = ()) -> None:
        """As a part of a pipeline, it shares its dictionary's file with the other parts."""
        self.counter.note_saving()
        path, names = Path(path), _names(exclude)
        # This is how spaCy asks for a part, and it gives no other sign.
        is_part = "vocab" in names and path.name in (self.name, "tokenizer")
        data = self.core.to_bytes(names, path.parent if is_part else None)
        with atomic_write(self._file(path)) as file:
            file.write(data)
        if is_part:
            attachments.remove_unused(path.parent)

    def from_disk(self: Self, path: str | Path, *, exclude: Exclude = ()) -> Self:
        file = self._file(path)
        if not file.is_file():
            raise ModelFileError(f"{file} is missing. Copy the whole pipeline folder again.")
        return self._load(file.read_bytes(), str(file), exclude, Path(path).absolute().parent)

    def _load(
        self: Self, data: bytes, source: str, exclude: Exclude, pipeline: Path | None = None
    ) -> Self:
        self.core.load(data, source, _names(exclude), pipeline)
        self.counter = ExampleCounter(self.core)
        return self


def _names(exclude: Exclude) -> set[str]:
    return {exclude} if isinstance(exclude, str) else set(exclude)
