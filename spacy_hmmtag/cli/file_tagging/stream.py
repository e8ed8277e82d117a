"""From files to their output, in flat memory: this process reads and writes, and workers tag."""

import select
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path

from ...corpora.files.sources import STDIN, Source, open_sources
from ...errors import HMMTagError
from ...text.batching import BATCH_TOKENS
from ..parallel.workers import WorkQueue, work_queue
from .conllu_fill import Passage, Passages
from .conllu_writer import with_sentence_ids
from .inputs import Item, detect, n_tokens, read_items
from .tag_batch import TagBatch

Write = Callable[[bytes], object]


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
