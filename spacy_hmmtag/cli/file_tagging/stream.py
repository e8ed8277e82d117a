"""From files to their output, in flat memory: this process reads and writes, and workers tag."""

import select
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from itertools import count
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import load_model_from_config

from ...corpora import Sentence
from ...corpora.files.sources import STDIN, Source, open_sources
from ...corpora.sentence import TAG_ATTRS
from ...errors import HMMTagError
from ...pipeline.annotators import Annotator, choose_annotator
from ...pipeline.tagger import HMMTagger, find_tagger
from ...text.batch import Batch
from ...text.batching import BATCH_TOKENS
from ..parallel.workers import WorkQueue, work_queue
from .conllu_fill import Passage, Passages, fill
from .inputs import Item, TagOptions, Text, detect, n_tokens, read_items
from .offsets import Cursor, word_spans
from .vertical import as_vertical
from .writers import as_cells, as_conllu, as_jsonl, as_text, with_sentence_ids

Write = Callable[[bytes], object]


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


@contextmanager
def tag_stream(job: TagBatch, processes: int, scheduler: str | None) -> Iterator["TagStream"]:
    """Open a `TagStream` with its workers, and write all of its output before closing it.

    Whatever comes before a fault in the input is still written, however many workers tag it.
    """
    with work_queue(job, processes, scheduler) as queue:
        stream = TagStream(job, queue)
        try:
            yield stream
        except (HMMTagError, OSError):
            stream.catch_up()
            raise
        stream.catch_up()


class TagStream:
    """Reads files into batches, has workers tag them, and writes their output in order."""

    def __init__(self, job: TagBatch, queue: WorkQueue[Sequence[Item], bytes]) -> None:
        self._job, self._queue = job, queue
        self.then = queue.then  # runs an action once the output so far has been written
        self._batch: list[Item] = []
        self._tokens = 0

    def tag(self, paths: Iterable[Path], write: Write, name: str | None = None) -> None:
        """Read these files. `write` gets their output in order, perhaps after this returns.

        `name` stands for the path in the names of documents.
        """
        self._write, options = write, self._job.options
        gap = b""  # the line ends that the last CoNLL-U file lacked, to go before the next file
        self._sentence_numbers = count(1)
        for path in paths:
            for source in open_sources(path):
                if source.live:
                    source = Source(source.name, self._promptly(source.chunks, path))
                self.then(partial(write, gap))
                kind, gap = detect(source, options), b""
                if kind == "conllu" and options.format in (None, "conllu") and not options.offsets:
                    if options.confidence:
                        raise HMMTagError(
                            "CoNLL-U input keeps all but its tag columns, so it has no room for "
                            "--confidence. Add --format jsonl."
                        )
                    passages = Passages(source, options.encoding)
                    self._add(passages)
                    gap = passages.missing_end
                else:
                    own = source.name.replace(str(path), name, 1) if name else source.name
                    self._add(read_items(source, own, kind, options, self._job.annotator))

    def catch_up(self) -> None:
        """Write the output of all that has been read."""
        self._send()
        self._queue.wait()

    def _add(self, items: Iterable[Item]) -> None:
        for item in items:
            if self._batch and type(item) is not type(self._batch[0]):
                self._send()
            self._batch.append(item)
            self._tokens += n_tokens(item)
            if self._tokens >= BATCH_TOKENS:
                self._send()
        self._send()

    def _send(self) -> None:
        batch, self._batch, self._tokens = self._batch, [], 0
        if batch:
            write, numbers = self._write, self._sentence_numbers
            if self._job.options.format == "conllu" and not isinstance(batch[0], Passage):
                self._queue.put(batch, lambda data: write(with_sentence_ids(data, numbers)))
            else:
                self._queue.put(batch, write)

    def _promptly(self, chunks: Iterator[bytes], path: Path) -> Iterator[bytes]:
        """A pipe's chunks, with all output written before each wait for more.

        Whoever feeds the pipe may be waiting for an answer.
        """
        for chunk in chunks:
            yield chunk
            if not (path == STDIN and _stdin_has_more()):
                self.catch_up()


def _stdin_has_more() -> bool:
    try:
        return bool(select.select([sys.stdin], [], [], 0)[0])
    except (OSError, ValueError):  # Windows cannot tell
        return False
