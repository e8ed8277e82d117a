"""The annotator for any pipeline: it makes Docs, and reads the batch from them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from typing import Any

from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from ...corpora import ATTRS, Sentence, to_doc
from ...errors import HMMTagError
from ...store.counts import Label
from ...store.lock import LOCK
from ...tagger.answers import best_taggings
from ...text.batch import INSIDE, START, Batch
from ...text.batching import batch_of
from ..docs import read, read_confidences
from ..sentencizer import docs_of
from ..tagger import find_tagger

# Until the vocab is this large it may grow, which keeps common words ready. After that, each
# batch's new words are dropped with it.
LASTING_WORDS = 50_000
# spaCy's tokenizer remembers how it split only 10,000 strings, and is slow on all others.
SPLIT_STRINGS = 100_000


class NBest:
    """Finds the `k` best tag sequences for each sentence of one batch.

    It follows the batch through the pipeline, since a finished Doc does not say who set a tag.
    A tag from before the tagger steers its neighbours, as it steered the tagger. One from after
    it only takes the place of the tagger's.
    """

    def __init__(self, nlp: Language, k: int) -> None:
        self._nlp, self._tagger, self._k = nlp, find_tagger(nlp), k
        self._presets: list[Label | None] = []  # [tokens]
        self._is_fixed: list[bool] = []  # [tokens]: whether another component set its tag

    def pipe(self, inputs: Iterable[Any], disable: set[str]) -> Iterator[Doc]:
        """Run the pipeline, and note which tags were set before the tagger and which after it."""
        nlp, tagger = self._nlp, self._tagger
        at = nlp.pipe_names.index(tagger.name)
        docs = list(nlp.pipe(inputs, disable=[*disable, *nlp.pipe_names[at:]]))
        given = [{} if tagger.overwrite else self._labels(doc) for doc in docs]
        decoded = list(map(self._labels, tagger.pipe(docs)))
        finished = nlp.pipe(docs, disable=[*disable, *nlp.pipe_names[: at + 1]])
        for doc, before, after in zip(finished, given, decoded, strict=True):
            final = self._labels(doc)
            for place, label in final.items():
                preset = before.get(place)
                is_changed = label[:1] != after.get(place, ())[:1]
                self._presets.append(preset)
                self._is_fixed.append(is_changed or bool(preset and preset[0]))
            yield doc

    def _labels(self, doc: Doc) -> dict[tuple[int, int], Label]:
        """Each word's label, or (), by where its token starts and by its place in that token.

        Those hold even if tokens are merged later.
        """
        batch = read([doc], self._tagger.attrs)
        labels, rows = batch.given_labels(self._tagger.attrs), batch.token_rows(0)
        return {
            (token.idx, row - rows[token.i]): labels.get(row, ())
            for token in doc
            for row in range(rows[token.i], rows[token.i + 1])
        }

    def of(self, batch: Batch) -> list[Any]:
        """The column `n_best`, for the batch that was read from the Docs of `pipe`."""
        words, tags = batch.texts(), batch.values(self._tagger.attrs[0])
        return [row for at in batch.sentences() for row in self._best(words[at], tags[at], at)]

    def _best(self, words: list[str], tags: list[str], at: slice) -> list[Any]:
        batch = batch_of([words])
        with LOCK:
            for i, attr in enumerate(self._tagger.attrs):
                presets = [label[i] if label else "" for label in self._presets[at]]
                batch.fill(attr, batch.table.numbers(presets), overwrite=True)
        scores: dict[tuple[str, ...], float] = {}
        for path, score in best_taggings(self._tagger.estimated, batch, self._k):
            choices = zip(tags, path, self._is_fixed[at], strict=True)
            path_as_written = tuple(tag if is_fixed else own for tag, own, is_fixed in choices)
            scores.setdefault(path_as_written, score)
        return [[(path[i], score) for path, score in scores.items()] for i in range(len(words))]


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
