"""What spaCy asks of a component, for any that learns by counting."""

import re
import warnings
import weakref
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokenizer import Tokenizer
from spacy.training import Example
from spacy.vocab import Vocab

from ..store.counts.counted_model import CountedModel
from ..version import __version__
from .example_counter import ExampleCounter
from .learner import Learner
from .step import Step

Self = TypeVar("Self", bound="CountingPipe")

LANGUAGE_KEY = "corpus_lang"  # in the meta of a pipeline whose language spaCy lacks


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
