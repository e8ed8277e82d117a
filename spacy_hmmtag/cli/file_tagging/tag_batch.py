"""The job of `tag`: a batch of items in, and the bytes to write out."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from spacy.language import Language
from spacy.util import load_model_from_config

from ...corpora import Sentence
from ...corpora.sentence import TAG_ATTRS
from ...errors import HMMTagError
from ...pipeline.annotators import Annotator, choose_annotator
from ...pipeline.tagger import HMMTagger, find_tagger
from ...text.batch import Batch
from .conllu_fill import Passage, fill
from .conllu_writer import as_conllu
from .inputs import TagOptions, Text
from .offsets import Cursor, word_spans
from .vertical import as_vertical
from .writers import as_cells, as_jsonl, as_text


class TagBatch:
    """A callable that tags a batch of items, and returns the bytes to write.

    A worker that is not forked gets it as the pipeline's bytes.
    """

    def __init__(self, nlp: Language, options: TagOptions) -> None:
        nlp.max_length = 2**31  # long texts come in pieces
        self.options, self._nlp = options, nlp
        self._decoded = [a for _, p in nlp.pipeline if isinstance(p, HMMTagger) for a in p.attrs]
        if options.confidence or options.n_best or options.decode:
            tagger = find_tagger(nlp)
            tagger.confidence, tagger.decode = options.confidence, options.decode or tagger.decode

    @cached_property
    def annotator(self) -> Annotator:
        """The annotator for the output format. The text format needs only tags."""
        return self._annotator(tags_only=self.options.format in (None, "text"))

    @cached_property
    def _filler(self) -> Annotator:
        return self._annotator(tags_only=False)

    def _annotator(self, tags_only: bool) -> Annotator:
        return choose_annotator(self._nlp, self.options.confidence, self.options.n_best, tags_only)

    def __call__(self, items: Sequence[Any]) -> bytes:
        """The output for a batch, whose items are all of one type."""
        if isinstance(items[0], Passage):
            return self._fill(items)
        format, texts = self.options.format, items if isinstance(items[0], Text) else []
        items = [each.text for each in texts] or items
        batch = self._annotate(self.annotator, items)
        if isinstance(items[0], str) or format != "jsonl":  # which can keep all given words
            batch.drop_whitespace()
        cursors = [Cursor(each.given, each.offset) for each in texts if self.options.offsets]
        spans = list(word_spans(batch, cursors)) if cursors else []
        attr = next((attr for attr in (*self._decoded, *TAG_ATTRS) if batch.has(attr)), "tag")
        if format == "vertical":
            text = as_vertical(batch, attr, texts or [Text("")] * len(items), spans)
        elif not batch.words:
            text = ""
        elif format == "jsonl":
            text = as_jsonl(batch, attr, [each.record for each in texts], spans)
        elif format == "conllu":
            comments = {
                batch.bounds[i]: line for i, each in enumerate(texts) for _, line in each.markup
            }
            text = as_conllu(batch, spans, comments)
        else:
            text = as_text(batch, attr)
        return text.encode("utf-8", "backslashreplace")

    def _fill(self, passages: Sequence[Passage]) -> bytes:
        """Passages of CoNLL-U, with the predicted labels written into their columns."""
        sentences = [Sentence(passage.words) for passage in passages if passage.words]
        labels = self._annotate(self._filler, sentences).columns() if sentences else {}
        overwrite = labels if self.options.overwrite else ("tag", "pos", *self._decoded)
        return fill(passages, {attr: as_cells(each) for attr, each in labels.items()}, overwrite)

    def _annotate(self, annotator: Annotator, items: Sequence[Any]) -> Batch:
        annotate = annotator.texts if isinstance(items[0], str) else annotator.sentences
        batch = annotate(items)
        if not any(map(batch.has, TAG_ATTRS)) and any(map(str.strip, batch.texts())):
            raise HMMTagError("The pipeline sets no tags. Give a --model that has a tagger.")
        return batch

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (self._nlp.config, self._nlp.to_bytes(), self.options)


def _rebuild(config: Any, data: bytes, options: TagOptions) -> TagBatch:
    return TagBatch(load_model_from_config(config).from_bytes(data), options)
