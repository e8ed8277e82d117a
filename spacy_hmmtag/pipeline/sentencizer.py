"""`hmm_sentencizer`, the component that marks sentences. Its rules are in `sentences`."""

# No `from __future__ import annotations` here: spaCy validates `initialize` by its annotations.

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import srsly
from spacy.language import Language
from spacy.pipeline import Sentencizer
from spacy.pipeline.senter import senter_score
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import get_lang_class
from spacy.vocab import Vocab

from ..errors import HMMTagError, ModelFileError
from ..store.lock import LOCK
from ..text.batch import Batch
from ..text.sentences.english_counts import SentenceCounts
from ..text.sentences.english_gaps import EnglishRules
from ..text.sentences.finder import Rules
from ..text.sentences.markup_rules import MarkupRules
from ..text.sentences.punctuation_rules import AfterEnders
from ..text.sentences.sentence_model import SentenceModel
from .component import CountingPipe, Step
from .docs import read

FACTORY = "hmm_sentencizer"
SUFFIX = ".counts"
ENGLISH_COUNTS = Path(__file__).parent.parent / "data" / "en" / f"sentencizer{SUFFIX}"
_WRITERS = {overwrite: Sentencizer(overwrite=overwrite) for overwrite in (False, True)}
COUNTED = "counted", "counted-v2"


class _SentenceStep(Step):
    """What both sentencizers do with their rules."""

    rules: Any
    set_annotations: Any  # as spaCy's `Sentencizer` has it

    def annotate_batch(self, batch: Batch) -> None:
        rules = self.rules
        with LOCK, batch.table:
            rules.mark(batch)

    def write_batch(self, docs: list[Doc], batch: Batch) -> None:
        self.set_annotations(docs, batch.token_starts())

    def predict(self, docs: Iterable[Doc]) -> list[list[bool]]:
        """For each token of each Doc, whether it starts a sentence."""
        self.annotate_batch(batch := read(docs))
        return batch.token_starts()


class HMMSentencizer(_SentenceStep, Sentencizer):
    """spaCy's `Sentencizer` with other rules: those of v1 or, with counts, of v2 or v3."""

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold
    counts: bytes | None = None  # the file of `SentenceCounts`
    reads_markup = False  # as v3 does
    _enders: frozenset[str] = frozenset()  # `punct_chars`, as they were last seen
    # Whether a user may hold that set, and so change it at any time. Comparing it is slow.
    _is_watched = True

    @property
    def punct_chars(self) -> set[str]:
        self._is_watched = True
        return self.__dict__["punct_chars"]

    @punct_chars.setter
    def punct_chars(self, characters: set[str]) -> None:
        self.__dict__["punct_chars"], self._is_watched = characters, True

    @property
    def rules(self) -> Rules:
        if self._is_watched and self._enders != self.punct_chars:
            self._enders = frozenset(self.punct_chars)
        return _rules(self._enders, self.counts, self.reads_markup)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        settings = srsly.msgpack_loads(super().to_bytes())
        return srsly.msgpack_dumps({**settings, "counts": self.counts} if self.counts else settings)

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> "HMMSentencizer":
        super().from_bytes(bytes_data)
        return self._with_counts(srsly.msgpack_loads(bytes_data).get("counts"))

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        super().to_disk(path)
        if self.counts:
            Path(path).with_suffix(SUFFIX).write_bytes(self.counts)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "HMMSentencizer":
        try:
            super().from_disk(path)
        except (ValueError, AttributeError, TypeError):
            raise ModelFileError(
                f"{Path(path).with_suffix('.json')} is missing or damaged. Copy the whole "
                "pipeline folder again."
            ) from None
        file = Path(path).with_suffix(SUFFIX)
        return self._with_counts(file.read_bytes() if file.exists() else None)

    def _with_counts(self, counts: bytes | None) -> "HMMSentencizer":
        """The config chooses the rules, and v2 takes any counts that were saved."""
        self._enders, self._is_watched = frozenset(self.punct_chars), False
        if self.counts and counts is not None:
            _rules(self._enders, counts, self.reads_markup)  # so that a damaged file fails now
            self.counts = counts
        return self


@lru_cache(maxsize=4)
def _rules(enders: frozenset[str], counts: bytes | None, reads_markup: bool) -> Rules:
    if counts is None:
        return AfterEnders(enders)
    rules = EnglishRules(enders, SentenceCounts.from_bytes(counts))
    return MarkupRules(rules) if reads_markup else rules


class CountingSentencizer(_SentenceStep, CountingPipe):
    """Learns where sentences end from a corpus of any language."""

    __module__ = "spacy_hmmtag"
    core: SentenceModel
    default_scorer = staticmethod(senter_score)

    def __init__(self, vocab: Vocab, name: str = FACTORY, version: int = 1) -> None:
        abbreviations = get_lang_class(vocab.lang or "xx").Defaults.tokenizer_exceptions
        core = SentenceModel(abbreviations or (), version)
        super().__init__(vocab, name, core, overwrite=False, scorer=senter_score)

    @property
    def rules(self) -> Rules:
        return self.core.estimated

    @property
    def assigned(self) -> tuple[str, ...]:
        return ("is_sent_start",)

    def set_annotations(self, docs: Iterable[Doc], predictions: Sequence[list[bool]]) -> None:
        _WRITERS[self.overwrite].set_annotations(docs, predictions)

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Forget all counts, and count every example."""
        self._count_all(get_examples, nlp, may_lack=False)

    def _arguments(self) -> dict[str, Any]:
        return {"version": self.core.version}


@Language.factory(
    FACTORY,
    assigns=["token.is_sent_start", "doc.sents"],
    default_config={"rules": "v1"},
    default_score_weights={"sents_f": 1.0, "sents_p": 0.0, "sents_r": 0.0},
)
def make_sentencizer(nlp: Language, name: str, rules: str) -> HMMSentencizer | CountingSentencizer:
    if rules in COUNTED:
        return CountingSentencizer(nlp.vocab, name, 1 + COUNTED.index(rules))
    if rules not in ("v1", "v2", "v3"):
        raise HMMTagError(
            'The sentencizer\'s `rules` must be "v1", "v2", "v3", "counted" or "counted-v2", '
            f"not {rules!r}."
        )
    sentencizer = HMMSentencizer(name)
    if rules != "v1":
        sentencizer.counts, sentencizer.reads_markup = ENGLISH_COUNTS.read_bytes(), rules == "v3"
    return sentencizer


def finds_sentences(nlp: Language) -> bool:
    return any("token.is_sent_start" in nlp.get_pipe_meta(n).assigns for n in nlp.pipe_names)


def docs_of(nlp: Language, texts: Iterable[str]) -> Iterable[Doc]:
    """Docs for a pipeline to run on, with sentences unless one of its components finds them."""
    docs = map(nlp.make_doc, texts)
    return docs if finds_sentences(nlp) else HMMSentencizer(FACTORY).pipe(docs)
