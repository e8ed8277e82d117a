"""How each of our components annotates the Docs that spaCy hands it."""

from collections.abc import Iterable, Iterator
from typing import Any

from spacy.tokens import Doc

from ..text.batch import Batch
from ..text.batching import BATCH_TOKENS, batches
from .docs import read, write

SPACY_BATCH_SIZE = 1000  # what `nlp.pipe` passes when its caller has no preference


def most_docs(batch_size: int) -> int:
    """Batches go by tokens. Any `batch_size` but spaCy's default also limits their Docs."""
    return BATCH_TOKENS if batch_size == SPACY_BATCH_SIZE else batch_size


class Step:
    """A spaCy component that adds columns to a batch: a sentencizer, a tagger or a lemmatizer."""

    name: str
    assigned: Any  # the attributes of a token that it sets
    get_error_handler: Any  # spaCy's `Pipe` has it

    def annotate_docs(self, docs: list[Doc]) -> None:
        """It reads them anew, since any other code may have changed them."""
        docs, batch = self.read_batch(docs)
        self.annotate_batch(batch)
        self.write_batch(docs, batch)

    def read_batch(self, docs: list[Doc]) -> tuple[list[Doc], Batch]:
        """The Docs that need annotating, and a batch with all that it must know of them."""
        return docs, read(docs)

    def annotate_batch(self, batch: Batch) -> None:
        raise NotImplementedError

    def write_batch(self, docs: list[Doc], batch: Batch) -> None:
        write(docs, batch, self.assigned)

    def __call__(self, doc: Doc) -> Doc:
        try:
            self.annotate_docs([doc])
        except Exception as error:
            self.get_error_handler()(self.name, self, [doc], error)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = SPACY_BATCH_SIZE) -> Iterator[Doc]:
        for docs in batches(stream, BATCH_TOKENS, most_docs(batch_size)):
            try:
                self.annotate_docs(docs)
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs
