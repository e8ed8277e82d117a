"""What spaCy asks of a component: of any of ours, and of one that learns by counting."""

import re
import warnings
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..store.counts.counted_model import CountedModel
from ..text.batch import Batch
from ..text.batching import BATCH_TOKENS, batches
from ..version import __version__
from .docs import read, write
from .example_counter import ExampleCounter
from .learner import Learner

SPACY_BATCH_SIZE = 1000  # what `nlp.pipe` passes when its caller has no preference
Self = TypeVar("Self", bound="CountingPipe")

LANGUAGE_KEY = "corpus_lang"  # in the meta of a pipeline whose language spaCy lacks


def most_docs(batch_size: int) -> int:
    """Batches go by tokens. Any `batch_size` but spaCy's default also limits their Docs."""
    return BATCH_TOKENS if batch_size == SPACY_BATCH_SIZE else batch_size


class Step:
    """A spaCy component that adds columns to a batch: a sentencizer, a tagger or a lemmatizer."""

    name: str
    assigned: Any  # the attributes of a token that it sets
    get_error_handler: Any  # spaCy's `Pipe` has it

    def annotate_docs(self, docs: list[Doc]) -> None:
        """It reads them anew, since any other code may have changed them."""
        docs, batch = self.read_batch(docs)
        self.annotate_batch(batch)
        self.write_batch(docs, batch)

    def read_batch(self, docs: list[Doc]) -> tuple[list[Doc], Batch]:
        """The Docs that need annotating, and a batch with all that it must know of them."""
        return docs, read(docs)

    def annotate_batch(self, batch: Batch) -> None:
        raise NotImplementedError

    def write_batch(self, docs: list[Doc], batch: Batch) -> None:
        write(docs, batch, self.assigned)

    def __call__(self, doc: Doc) -> Doc:
        try:
            self.annotate_docs([doc])
        except Exception as error:
            self.get_error_handler()(self.name, self, [doc], error)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = SPACY_BATCH_SIZE) -> Iterator[Doc]:
        for docs in batches(stream, BATCH_TOKENS, most_docs(batch_size)):
            try:
                self.annotate_docs(docs)
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs


class CountingPipe(Learner, Step, Pipe):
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

    def made_by(self: Self, nlp: Language) -> Self:
        self._pipeline = weakref.ref(nlp)
        require_this_version(nlp)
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
            assigns = [f"token.{attr}" for attr in self.assigned]
            nlp._pipe_meta[name] = replace(nlp.get_pipe_meta(name), assigns=assigns)

    @property
    def assigned(self) -> tuple[str, ...]:
        """The attributes of a token that it sets."""
        return self.core.attrs

    @property
    def language(self) -> str:
        nlp = self._pipeline and self._pipeline()
        return language_of(nlp) if nlp else self.vocab.lang

    # Scoring and pickling

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        self.counter.note_scoring()
        return super().score(examples, **{**kwargs, "attrs": self.attrs})

    def _arguments(self) -> dict[str, Any]:
        """Those that the constructor needs to make an empty core like this one."""
        return {"attrs": self.attrs}

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the public class, its settings as in a config, and the model file."""
        own = ("core", "counter")
        state = {k: v for k, v in vars(self).items() if k[0] != "_" and k not in own}
        if self.scorer is type(self).default_scorer:
            del state["scorer"]
        make = partial(type(self), name=self.name, **self._arguments())
        return make, (self.vocab,), state | {"file": self.to_bytes()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._load(state.pop("file"), f"The pickled {self.name}", ())
        vars(self).update(state)


def language_of(nlp: Language) -> str:
    return str(nlp.meta.get(LANGUAGE_KEY, nlp.lang))


def require_this_version(nlp: Language) -> None:
    """Tell `spacy package` that this release, or any later one, can load the pipeline."""
    given = nlp.meta.get("requirements", [])
    others = [each for each in given if not re.match(r"spacy[-_]hmmtag\b(?!-)", each)]
    nlp.meta["requirements"] = [*others, f"spacy-hmmtag>={__version__}"]


def is_set_by_tokenizer(nlp: Language, attrs: Iterable[str]) -> bool:
    """As those of Japanese and Korean do. A tokenizer that needs loading first cannot say."""
    if not isinstance(nlp.tokenizer, Tokenizer | Learner):
        with suppress(Exception):
            doc = nlp.make_doc("A test.")
            return any(doc.has_annotation(attr.upper()) for attr in attrs)
    return False
