"""The annotator for pipelines of our own components. It gives what Docs would, and makes none."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from spacy.language import Language

from ...corpora import Sentence
from ...text.batch import Batch
from ...text.batching import batch_of
from ..lemmatizer import HMMLemmatizer
from ..sentencizer import CountingSentencizer, HMMSentencizer, mark_sentences
from ..tagger import HMMTagger
from ..text_splitter import KNOWN_TOKENIZERS, text_splitter
from ..tokenizer import split

_STEPS = {HMMSentencizer: 0, CountingSentencizer: 0, HMMTagger: 1, HMMLemmatizer: 2}
_SENTENCIZER = HMMSentencizer()  # for a pipeline that has none


class DirectAnnotator(NamedTuple):
    nlp: Language
    sentencizer: HMMSentencizer | CountingSentencizer
    tagger: HMMTagger
    lemmatizer: HMMLemmatizer | None
    confidence: bool

    def texts(self, texts: Iterable[str]) -> Batch:
        """The whole way from texts to their tokens, sentences, tags, lemmas and features."""
        batch = split(text_splitter(self.nlp), texts)
        mark_sentences(self.sentencizer.rules, batch)
        return self._label(batch)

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
    def of(cls, nlp: Language, confidence: bool, tags_only: bool) -> "DirectAnnotator | None":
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
