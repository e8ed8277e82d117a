"""From paths to streams of bytes: files, folders, archives and standard input.

`open_sources` gives a `Source` for each file, unpacked if it is compressed. Of the files in a
folder or an archive, it takes those that `corpus_names` chooses. It refuses office documents.
"""

import os
import re
import sys
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, chain, tee
from pathlib import Path, PurePath, PurePosixPath
from typing import IO, TypeAlias

from . import limits
from .messages import error

STDIN = Path("-")

_CHUNK_BYTES = 2**16
_GZIP_MAGIC = b"\x1f\x8b"
_ZIP_MAGICS = (b"PK\x03\x04", b"PK\x05\x06")
# What zipfile raises for an archive that is damaged, encrypted or of an unknown kind.
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)

# The names of documentation, metadata, scripts and backups, which lie beside a corpus.
_NOT_CORPUS = re.compile(
    r"""
    (readme|licen[cs]e|copying|changelog|contents)([._-].*)?
    | (cats|categories)\.txt | thumbs\.db | desktop\.ini | ~\$.* | .*~
    | .*\.(md|rst|pdf|html?|css|dtd|xsd|xslt?|rn[cg]|py|sh|cfg|ya?ml|log|bak)
    """,
    re.IGNORECASE | re.VERBOSE,
)

# Treebanks hold one text in several forms. These are the best, in order.
_FORMS = (".conllu", ".conllup", ".mrg", ".pos", ".spacy")
_WSJ_ARTICLE = re.compile(r"wsj_\d{4}")
_PDF = "a PDF file. Extract its text first, as with pdftotext."
_WORD = "a Word document or the like. Save it as plain text (.txt)."
_EXCEL = "an Excel workbook or the like. Save it as CSV."
_OFFICE = "a Word, Excel or other office document. Save it as CSV or as plain text."

_OFFICE_SUFFIXES = {
    ".pdf": _PDF,
    **dict.fromkeys([".doc", ".docx", ".docm", ".odt", ".rtf", ".pages"], _WORD),
    **dict.fromkeys([".xls", ".xlsx", ".xlsm", ".xlsb", ".ods", ".numbers"], _EXCEL),
}
_OFFICE_MAGICS = {b"%PDF-": _PDF, b"{\\rtf": _WORD, b"\xd0\xcf\x11\xe0": _OFFICE}


class Source:
    """One file's unpacked bytes. It is opened on first use and read once, so it can be a pipe.

    A `live` source is one whose writer may wait for an answer before it writes more.
    """

    def __init__(self, name: str, chunks: Iterator[bytes], *, live: bool = True) -> None:
        self.name = name
        self.chunks = chunks
        self.live = live

    def preview(self) -> "Source":
        """A copy from which the start can be read without using it up."""
        self.chunks, copy = tee(self.chunks)
        return Source(self.name, copy, live=self.live)


Input: TypeAlias = Path | str | Source | None  # None and "-" are standard input


def corpus_files(paths: Path | Iterable[Path]) -> list[Path]:
    """The files in the order given, each folder replaced by its corpus files in name order."""
    files: list[Path] = []
    for path in map(Path, [paths] if isinstance(paths, Path | str) else paths):
        if path != STDIN and not path.exists():
            raise error(str(path), None, "no such file or folder. Check the path.")
        files += _folder_files(path) if path.is_dir() else [path]
    return files


def corpus_names(names: Iterable[str]) -> list[str]:
    """Choose the corpus files among the relative paths in a folder or an archive, and sort them.

    Documentation, hidden files and second forms of one text are left out. XML is the corpus if
    there is nothing else. Beside other files it is metadata, as in UD.
    """
    names = [name for name in names if not _is_ignored(name)]
    names = [name for name in names if not name.lower().endswith(".xml")] or names
    forms = {name: _text_and_rank(name) for name in names}
    best: dict[str, int] = {}
    for text, rank in forms.values():
        best[text] = min(rank, best.get(text, rank))
    return sorted(name for name, (text, rank) in forms.items() if rank == best[text])


def open_sources(given: Input) -> Iterator[Source]:
    """Yield a source for each file in `given`. Read each one before asking for the next."""
    if isinstance(given, Source):
        yield given
        return
    for path in corpus_files(Path(given or STDIN)):
        _refuse_by_name(str(path))
        if path == STDIN:
            yield _source("standard input", _chunks(sys.stdin.buffer), live=True)
            continue
        magic = _magic(path)
        if magic in _ZIP_MAGICS:
            yield from _zip_sources(path)
        else:
            if magic.startswith(_GZIP_MAGIC):
                _try_unpacking(path)
            yield _source(str(path), _file_chunks(path), live=not path.is_file())


def inflate(name: str, chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Unpack gzip or zlib streams, a bounded piece at a time."""
    stream = None
    packed = unpacked = 0
    try:
        for chunk in chunks:
            packed += len(chunk)
            while chunk:
                stream = stream or zlib.decompressobj(zlib.MAX_WBITS | 32)  # either header
                data = stream.decompress(chunk, 16 * _CHUNK_BYTES)
                unpacked += len(data)
                _check_unpacked_size(name, packed, unpacked)
                yield data
                if stream.eof:
                    chunk, stream = stream.unused_data.lstrip(b"\0"), None
                else:
                    chunk = stream.unconsumed_tail
    except zlib.error:
        raise error(name, None, "the compressed data is damaged. Get a fresh copy.") from None
    if stream:
        raise error(name, None, "the compressed data is cut short. Get a fresh copy.")


def read_ahead(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """The start of a stream, and the whole stream with that start put back.

    The start has at least `size` bytes, or fewer if a line or the stream ends.
    """
    start = b""
    while len(start) < size and b"\n" not in start:
        chunk = next(chunks, None)
        if chunk is None:
            break
        start += chunk
    return start, chain([start], chunks)


def _source(name: str, raw: Iterator[bytes], *, live: bool = False) -> Source:
    def unpacked() -> Iterator[bytes]:
        start, chunks = read_ahead(raw, 8)
        for magic, fault in _OFFICE_MAGICS.items():
            if start.startswith(magic):
                raise error(name, None, fault)
        if start.startswith(_ZIP_MAGICS):
            raise error(name, None, "a zip archive in a pipe or in an archive. Unpack it first.")
        yield from inflate(name, chunks) if start.startswith(_GZIP_MAGIC) else chunks

    return Source(name, unpacked(), live=live)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    read = getattr(file, "read1", file.read)  # read1 returns what a pipe has so far
    return iter(partial(read, _CHUNK_BYTES), b"")


def _file_chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from _chunks(file)


def _folder_files(folder: Path) -> list[Path]:
    found = (Path(parent, name) for parent, _, names in os.walk(folder) for name in names)
    names = corpus_names(f.relative_to(folder).as_posix() for f in found if f.stat().st_size)
    if not names:
        raise error(str(folder), None, "the folder holds no corpus files. Check the path.")
    return [folder / name for name in names]


def _is_ignored(name: str) -> bool:
    path = PurePosixPath(name)
    hidden = any(part.startswith(".") or part == "__MACOSX" for part in path.parts)
    return hidden or bool(_NOT_CORPUS.fullmatch(path.name))


def _text_and_rank(name: str) -> tuple[str, int]:
    """What identifies the text in a file, and how far its form is from the best."""
    stem, dot, suffix = name.lower().removesuffix(".gz").rpartition(".")
    if not dot or "/" in suffix:
        stem, suffix = name.lower(), ""
    base = stem.rpartition("/")[2]
    text = base if _WSJ_ARTICLE.fullmatch(base) else stem  # its forms are in sibling folders
    return text, _FORMS.index(f".{suffix}") if f".{suffix}" in _FORMS else len(_FORMS)


def _magic(path: Path) -> bytes:
    """A file's first four bytes, which tell whether it is compressed."""
    if not path.is_file():  # a pipe cannot be read twice
        return b""
    with path.open("rb") as file:
        return file.read(4)


def _try_unpacking(path: Path) -> None:
    """Refuse a gzip file that is damaged or unpacks to too much, before it is parsed.

    Unpacking is far faster than parsing, so this dry run refuses a bomb in about a second.
    """
    for size in accumulate(map(len, inflate(str(path), _file_chunks(path)))):
        if size > limits.UNPACKED_BYTES:
            return


def _zip_sources(path: Path) -> Iterator[Source]:
    try:
        archive = zipfile.ZipFile(path)
    except _ZIP_FAULTS:
        raise error(str(path), None, "the archive is damaged. Get a fresh copy.") from None
    with archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
        if "[Content_Types].xml" in sizes or "mimetype" in sizes:  # as in a .docx or an .odt file
            raise error(str(path), None, _OFFICE)
        _check_unpacked_size(str(path), path.stat().st_size, sum(sizes.values()))
        for member in corpus_names(name for name, size in sizes.items() if size):
            name = f"{path}/{member}"
            _refuse_by_name(name)
            yield _source(name, _member_chunks(name, archive, member))


def _member_chunks(name: str, archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    if archive.getinfo(member).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile unpacks the other methods without any bound on memory.
        raise error(name, None, "packed by a method other than deflate. Unpack it first.")
    try:
        with archive.open(member) as file:
            yield from _chunks(file)
    except _ZIP_FAULTS:
        raise error(name, None, "damaged or encrypted. Unpack it, or get a fresh copy.") from None


def _check_unpacked_size(name: str, packed: int, unpacked: int) -> None:
    if unpacked > max(limits.UNPACKED_BYTES, limits.UNPACKED_RATIO * packed):
        cause = f"unpacks to over {limits.UNPACKED_RATIO} times its size, which is the limit."
        raise error(name, None, f"{cause} If you trust it, unpack it first.")


def _refuse_by_name(name: str) -> None:
    """Raise an error if a file's suffix is that of an office document."""
    if fault := _OFFICE_SUFFIXES.get(PurePath(name.lower().removesuffix(".gz")).suffix):
        raise error(name, None, f"{fault} If it is text already, rename it.")
