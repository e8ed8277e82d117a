"""The `hmm_tagger` component."""

# No `from __future__ import annotations` here: spaCy validates `initialize` by its annotations.

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from types import MappingProxyType
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..errors import HMMTagError
from ..store.arrays import Floats, Ints, int_array
from ..store.counts.counting import SPACE_VALUES
from ..store.int_list import IntList
from ..store.lock import LOCK
from ..tagger import answers
from ..tagger.conventions import relabelled
from ..tagger.explanation import Explanation, explain
from ..tagger.models.hmm import HMM
from ..tagger.models.partial_labels import with_usual_blanks
from ..tagger.word_tagger import WordTagger
from ..text.batch import Batch
from ..typography import without_typography
from . import example_counter
from .architectures import from_config, to_config
from .attributes import lexical_attributes
from .bundled import checked_style, conventions
from .component import CountingPipe
from .docs import read, write
from .scorer import score
from .word_sources import Source, read_clusters, read_dictionary

DECODERS = ("viterbi", "marginals")


class HMMTagger(CountingPipe):
    """A part-of-speech tagger that learns by counting. Make one with `nlp.add_pipe`."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold
    core: WordTagger
    default_scorer = staticmethod(score)
    style = "ud"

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
        style: str = "ud",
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
        if checked_style(style) == "spacy" and tuple(attrs) != ("tag", "pos"):
            raise HMMTagError(
                'style = "spacy" converts Penn tags and POS. Set attrs = ["tag", "pos"].'
            )
        core = WordTagger(model, tuple(attrs), partial(lexical_attributes, vocab))
        super().__init__(vocab, name, core, overwrite, scorer)
        self.decode, self.confidence, self.style = decode, confidence, style

    # Tagging

    def tag_words(
        self, sentences: Iterable[Iterable[str]], attr: str | None = None
    ) -> Iterator[list[str]]:
        """Lazily, the values of `attr` for each sentence's words. No Doc is made."""
        return self.core.tag_words(sentences, self._attr(attr), self.decode == "marginals")

    def tag_batch(self, batch: Batch) -> list[str]:
        """The first attribute of each word of a batch."""
        return self.core.tag_batch(batch, self.attrs[0], self.decode == "marginals")

    def _attr(self, attr: str | None) -> str:
        if attr is not None and attr not in self.attrs:
            raise HMMTagError(f"The tagger does not set {attr!r}. Ask for one of {self.attrs}.")
        return attr or self.attrs[0]

    def predict(self, docs: Iterable[Doc]) -> list[Ints]:
        """Each Doc's label numbers, for `set_annotations`. The Docs are not changed."""
        batch = self._read(docs)
        labels, _ = self.core.estimated.tag(batch, self.decode == "marginals")
        return list(batch.by_input(int_array(labels.to_array())))

    def set_annotations(self, docs: Iterable[Doc], predictions: Sequence[Ints]) -> None:
        batch = self._read(docs := list(docs))
        self._fill(batch, IntList(chain.from_iterable(predictions)))
        write(docs, batch, self.assigned)

    def read_batch(self, docs: list[Doc]) -> tuple[list[Doc], Batch]:
        """A Doc that is tagged throughout is left as it is, confidences included."""
        batch = self._read(docs)
        if batch.labels and any(is_tagged := self._is_tagged(batch)):
            docs = [doc for doc, is_done in zip(docs, is_tagged, strict=True) if not is_done]
            batch = self._read(docs)
        return docs, batch

    def annotate_batch(self, batch: Batch, confidence: bool | None = None) -> None:
        is_rated = self.confidence if confidence is None else confidence
        labels, rated = self.core.estimated.tag(batch, self.decode == "marginals", is_rated)
        self._fill(batch, labels)
        batch.confidences = None if rated is None else rated.tolist()

    def _fill(self, batch: Batch, labels: IntList) -> None:
        """Give the words the values of these labels, where they have none."""
        columns = self.core.estimated.columns(labels, batch.table)
        if self.style == "spacy":
            with LOCK, batch.table:
                columns = relabelled(conventions(), batch, columns["tag"], columns["pos"])
        for attr, column in columns.items():
            batch.fill(attr, column, False)

    @property
    def assigned(self) -> tuple[str, ...]:
        return ("tag", "pos", "morph") if self.style == "spacy" else self.core.attrs

    def _read(self, docs: Iterable[Doc]) -> Batch:
        return read(docs, () if self.overwrite else self.assigned)

    def _is_tagged(self, batch: Batch) -> list[bool]:
        """For each Doc, whether all its words have all of `attrs`."""
        has_all = list(map(all, zip(*map(batch.values, self.attrs), strict=True)))
        return list(map(all, batch.by_input(has_all)))

    # Answers beyond the best tags

    def probabilities(self, doc: Doc, attr: str | None = None) -> Floats:
        """P(label | words), as [tokens, labels_of(attr)]. A whitespace token's row is zero."""
        attr = self._attr(attr)
        batch, rows = self._question(doc)
        return answers.probabilities(self.core.estimated, batch, attr, self.labels_of(attr))[rows]

    def n_best(self, doc: Doc, k: int) -> list[answers.Tagging]:
        """Up to k different sequences of `labels` for the Doc, with scores, best first."""
        if k < 1:
            raise HMMTagError(f"k is {k}. Ask for at least one sequence.")
        batch, rows = self._question(doc)
        best: dict[tuple[str, ...], float] = {}
        for tags, log_probability in answers.best_taggings(self.core.estimated, batch, k):
            best.setdefault(tuple(tags[row] for row in rows), log_probability)
        return [answers.Tagging(list(tags), best[tags]) for tags in best]

    def explain(self, doc: Doc, i: int) -> Explanation:
        """Token i's candidates, and what each term of the model gave them."""
        batch, rows = self._question(doc)
        candidates = explain(self.estimated, batch, rows[doc[i].i], self.decode == "marginals")
        return Explanation(doc[i].text, candidates)

    def _question(self, doc: Doc) -> tuple[Batch, list[int]]:
        """The Doc's words, and the place there of each token's first word.

        A Doc that is tagged throughout is taken to hold our answer, which must not steer.
        """
        if not isinstance(doc, Doc):
            raise TypeError(f"Expected a Doc, not a {type(doc).__name__}. A Span has `as_doc()`.")
        batch = self._read([doc])
        if self._is_tagged(batch) == [True]:
            batch.labels.clear()
        return batch, batch.token_rows(0)[:-1]

    # What the model has learnt

    @property
    def labels(self) -> tuple[str, ...]:
        """The values of the first of `attrs`."""
        return self.labels_of(self.attrs[0])

    def labels_of(self, attr: str) -> tuple[str, ...]:
        attr, counts = self._attr(attr), self.core.completed(self.core.counts)
        labels = with_usual_blanks(counts, self.attrs)
        values = {label[self.attrs.index(attr)] for label in labels[1:]} - {""}
        added = self.core.resources.labels if attr == self.attrs[0] else ()
        return tuple(sorted(values.union(added)))

    @property
    def label_data(self) -> tuple[str, ...]:
        return self.labels

    def add_label(self, label: str) -> int:
        """List a label before any example has it. Only examples make the tagger use it."""
        if not isinstance(label, str) or not label:
            raise HMMTagError(f"The label {label!r} is not usable. Give a non-empty string.")
        is_new = label not in self.labels
        self.core.add_label(label)
        self.vocab.strings.add(label)
        return int(is_new)

    def knows(self, word: str) -> bool:
        """Whether the word was seen with a label, in this case."""
        return self.core.estimated.tables.known.count(without_typography(word)) > 0

    def states(self) -> list[tuple[str, ...]]:
        """The histories that the transitions tell apart, each with its oldest tag first."""
        statistics = self.core.estimated.statistics
        histories = self.core.model.transitions.build(statistics).histories
        return [tuple(map(statistics.name, history)) for history in histories]

    def next_tag_probabilities(self, history: Sequence[str]) -> dict[str, float]:
        """What the transitions predict after some tags."""
        return answers.next_tag_probabilities(self.core.estimated, history)

    @property
    def lexicon(self) -> Mapping[str, tuple[str, ...]]:
        return MappingProxyType(self.core.resources.lexicon)

    def set_lexicon(self, lexicon: Mapping[str, Iterable[str]]) -> None:
        """Give each of these words exactly these tags to choose from."""
        self.core.set_lexicon(lexicon)

    def set_clusters(self, source: str | Path | None, encoding: str | None = None) -> None:
        """Use the word clusters of a `paths` file or of "spacy-lookups-data", or none."""
        clusters = None if source is None else read_clusters(source, self.vocab.lang, encoding)
        self.core.set_clusters(clusters)

    def set_dictionary(self, source: Source | None) -> None:
        """Use "simplemma", "spacy-lookups-data" or a file of one's own, or no dictionary."""
        given = read_dictionary(source, self.language)
        given.check_tags(self.counts.values)
        self.dictionary = given.dictionary

    # Learning

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        labels: list[str] | None = None,
        lexicon: dict[str, list[str]] | None = None,
        clusters: str | Path | None = None,
        dictionary: str | Path | None = None,
    ) -> None:
        """Forget all counts, and count every example."""
        if clusters is not None:
            self.set_clusters(clusters)
        given = read_dictionary(dictionary, self.language)
        self.dictionary = given.dictionary or self.dictionary
        self._count_all(get_examples, nlp, may_lack=bool(labels))
        given.check_tags(self.counts.values)
        for label in labels or ():
            self.add_label(label)
        is_whole = nlp is None or not example_counter.is_streamed(nlp)
        self.core.set_lexicon(self.lexicon if lexicon is None else lexicon, check=is_whole)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return super().score(examples, **{**kwargs, "knows": self.knows})

    def _arguments(self) -> dict[str, Any]:
        return {"model": to_config(self.core.model), "attrs": self.attrs}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if old := state.pop("_state", None):  # see `old_pickles`
            HMMTagger.__init__(self, self.vocab, old.model, self.name, attrs=old.attrs)
            state["file"] = old.file
        super().__setstate__(state)


def find_tagger(nlp: Language) -> HMMTagger:
    """The pipeline's one `hmm_tagger`."""
    taggers = [pipe for _, pipe in nlp.pipeline if isinstance(pipe, HMMTagger)]
    if len(taggers) != 1:
        raise HMMTagError(
            f"This needs a pipeline with one hmm_tagger, and {nlp.pipe_names} has {len(taggers)}. "
            "Make one with `spacy-hmmtag train`."
        )
    return taggers[0]
