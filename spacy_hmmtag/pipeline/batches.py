"""The loop of every component's `pipe`."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from spacy.tokens import Doc

from ..text.batching import BATCH_TOKENS, batches

SPACY_BATCH_SIZE = 1000  # what `nlp.pipe` passes when its caller has no preference


def pipe_in_batches(
    component: Any,
    annotate: Callable[[list[Doc]], None],
    stream: Iterable[Doc],
    batch_size: int,
) -> Iterator[Doc]:
    """Work in batches of tokens. Any `batch_size` but spaCy's default also limits the Docs."""
    most = BATCH_TOKENS if batch_size == SPACY_BATCH_SIZE else batch_size
    for docs in batches(stream, BATCH_TOKENS, most):
        try:
            annotate(docs)
        except Exception as error:
            component.get_error_handler()(component.name, component, docs, error)
        else:
            yield from docs
