"""spaCy's own binary format, `.spacy`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from spacy.tokens import Doc, DocBin
from spacy.tokens.doc import DOCBIN_ALL_ATTRS
from spacy.vocab import Vocab

from ...store.atomic import atomic_write
from ..files.messages import error
from ..files.sources import Source, inflate, read_ahead

_ZLIB_MAGIC = b"\x78\x9c"


def matches(source: Source) -> bool:
    start, _ = read_ahead(source.preview().chunks, len(_ZLIB_MAGIC))
    return start.startswith(_ZLIB_MAGIC)


def read(source: Source, vocab: Vocab) -> Iterator[Doc]:
    """Yield the Docs with all their annotation. The format is one block, and is read whole."""
    chunks = list(source.chunks)
    for _ in inflate(source.name, chunks):  # DocBin unpacks without a limit, so try it first
        pass
    try:
        yield from filter(len, DocBin().from_bytes(b"".join(chunks)).get_docs(vocab))
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, AssertionError):
        message = "not a DocBin, or a damaged one. Convert the corpus again."
        raise error(source.name, None, message) from None


def write(path: Path, docs: Iterable[Doc]) -> int:
    """Write Docs to a file that appears only once it is whole. Return the number of words."""
    # NORM is left out: it belongs to a language, and is set by the vocab that reads the file.
    attrs = [attr for attr in DOCBIN_ALL_ATTRS if attr != "NORM"]
    docbin = DocBin(attrs, store_user_data=True, docs=docs)
    with atomic_write(path) as file:
        file.write(docbin.to_bytes())
    return sum(map(len, docbin.tokens))
