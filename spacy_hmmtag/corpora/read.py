"""Reading a corpus: find its files, tell their formats, parse them and check the labels."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Literal, TypeVar

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import CorpusError
from .checks import FileCheck
from .files.decoding import TextDecoder, clean_lines
from .files.messages import error
from .files.sources import Input, Source, open_sources
from .formats import FORMATS, TEXT_FORMATS, detect, docbin, xml
from .formats.base import ColumnRequest, Lines
from .gold_docs import from_doc, to_doc
from .reading import Reader, Reading
from .sentence import ATTRS, TAG_ATTRS, Sentence

T = TypeVar("T")

SENTENCES_PER_DOC = 10  # as spaCy advises for training


def read_corpus(
    paths: Input | Iterable[Input],
    *,
    attrs: Sequence[str] = ("tag",),
    require: Literal["all", "any"] = "all",
    format: str | None = None,
    encoding: str | None = None,
    column: int | None = None,
    word_column: int | str | None = None,
    on_read: Callable[[Reading], object] | None = None,
) -> Iterator[Sentence]:
    """Stream the sentences of files, folders, archives or standard input (`-`).

    attrs: the labels needed, of "tag", "pos", "morph" and "lemma". A format with one label a word
        fills the first that is not "lemma". With none, untagged tokens are read too.
    require: whether each file must have "all" of `attrs`, or "any".
    format: one of `FORMATS`. By default it is detected, file by file.
    encoding: for files without a byte-order mark. By default UTF-8, or else cp1252.
    column: in a table, the column (from 1) that holds the first of `attrs`.
    word_column: in a table, the column that holds the words: its number, or its header.
    on_read: is given each file's `Reading`, once that file has been read to its end.
    """
    reader = _Reader(attrs, require, format, encoding, column, word_column, on_read)
    return reader.each_file(paths, reader.sentences)


def read_docs(
    paths: Input | Iterable[Input],
    vocab: Vocab,
    *,
    attrs: Sequence[str] | None = None,
    format: str | None = None,
    encoding: str | None = None,
    column: int | None = None,
    word_column: int | str | None = None,
    on_read: Callable[[Reading], object] | None = None,
) -> Iterator[Doc]:
    """As `read_corpus`, but yield gold Docs. Those in a `.spacy` file keep all their annotation.

    Each file must have all of `attrs` or, by default, any of "tag", "pos" and "morph".
    """
    require = "all" if attrs else "any"
    reader = _Reader(attrs or TAG_ATTRS, require, format, encoding, column, word_column, on_read)
    return reader.each_file(paths, lambda source: reader.docs(source, vocab))


def group_into_docs(vocab: Vocab, sentences: Iterator[Sentence]) -> Iterator[Doc]:
    """Gold Docs of `SENTENCES_PER_DOC` sentences each."""
    while group := list(islice(sentences, SENTENCES_PER_DOC)):
        yield to_doc(vocab, group)


@dataclass
class _Reader:
    """The options of `read_corpus`, checked, and the reading of each file by them."""

    attrs: Sequence[str]
    require: str
    format: str | None
    encoding: str | None
    column: int | None
    word_column: int | str | None
    on_read: Callable[[Reading], object] | None

    def __post_init__(self) -> None:
        if isinstance(self.word_column, str) and self.word_column.isdecimal():  # as a flag gives it
            self.word_column = int(self.word_column)
        for attr in self.attrs:
            check_choice("attribute", attr, ATTRS)
        check_choice("requirement", self.require, ("all", "any"))
        if self.format is not None:
            check_choice("format", self.format, FORMATS)
        for column in self.column, self.word_column:
            if isinstance(column, int) and column < 1:
                raise CorpusError(f"there is no column {column}: columns count from 1.")

    def each_file(
        self, paths: Input | Iterable[Input], read: Callable[[Source], Iterator[T]]
    ) -> Iterator[T]:
        for path in [paths] if isinstance(paths, Path | str | Source | None) else paths:
            item = None
            for source in open_sources(path):
                for item in read(source):
                    yield item
            if item is None and self.attrs:
                name = path.name if isinstance(path, Source) else str(path or "-")
                raise error(name, None, "there are no sentences in it. Check the path.")

    def sentences(self, source: Source) -> Iterator[Sentence]:
        if self._is_docbin(source):
            return (s for _, sentences in self._docbin(source, Vocab()) for s in sentences)
        return self._text(source)

    def docs(self, source: Source, vocab: Vocab) -> Iterator[Doc]:
        if self._is_docbin(source):
            return (doc for doc, _ in self._docbin(source, vocab))
        return group_into_docs(vocab, self._text(source))

    def _is_docbin(self, source: Source) -> bool:
        return self.format == "spacy" if self.format else docbin.matches(source)

    def _docbin(self, source: Source, vocab: Vocab) -> Iterator[tuple[Doc, list[Sentence]]]:
        reading = Reading(source.name, "spacy", ends="as its Docs mark them")
        check = FileCheck(reading, self.attrs, self.require)
        for doc in docbin.read(source, vocab):
            yield doc, [check.add((), sentence) for sentence in from_doc(doc)]
        self._finish(check)

    def _text(self, source: Source) -> Iterator[Sentence]:
        wanted = ColumnRequest(self.attrs, self.column, self.word_column, self.require == "all")
        is_xml = self.format == "xml" if self.format else xml.matches(source)
        if is_xml:
            decoder = TextDecoder(source, self.encoding or xml.declared_encoding(source))
            reader, format = Reader(source.name), "xml"
            located = xml.read(reader, decoder, wanted)
        else:
            decoder = TextDecoder(source, self.encoding)
            live = source.live and self.format is not None  # detection has to wait in any case
            reader = Lines(source.name, chain.from_iterable(map(clean_lines, decoder)), live=live)
            format = self.format or detect(reader, wanted)
            located = TEXT_FORMATS[format].read(reader, wanted)
        if self.column and format not in ("columns", "conllu", "conll-2009"):
            raise reader.error(None, f"the {format} format has no columns. Leave out --column.")
        if self.word_column and format != "columns":
            raise reader.error(None, f"the {format} format needs no --word-column. Leave it out.")
        check = FileCheck(reader.reading, self.attrs, self.require)
        for numbers, sentence in located:
            reader.check_length(numbers)
            yield check.add(numbers, sentence)
        reader.reading.format, reader.reading.encoding = format, decoder.encoding
        self._finish(check)

    def _finish(self, check: FileCheck) -> None:
        reading = check.finish()
        if self.on_read:
            self.on_read(reading)


def check_choice(kind: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise CorpusError(f"unknown {kind} {value!r}. Choose from {', '.join(choices)}.")
