"""The `hmm_tagger` component."""

# No `from __future__ import annotations` here: spaCy validates `initialize` by its annotations.

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.training import Example, validate_examples
from spacy.vocab import Vocab

from ..arrays import Floats, Ints
from ..counts.tables import SPACE_VALUES
from ..errors import HMMTagError, ModelFileError
from ..models.hmm import HMM
from ..streams.atomic import atomic_write
from ..streams.batching import batches
from ..tagging import answers
from ..tagging.built_model import Batch
from ..tagging.explanation import Explanation, explain
from ..tagging.word_lists import BATCH_TOKENS
from ..tagging.word_tagger import WordTagger
from ..text.typography import without_typography
from . import one_pass
from .architectures import from_config, to_config
from .attributes import describe
from .docs import DocArrays
from .example_counter import ExampleCounter
from .scorer import score

MODEL_FILE = "model"
SPACY_BATCH_SIZE = 1000  # what `nlp.pipe` passes when its caller has no preference
DECODERS = ("viterbi", "marginals")


class HMMTagger(Pipe):
    """A part-of-speech tagger that learns by counting. Make one with `nlp.add_pipe`."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold
    is_trainable = True
    model = None  # spaCy expects a thinc model here, or None

    def __init__(
        self,
        vocab: Vocab,
        model: HMM | dict[str, Any],
        name: str = "hmm_tagger",
        *,
        attrs: Sequence[str] = ("tag",),
        overwrite: bool = False,
        scorer: Callable[..., dict[str, Any]] | None = score,
        decode: str = "viterbi",
        confidence: bool = False,
    ) -> None:
        model = from_config(model) if isinstance(model, dict) else model
        if not isinstance(model, HMM):
            raise HMMTagError('The model block must have @architectures = "spacy_hmmtag.HMM.v1".')
        if not attrs or len(set(attrs) & set(SPACE_VALUES)) != len(attrs):
            raise HMMTagError(
                f"attrs is {attrs}. List one or more of tag, pos and morph, once each."
            )
        if decode not in DECODERS:
            raise HMMTagError(f"decode is {decode!r}. Make it {' or '.join(map(repr, DECODERS))}.")
        self.vocab, self.name, self.scorer = vocab, name, scorer
        self.overwrite, self.decode, self.confidence = overwrite, decode, confidence
        self.core = WordTagger(model, tuple(attrs), partial(describe, vocab), get_string_id)
        self.counter = ExampleCounter(self.core)

    @property
    def attrs(self) -> tuple[str, ...]:
        return self.core.attrs

    # Tagging

    def __call__(self, doc: Doc) -> Doc:
        try:
            self._tag([doc])
        except Exception as error:
            self.get_error_handler()(self.name, self, [doc], error)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = SPACY_BATCH_SIZE) -> Iterator[Doc]:
        """Tag a stream in batches of tokens. Any `batch_size` but the default also limits Docs."""
        most = BATCH_TOKENS if batch_size == SPACY_BATCH_SIZE else batch_size
        for docs in batches(stream, BATCH_TOKENS, most):
            try:
                self._tag(docs)
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs

    def tag_words(
        self, sentences: Iterable[Iterable[str]], attr: str | None = None
    ) -> Iterator[list[str]]:
        """Lazily, the values of `attr` for each sentence's words. No Doc is made."""
        return self.core.tag_words(sentences, self._attr(attr), self.decode == "marginals")

    def _attr(self, attr: str | None) -> str:
        if attr is not None and attr not in self.attrs:
            raise HMMTagError(f"The tagger does not set {attr!r}. Ask for one of {self.attrs}.")
        return attr or self.attrs[0]

    def predict(self, docs: Iterable[Doc]) -> list[Ints]:
        """Each Doc's label numbers, for `set_annotations`. The Docs are not changed."""
        arrays = self._read(list(docs))
        batch = arrays.batch(steer=not self.overwrite)
        return arrays.split(self.core.built.tag(batch, self.decode == "marginals")[0])

    def set_annotations(self, docs: Iterable[Doc], predictions: Sequence[Ints]) -> None:
        labels = np.concatenate([np.zeros(0, np.int64), *predictions])
        self._read(list(docs)).write(self.core.built, labels, not self.overwrite)

    def _tag(self, docs: list[Doc]) -> None:
        built, arrays = self.core.built, self._read(docs)
        n_set = int(np.count_nonzero(arrays.values))
        if n_set and n_set == arrays.values.size:
            return
        batch = arrays.batch(steer=n_set > 0)
        labels, confidences = built.tag(batch, self.decode == "marginals", self.confidence)
        arrays.write(built, labels, keep=n_set > 0)
        if confidences is not None:
            arrays.set_confidences(confidences)

    def _read(self, docs: list[Doc]) -> DocArrays:
        return DocArrays(docs, () if self.overwrite else self.attrs)

    # Answers beyond the best tags

    def probabilities(self, doc: Doc, attr: str | None = None) -> Floats:
        """P(label | words), as [tokens, labels_of(attr)]. A whitespace token's row is zero."""
        attr = self._attr(attr)
        columns = self.labels_of(attr)
        return answers.probabilities(self.core.built, self._question(doc), attr, columns)

    def n_best(self, doc: Doc, k: int) -> list[answers.Tagging]:
        """Up to k different sequences of `labels` for the Doc, with scores, best first."""
        if k < 1:
            raise HMMTagError(f"k is {k}. Ask for at least one sequence.")
        return answers.best_taggings(self.core.built, self._question(doc), k)

    def explain(self, doc: Doc, i: int) -> Explanation:
        """Token i's candidates, and what each term of the model gave them."""
        batch, texts = self._question(doc), [token.text for token in doc]
        candidates = explain(self.core.built, batch, texts, doc[i].i, self.decode == "marginals")
        return Explanation(texts[i], candidates)

    def _question(self, doc: Doc) -> Batch:
        """A Doc that is tagged throughout is taken to hold our answer, which must not steer."""
        if not isinstance(doc, Doc):
            raise TypeError(f"Expected a Doc, not a {type(doc).__name__}. A Span has `as_doc()`.")
        arrays = self._read([doc])
        return arrays.batch(steer=not arrays.values.all())

    # What the model has learnt

    @property
    def labels(self) -> tuple[str, ...]:
        """The values of the first of `attrs`."""
        return self.labels_of(self.attrs[0])

    def labels_of(self, attr: str) -> tuple[str, ...]:
        attr, counts = self._attr(attr), self.core.counts
        values = {label[counts.attrs.index(attr)] for label in counts.labels[1:]} - {""}
        return tuple(sorted(values | self.core.declared if attr == self.attrs[0] else values))

    @property
    def label_data(self) -> tuple[str, ...]:
        return self.labels

    def add_label(self, label: str) -> int:
        """List a label before any example has it. Only examples make the tagger use it."""
        if not isinstance(label, str) or not label:
            raise HMMTagError(f"The label {label!r} is not usable. Give a non-empty string.")
        is_new = label not in self.labels
        self.core.declared.add(label)
        self.vocab.strings.add(label)
        return int(is_new)

    def knows(self, word: str) -> bool:
        """Whether the word was seen with a label, in this case."""
        statistics = self.core.built.statistics
        row = statistics.words.index.get(without_typography(word))
        return row is not None and bool(statistics.word_labels.totals[row])

    def states(self) -> list[tuple[str, ...]]:
        """The histories that the transitions tell apart, each with its oldest tag first."""
        name = self.core.built.statistics.name
        return [tuple(map(name, history)) for history in self.core.built.chain.histories]

    def next_tag_probabilities(self, history: Sequence[str]) -> dict[str, float]:
        """What the transitions predict after some tags."""
        return answers.next_tag_probabilities(self.core.built, history)

    @property
    def lexicon(self) -> Mapping[str, tuple[str, ...]]:
        return MappingProxyType(self.core.lexicon)

    def set_lexicon(self, lexicon: Mapping[str, Iterable[str]]) -> None:
        """Give each of these words exactly these tags to choose from."""
        self.core.set_lexicon(lexicon)

    # Learning

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        labels: list[str] | None = None,
        lexicon: dict[str, list[str]] | None = None,
    ) -> None:
        """Forget all counts, and count every example."""
        if not callable(get_examples):
            raise TypeError("get_examples must be a function: write `lambda: examples`.")
        counter = ExampleCounter(self.core)
        counter.initialize(example.reference for example in get_examples())
        self.counter = counter
        for label in labels or ():
            self.add_label(label)
        if lexicon is not None:
            self.set_lexicon(lexicon)
        if nlp is not None:
            one_pass.warn_of_config(nlp, counter)
        for attr in self.attrs:
            if self.core.counts.n_tokens and not self.labels_of(attr):
                counter.warn(f"No example has {attr}, so it will not be set. Check attrs.")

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
        validate_examples(examples, "HMMTagger.update")
        self.counter.update(example.reference for example in examples)
        return losses

    def merge(self, other: "HMMTagger", weight: int = 1) -> None:
        """Add what another tagger has learnt, as if its corpus had been read `weight` times."""
        self.core.merge(other.core, weight)
        self.counter = ExampleCounter(self.core)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        self.counter.note_scoring()
        return super().score(examples, **{**kwargs, "attrs": self.attrs, "knows": self.knows})

    # Saving. `exclude` may name "model", for the counts, and "cfg", for labels and lexicon.

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self.core.to_bytes(set(exclude))

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> "HMMTagger":
        return self._load(bytes_data, "The tagger's data", exclude)

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        self.counter.note_saving()
        with atomic_write(Path(path) / MODEL_FILE) as file:
            file.write(self.to_bytes(exclude=exclude))

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "HMMTagger":
        file = Path(path) / MODEL_FILE
        if not file.is_file():
            raise ModelFileError(f"{file} is missing. Copy the whole pipeline folder again.")
        return self._load(file.read_bytes(), str(file), exclude)

    def _load(self, data: bytes, source: str, exclude: Iterable[str]) -> "HMMTagger":
        self.core.load(data, source, set(exclude))
        self.counter = ExampleCounter(self.core)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the public class, the model's config block and the model file."""
        state = {k: v for k, v in vars(self).items() if k not in ("core", "counter") and v != score}
        arguments = self.vocab, to_config(self.core.model), self.name
        return partial(type(self), attrs=self.attrs), arguments, state | {"file": self.to_bytes()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if old := state.pop("_state", None):  # see `old_pickles`
            HMMTagger.__init__(self, self.vocab, old.model, attrs=old.attrs)
        self._load(old.file if old else state.pop("file"), "The pickled tagger", ())
        vars(self).update(state)


def find_tagger(nlp: Language) -> HMMTagger:
    """The pipeline's one `hmm_tagger`."""
    taggers = [pipe for _, pipe in nlp.pipeline if isinstance(pipe, HMMTagger)]
    if len(taggers) != 1:
        raise HMMTagError(
            f"This needs a pipeline with one hmm_tagger, and {nlp.pipe_names} has {len(taggers)}. "
            "Make one with `spacy-hmmtag train`."
        )
    return taggers[0]
