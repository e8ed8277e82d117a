"""Running a pipeline over a batch of texts or sentences, with Docs or without."""

from spacy.language import Language

from .batch_columns import Annotator
from .direct import DirectAnnotator
from .with_docs import DocAnnotator


def choose_annotator(
    nlp: Language, confidence: bool = False, n_best: int | None = None, tags_only: bool = False
) -> Annotator:
    """The quickest annotator for a pipeline. With `tags_only`, it may leave out all else."""
    if DirectAnnotator.suits(nlp) and not n_best:
        return DirectAnnotator(nlp, confidence, tags_only)
    return DocAnnotator(nlp, confidence, n_best)
