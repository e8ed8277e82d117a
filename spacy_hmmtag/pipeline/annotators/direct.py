"""The annotator for pipelines of our own components. They fill one batch in turn."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from ...corpora import Sentence
from ...text.batch import Batch
from ...text.batching import batch_of
from ...text.tokens.by_rules.chunks import ChunkSplitter
from ..counting_tokenizer import CountingTokenizer
from ..docs import make_docs, write
from ..lemmatizer import HMMLemmatizer
from ..sentencizer import CountingSentencizer, HMMSentencizer
from ..tagger import HMMTagger
from ..tokenizer import SETTINGS, HMMTokenizer, TextSplitter, split, splitter_of

# Each component's place in the order in which they must run.
_STEPS = {HMMSentencizer: 0, CountingSentencizer: 0, HMMTagger: 1, HMMLemmatizer: 2}
_SENTENCIZER = HMMSentencizer()  # for a pipeline that has none
# We know all that these do, as the subclasses so far are our own. A user's may do anything.
KNOWN_TOKENIZERS = Tokenizer, HMMTokenizer, *HMMTokenizer.__subclasses__(), CountingTokenizer

# For the pipelines that have spaCy's own tokenizer: its rules, and what splits by them.
_splitters: WeakKeyDictionary[Language, tuple[list[Any], ChunkSplitter]] = WeakKeyDictionary()


def text_splitter(nlp: Language) -> TextSplitter:
    """What splits texts as the pipeline's tokenizer now would."""
    tokenizer: Any = nlp.tokenizer
    if type(tokenizer) is not Tokenizer:
        return tokenizer.splitter
    settings = [getattr(tokenizer, name) for name in (*SETTINGS, "faster_heuristics")]
    if nlp not in _splitters or _splitters[nlp][0] != [tokenizer.rules, settings]:
        _splitters[nlp] = [dict(tokenizer.rules), settings], ChunkSplitter(splitter_of(tokenizer))
    return _splitters[nlp][1]


class DirectAnnotator(NamedTuple):
    nlp: Language
    sentencizer: HMMSentencizer | CountingSentencizer
    tagger: HMMTagger
    lemmatizer: HMMLemmatizer | None
    confidence: bool | None  # None leaves it to the tagger's setting

    def texts(self, texts: Iterable[str]) -> Batch:
        """The way through: from texts to their tokens, sentences, tags, lemmas and features."""
        batch = split(text_splitter(self.nlp), texts)
        self.sentencizer.annotate_batch(batch)
        return self._label(batch)

    def docs(self, texts: Iterable[str]) -> list[Doc]:
        """What `nlp(text)` gives for each."""
        batch = self.texts(texts)
        docs = make_docs(self.nlp.vocab, batch)
        self.sentencizer.write_batch(docs, batch)
        write(docs, batch, tuple(batch.labels))
        return docs

    @property
    def is_whole_pipeline(self) -> bool:
        """Whether the pipeline's own Docs would hold just what `docs` gives."""
        has_own_tokens = type(self.nlp.tokenizer) is not Tokenizer and "make_doc" not in vars(
            self.nlp
        )
        return has_own_tokens and self.sentencizer is not _SENTENCIZER

    def _label(self, batch: Batch) -> Batch:
        self.tagger.annotate_batch(batch, self.confidence)
        if self.lemmatizer is not None:
            self.lemmatizer.annotate_batch(batch)
        return batch

    def sentences(self, sentences: Sequence[Sentence]) -> Batch:
        """Label these words, and keep the words, spaces and sentences exactly as they are."""
        batch = batch_of(sentence.words for sentence in sentences)
        for sentence, start in zip(sentences, batch.bounds, strict=False):
            if sentence.spaces:
                batch.spaces[start : start + len(sentence.words)] = sentence.spaces
        return self._label(batch)

    @classmethod
    def of(
        cls, nlp: Language, confidence: bool | None, tags_only: bool
    ) -> "DirectAnnotator | None":
        """None unless the pipeline has a tagger, and nothing but our steps in their order."""
        pipes: list[Any] = [_SENTENCIZER, None, None]
        last = -1
        for name, pipe in nlp._components:  # `nlp.pipeline` takes a tenth of a short call
            if name in nlp._disabled:
                continue
            step = _STEPS.get(type(pipe), -1)
            if step <= last:
                return None
            pipes[step], last = pipe, step
        if pipes[1] is None or type(nlp.tokenizer) not in KNOWN_TOKENIZERS:
            return None
        return cls(nlp, pipes[0], pipes[1], None if tags_only else pipes[2], confidence)
