"""What `tag` takes a file for, and the items that it reads from it."""

import warnings
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Any, NamedTuple

from ...corpora import FORMATS, CorpusWarning, Sentence, read_corpus
from ...corpora.files.decoding import TextDecoder, clean_lines, compose, read_lines
from ...corpora.files.messages import error, warn
from ...corpora.files.sources import Source
from ...corpora.formats import docbin, xml
from ...pipeline.annotators import Annotator
from ...text.batching import CHARACTERS_PER_TOKEN
from . import marked_up, records
from .conllu_fill import Passage, is_conllu
from .long_texts import cut_text
from .marked_up import Markup, n_letters, start_tag
from .offsets import Cursor
from .writers import to_json

INPUT_FORMATS = tuple(dict.fromkeys(["text", "paragraphs", *records.TABLES, *FORMATS]))
_SNIFF_BLOCKS, _SNIFF_CHARACTERS = 100, 5000
_RECORDS = "jsonl records"  # as against the corpus format, with its lists of words
_MARKED_UP = "xml text"  # as against the one with an element for each word


@dataclass(frozen=True)
class TagOptions:
    """The options of `tag` that decide how a file is read and what is written."""

    format: str | None = None  # by default CoNLL-U for CoNLL-U, and otherwise text
    input_format: str | None = None
    encoding: str | None = None
    confidence: bool = False
    n_best: int | None = None
    decode: str | None = None
    field: str | None = None
    overwrite: bool = False
    offsets: bool = False


class Text(NamedTuple):
    """A text, or a piece of one, with what is written beside its words."""

    text: str
    record: str = ""  # a JSON object, for each of its sentences to carry
    markup: Sequence[Markup] = ()
    is_in_sentence: bool = False  # whether its own markup has put it in an <s>
    given: str = ""  # for offsets: the text as the input has it, and where
    offset: int = 0


Item = str | Text | Sentence | Passage


def n_tokens(item: Item) -> int:
    """An item's rough size in tokens, counting whatever else it makes a batch hold."""
    if isinstance(item, str):
        return len(item) // CHARACTERS_PER_TOKEN + 1
    if isinstance(item, Text):
        return n_tokens(item.text) + n_tokens(item.record) + len(item.markup)
    return len(item.lines if isinstance(item, Passage) else item.words)


def detect(source: Source, options: TagOptions) -> str:
    """Name a source's input format, without using up any of it.

    It is judged by what has arrived, so as not to keep a pipe waiting.
    """
    kind, field = options.input_format, options.field
    if kind == "xml" and (options.format == "vertical" or not xml.has_word_elements(source)):
        return _MARKED_UP
    if kind not in (None, "jsonl"):
        return str(kind)
    if not kind and docbin.matches(source):
        return "spacy"

    def blocks() -> Iterator[str]:
        return islice(TextDecoder(source.preview(), options.encoding), _SNIFF_BLOCKS)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CorpusWarning)  # the real reading gives them
        if not kind and is_conllu(source.name, blocks()):
            return "conllu"
        heads = (list(filter(str.strip, clean_lines(block))) for block in blocks())
        head = next(filter(None, heads), None)
    if not head:
        return kind or "text"
    kind = kind or records.record_format(source.name, head, field) or "text"
    if kind == "text" and marked_up.EVIDENT.search("\n".join(head)[:_SNIFF_CHARACTERS]):
        advice = "give --input-format xml, or --input-format text to go without this notice."
        warn(source.name, None, f"its markup is tagged as words. To tag only its text, {advice}")
    if kind == "jsonl" and (field or not records.is_tokenised(head, bool(options.input_format))):
        return _RECORDS
    return kind


def read_items(
    source: Source, name: str, kind: str, options: TagOptions, annotator: Annotator
) -> Iterator[Item]:
    """Yield a source's items, each as soon as it has been read.

    `name` is the document's, and `kind` is what `detect` returned. The annotator says where to cut
    a long text.
    """
    if kind in ("text", "paragraphs"):
        cursor = Cursor()
        lines = map(str.strip, _lines(source, options, cursor))
        runs: Iterable[Iterable[str]]
        if kind == "paragraphs":
            runs = (run for has_text, run in groupby(lines, bool) if has_text)
        else:
            runs = ([line] for line in lines if line)
        pieces = (piece for run in runs for piece in cut_text(run, annotator))
        yield from _document(pieces, cursor, options, name, {})
    elif kind in (_RECORDS, *records.TABLES):
        read = records.read_jsonl if kind == _RECORDS else records.read_table
        get_lines = records.given_lines if options.offsets else read_lines
        rows = read(source.name, get_lines(source, encoding=options.encoding), options.field)
        for number, text, fields in rows:
            texts = filter(str.strip, cut_text([compose(text).strip()], annotator))
            record = {"record": number, "fields": fields}
            yield from _document(texts, Cursor(text), options, name, record)
    elif options.offsets:
        cause = "offsets count in plain text or records, and this is neither."
        raise error(source.name, None, f"{cause} Leave out --offsets.")
    elif kind == _MARKED_UP:
        yield from _marked_up(source, name, options, annotator)
    else:
        corpus = read_corpus(source, attrs=(), format=kind, encoding=options.encoding)
        sentences = (Sentence(each.words, spaces=each.spaces) for each in corpus)
        yield from _in_doc(sentences, options, {"id": name})


def _lines(source: Source, options: TagOptions, cursor: Cursor) -> Iterator[str]:
    """As `read_lines`. For offsets, the cursor gets the text as it is, less a byte-order mark."""
    for i, block in enumerate(TextDecoder(source, options.encoding)):
        if options.offsets:
            cursor.waiting.append(block if i else block.removeprefix("\ufeff"))
        yield from clean_lines(block)


def _document(
    pieces: Iterable[str], cursor: Cursor, options: TagOptions, name: str, record: dict[str, Any]
) -> Iterable[Item]:
    """The items for the pieces of a file's text, or of a record's."""
    number = {"record": str(record["record"])} if record else {}
    carried = ({"document": name} if options.offsets else {}) | record
    as_json = to_json(carried) if carried and options.format == "jsonl" else ""
    if not (options.offsets or as_json or options.format == "vertical"):
        return pieces

    def texts() -> Iterator[Text]:
        title = " ".join("#".join([name, *number.values()]).splitlines())
        markup = [(0, f"# newdoc id = {title}")] if options.format == "conllu" else []
        for piece in pieces:
            given, offset = cursor.take(piece) if options.offsets else ("", 0)
            yield Text(piece, as_json, markup, given=given, offset=offset)
            markup = []

    return _in_doc(texts(), options, {"id": name, **number})


def _in_doc(
    items: Iterable[Item], options: TagOptions, attributes: dict[str, str]
) -> Iterable[Item]:
    if options.format != "vertical":
        return items
    start, end = (Text("", markup=[(0, line)]) for line in (start_tag("doc", attributes), "</doc>"))
    return chain([start], items, [end])


def _marked_up(
    source: Source, name: str, options: TagOptions, annotator: Annotator
) -> Iterator[Item]:
    """Only vertical text keeps the markup. It gets a <doc>, unless its first word is in one."""
    decoder = TextDecoder(source, options.encoding or xml.declared_encoding(source))
    texts, head = marked_up.marked_texts(source.name, decoder), []
    for first in texts:
        head.append(first)
        if first.text or len(head) > _SNIFF_BLOCKS:
            break

    def pieces() -> Iterator[Item]:
        for text, markup, within in chain(head, texts):
            cut, done, start = list(cut_text([text], annotator)), 0, 0
            for i, piece in enumerate(cut, 1):
                end = done + n_letters(piece)
                stop = bisect_left(markup, end, key=itemgetter(0)) if i < len(cut) else len(markup)
                own = [(place - done, line) for place, line in markup[start:stop]]
                if options.format == "vertical":
                    yield Text(piece, markup=own, is_in_sentence="s" in within)
                elif text:
                    yield piece
                done, start = end, stop

    has_doc = bool(head) and "doc" in head[-1].within
    yield from pieces() if has_doc else _in_doc(pieces(), options, {"id": name})
