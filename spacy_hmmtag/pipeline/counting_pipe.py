"""What spaCy asks of a component, for any that learns by counting."""

import warnings
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.training import Example, validate_examples
from spacy.vocab import Vocab

from ..errors import HMMTagError, ModelFileError
from ..streams.atomic import atomic_write
from ..tagging.counted_model import CountedModel
from . import one_pass
from .batches import SPACY_BATCH_SIZE, pipe_in_batches
from .example_counter import ExampleCounter

Self = TypeVar("Self", bound="CountingPipe")
Exclude = str | Iterable[str]  # "model" for the counts and clusters, "cfg" for other settings

MODEL_FILE = "model"


class CountingPipe(Pipe):
    is_trainable = True
    model = None  # spaCy expects a thinc model here, or None
    default_scorer: Any = None

    def __init__(
        self, vocab: Vocab, name: str, core: CountedModel[Any, Any], overwrite: bool, scorer: Any
    ) -> None:
        self._pipeline: Callable[[], Language | None] | None = None
        self.vocab, self.name, self.overwrite, self.scorer = vocab, name, overwrite, scorer
        self.core: Any = core
        self.counter = ExampleCounter(core)

    @property
    def attrs(self) -> tuple[str, ...]:
        return self.core.attrs

    def made_by(self: Self, nlp: Language) -> Self:
        self._pipeline = weakref.ref(nlp)
        if not self.overwrite and is_set_by_tokenizer(nlp, self.attrs):
            warnings.warn(
                f"The tokenizer sets {' or '.join(self.attrs)} itself, and {self.name} keeps what "
                "it finds. Set overwrite = true to use the model.",
                stacklevel=2,
            )
        return self

    # spaCy takes `assigns` from the factory, which cannot know `attrs`. It names each component
    # just after it has done so, and that is our chance to put it right.

    @property
    def name(self) -> str:
        return self._name

    @name.setter
    def name(self, name: str) -> None:
        self._name = name
        nlp = self._pipeline and self._pipeline()
        if nlp and (name, self) in nlp.components:
            assigns = [f"token.{attr}" for attr in self.attrs]
            nlp._pipe_meta[name] = replace(nlp.get_pipe_meta(name), assigns=assigns)

    # Annotating

    def _annotate(self, docs: list[Doc]) -> None:
        raise NotImplementedError

    def __call__(self, doc: Doc) -> Doc:
        try:
            self._annotate([doc])
        except Exception as error:
            self.get_error_handler()(self.name, self, [doc], error)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = SPACY_BATCH_SIZE) -> Iterator[Doc]:
        return pipe_in_batches(self, self._annotate, stream, batch_size)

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
            one_pass.warn_of_config(nlp, counter)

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
        return losses

    def merge(self: Self, other: Self, weight: int = 1) -> None:
        """Add what another has learnt, as if its corpus had been read `weight` times."""
        if not (isinstance(other, CountingPipe) and isinstance(other.core, type(self.core))):
            kinds = type(other).__name__, type(self).__name__
            raise HMMTagError("A {} cannot be merged into this. Give an {}.".format(*kinds))
        self.core.merge(other.core, weight)
        self.counter = ExampleCounter(self.core)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        self.counter.note_scoring()
        return super().score(examples, **{**kwargs, "attrs": self.attrs})

    # Saving

    def to_bytes(self, *, exclude: Exclude = ()) -> bytes:
        return self.core.to_bytes(_names(exclude))

    def from_bytes(self: Self, bytes_data: bytes, *, exclude: Exclude = ()) -> Self:
        return self._load(bytes_data, f"The data of {self.name}", exclude)

    def to_disk(self, path: str | Path, *, exclude: Exclude = ()) -> None:
        self.counter.note_saving()
        with atomic_write(Path(path) / MODEL_FILE) as file:
            file.write(self.to_bytes(exclude=exclude))

    def from_disk(self: Self, path: str | Path, *, exclude: Exclude = ()) -> Self:
        file = Path(path) / MODEL_FILE
        if not file.is_file():
            raise ModelFileError(f"{file} is missing. Copy the whole pipeline folder again.")
        return self._load(file.read_bytes(), str(file), exclude)

    def _load(self: Self, data: bytes, source: str, exclude: Exclude) -> Self:
        self.core.load(data, source, _names(exclude))
        self.counter = ExampleCounter(self.core)
        return self

    def _arguments(self) -> dict[str, Any]:
        """Those that the constructor needs to make an empty core like this one."""
        return {"attrs": self.attrs}

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the public class, its settings as in a config, and the model file."""
        state = {
            k: v for k, v in vars(self).items() if k[0] != "_" and k not in ("core", "counter")
        }
        if self.scorer is type(self).default_scorer:
            del state["scorer"]
        make = partial(type(self), name=self.name, **self._arguments())
        return make, (self.vocab,), state | {"file": self.to_bytes()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._load(state.pop("file"), f"The pickled {self.name}", ())
        vars(self).update(state)


def is_set_by_tokenizer(nlp: Language, attrs: Iterable[str]) -> bool:
    """As those of Japanese and Korean do. A tokenizer that needs loading first cannot say."""
    if not isinstance(nlp.tokenizer, Tokenizer):
        with suppress(Exception):
            doc = nlp.make_doc("A test.")
            return any(doc.has_annotation(attr.upper()) for attr in attrs)
    return False


def _names(exclude: Exclude) -> set[str]:
    return {exclude} if isinstance(exclude, str) else set(exclude)
