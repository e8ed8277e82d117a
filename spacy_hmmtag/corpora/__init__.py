"""Tagged corpora, read as a stream of sentences from files as people have them."""

from .files.messages import CorpusWarning
from .files.sources import corpus_files
from .formats import FORMATS
from .gold_docs import to_doc
from .read import read_corpus, read_docs
from .reading import Reading
from .sentence import ATTRS, Sentence

__all__ = [
    "ATTRS",
    "FORMATS",
    "CorpusWarning",
    "Reading",
    "Sentence",
    "corpus_files",
    "read_corpus",
    "read_docs",
    "to_doc",
]
