"""`doc.noun_chunks` for English Docs that have Penn tags and no parse."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from spacy.lang.en import syntax_iterators
from spacy.language import Language
from spacy.tokens import Doc, Span

from ..errors import HMMTagError
from ..tagger.chunker import Chunker
from .attributes import lexical_attributes
from .docs import columns_of, read

CALLBACK = "spacy_hmmtag.noun_chunks.v1"
MODEL_FILE = Path(__file__).parent.parent / "data" / "en" / "noun_chunks"
_latest: tuple[bytes, list[range]] = b"", []


@cache
def _chunker() -> Chunker:
    chunker = Chunker(lexical_attributes(None))
    chunker.tagger.load(MODEL_FILE.read_bytes(), str(MODEL_FILE), exclude=())
    return chunker


def find_noun_chunks(doclike: Doc | Span) -> Iterator[tuple[int, int, int]]:
    """The start, end and label of each chunk. A Doc that has been parsed gets spaCy's own."""
    doc = doclike.doc
    if doc.has_annotation("DEP"):
        yield from syntax_iterators.noun_chunks(doclike)
        return
    if not doc.has_annotation("TAG"):
        raise HMMTagError("Noun chunks need tags, and this Doc has none. Run the tagger on it.")
    label = doc.vocab.strings.add("NP")
    start, end = (doclike.start, doclike.end) if isinstance(doclike, Span) else (0, len(doc))
    for chunk in _chunks_of(doc):
        if start <= chunk.start and chunk.stop <= end:
            yield chunk.start, chunk.stop, label


def _chunks_of(doc: Doc) -> list[range]:
    """spaCy asks for all of a Doc's chunks for each of its sentences, so the last are kept."""
    global _latest
    given = doc.to_array(columns_of("orth", "tag", "sent_start")).tobytes()
    (earlier, chunks) = _latest
    if given != earlier:
        chunks = list(_chunker().chunks(read([doc], ("tag",))))
        _latest = given, chunks
    return chunks


find_noun_chunks.__module__ = "spacy_hmmtag"  # the public name, which is what pickles hold


def _install(nlp: Language) -> Language:
    nlp.vocab.get_noun_chunks = find_noun_chunks  # type: ignore[assignment]
    return nlp


def create_callback() -> Callable[[Language], Language]:
    """For `after_creation` in a config's [nlp], so that a saved pipeline keeps its chunks."""
    return _install
