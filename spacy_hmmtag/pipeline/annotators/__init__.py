"""Running a pipeline over some texts or sentences, with Docs or without, to fill one batch.

What an annotator gives an input does not depend on the rest of the batch.
"""

from spacy.language import Language

from .direct import DirectAnnotator
from .with_docs import DocAnnotator

Annotator = DirectAnnotator | DocAnnotator


def choose_annotator(
    nlp: Language, confidence: bool = False, n_best: int | None = None, tags_only: bool = False
) -> Annotator:
    """The quickest annotator for a pipeline. With `tags_only`, it may leave out the lemmatizer."""
    direct = None if n_best else DirectAnnotator.of(nlp, confidence, tags_only)
    return direct or DocAnnotator(nlp, confidence, n_best)
