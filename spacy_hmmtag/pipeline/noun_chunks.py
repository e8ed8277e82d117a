"""`doc.noun_chunks` for Docs that have tags and no parse."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from spacy.lang.en import syntax_iterators
from spacy.language import Language
from spacy.tokens import Doc, Span

from ..errors import HMMTagError
from ..store.counts import Counts, file_format
from ..tagger.chunker import TALLY, Chunker, counts_of
from . import bundled
from .attributes import lexical_attributes
from .docs import columns_of, read

CALLBACK = "spacy_hmmtag.noun_chunks.v1"
MODEL_FILE = bundled.FOLDER / "noun_chunks"


class NoChunks(HMMTagError, NotImplementedError):
    """spaCy raises one of these two kinds of error, and libraries catch either."""


class NounChunks:
    """A vocab's `get_noun_chunks`. A Doc that has been parsed gets `of_parse`, which is spaCy's.

    Its `source` is a tagger's core, the counts that one held, or None for the bundled English.
    """

    __module__ = "spacy_hmmtag"  # the public name, which is what pickles hold

    def __init__(self, of_parse: Any = syntax_iterators.noun_chunks, source: Any = None) -> None:
        self.of_parse, self.source = of_parse, source
        self._chunker: tuple[object, Chunker] | None = None  # with the tally that it is made from
        self._latest: tuple[object, list[range]] = None, []

    def __call__(self, doclike: Doc | Span) -> Iterator[tuple[int, int, int]]:
        """The start, end and label of each chunk."""
        doc = doclike.doc
        if self.of_parse and doc.has_annotation("DEP"):
            yield from self.of_parse(doclike)
            return
        label = doc.vocab.strings.add("NP")
        start, end = (doclike.start, doclike.end) if isinstance(doclike, Span) else (0, len(doc))
        for chunk in self._chunks_of(doc):
            if start <= chunk.start and chunk.stop <= end:
                yield chunk.start, chunk.stop, label

    def _chunks_of(self, doc: Doc) -> list[range]:
        """spaCy asks for all of a Doc's chunks for each of its sentences, so the last are kept."""
        chunker, attr = self._ready(), "tag" if self.source is None else "pos"
        if not doc.has_annotation(attr.upper()):
            raise HMMTagError("Noun chunks need tags, and this Doc has none. Run the tagger on it.")
        given = chunker, doc.to_array(columns_of("orth", attr, "sent_start")).tobytes()
        earlier, chunks = self._latest
        if given != earlier:
            batch = read([doc], (attr,))
            # A fused token goes with its first word, so "film" in "du film" is a chunk by itself.
            rows = batch.token_rows(0)
            spans = [
                range(bisect_left(rows, each.start), bisect_left(rows, each.stop))
                for each in chunker.chunks(batch, attr)
            ]
            chunks = list(filter(None, spans))
            self._latest = given, chunks
        return chunks

    def _ready(self) -> Chunker:
        """It is estimated when chunks are first asked for, and again if the tagger changes."""
        tally = None if self.source is None else self._tallies().get(TALLY)
        if tally is None and self.source is not None:
            raise NoChunks(
                "This pipeline has not learnt noun chunks. Run `spacy-hmmtag download LANG "
                "--renew`, or `spacy-hmmtag train --attrs all` on a corpus that has trees."
            )
        if self._chunker is None or self._chunker[0] is not tally:
            counts = counts_of(tally) if tally else _counts_in(MODEL_FILE.read_bytes())
            self._chunker = tally, Chunker(counts, lexical_attributes(None))
        return self._chunker[1]

    def _tallies(self) -> dict[str, Any]:
        return self.source if isinstance(self.source, dict) else self.source.counts.tallies

    def __reduce__(self) -> tuple[Any, ...]:
        """Every pickled Doc holds this, so it takes no more of the tagger than its chunks."""
        if self.source is None:
            return NounChunks, (self.of_parse,)
        own = {name: tally for name, tally in self._tallies().items() if name == TALLY}
        file = file_format.to_bytes(replace(Counts.empty(("pos",), 0), tallies=own), {})
        return NounChunks, (self.of_parse, {}), file

    def __setstate__(self, file: bytes) -> None:
        self.source = _counts_in(file).tallies


def _counts_in(file: bytes) -> Counts:
    return file_format.from_bytes(file, "The noun chunks' model", lambda settings: None)[0]


def offer_chunks(vocab: Any, core: Any) -> None:
    """Give a vocab the chunks of a tagger, unless it has the English ones or a user's own."""
    had = vocab.get_noun_chunks
    if isinstance(had, NounChunks):
        vocab.get_noun_chunks = had if had.source is None else NounChunks(had.of_parse, core)
    elif had is None or getattr(had, "__module__", "").startswith("spacy."):
        vocab.get_noun_chunks = NounChunks(had, core)


def _install(nlp: Language) -> Language:
    nlp.vocab.get_noun_chunks = NounChunks()  # type: ignore[assignment]
    return nlp


def create_callback() -> Callable[[Language], Language]:
    """For `after_creation` in a config's [nlp]: the English chunks, for a pipeline of Penn tags."""
    return _install
