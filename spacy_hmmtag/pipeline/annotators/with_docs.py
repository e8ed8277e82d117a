"""The annotator for any pipeline: it makes Docs, and reads the batch from them."""

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from typing import Any

from spacy.language import Language
from spacy.tokenizer import Tokenizer

from ...corpora import ATTRS, Sentence, to_doc
from ...errors import HMMTagError
from ...text.batch import INSIDE, START, Batch
from ..docs import read, read_confidences
from ..sentencizer import docs_of
from .best_sequences import NBest

# Until the vocab is this large it may grow, which keeps common words ready. After that, each
# batch's new words are dropped with it.
LASTING_WORDS = 50_000
# spaCy's tokenizer remembers how it split only 10,000 strings, and is slow on all others.
SPLIT_STRINGS = 100_000


class DocAnnotator:
    """Annotates a batch by running `nlp.pipe` on it."""

    def __init__(self, nlp: Language, confidence: bool = False, n_best: int | None = None) -> None:
        self._nlp, self._confidence, self._k = nlp, confidence, n_best
        if isinstance(nlp.tokenizer, Tokenizer):
            nlp.tokenizer.max_cache_size = max(nlp.tokenizer.max_cache_size, SPLIT_STRINGS)

    def texts(self, texts: Sequence[str]) -> Batch:
        return self._annotate(docs_of(self._nlp, texts), self._nlp.pipe_names, finds_sentences=True)

    def sentences(self, sentences: Sequence[Sentence]) -> Batch:
        nlp = self._nlp
        docs = (to_doc(nlp.vocab, [Sentence(s.words, spaces=s.spaces)]) for s in sentences)
        names = [name for name in nlp.pipe_names if not nlp.get_pipe_meta(name).retokenizes]
        batch = self._annotate(docs, names, finds_sentences=False)
        if batch.texts() != [word for sentence in sentences for word in sentence.words]:
            raise HMMTagError(
                "The pipeline merges or splits the words that it is given. Remove the component "
                "that does so, or register it with retokenizes=True."
            )
        return batch

    def _annotate(self, inputs: Iterable[Any], names: list[str], finds_sentences: bool) -> Batch:
        nlp = self._nlp
        best = NBest(nlp, self._k) if self._k else None
        # Zones do not nest: the end of ours would free the words of the caller's.
        vocab: Any = nlp.vocab
        needs_zone = len(vocab) > LASTING_WORDS and not vocab.in_memory_zone
        with nlp.memory_zone() if needs_zone else nullcontext():
            others = set(nlp.pipe_names) - set(names)
            docs = list(best.pipe(inputs, others) if best else nlp.pipe(inputs, disable=others))
            batch = read(docs, ATTRS)
            batch.confidences = read_confidences(docs, batch) if self._confidence else None
        if not finds_sentences:
            firsts = set(batch.bounds)
            batch.marks = bytearray(START if i in firsts else INSIDE for i in range(len(batch)))
        batch.n_best = best.of(batch) if best else None
        return batch
