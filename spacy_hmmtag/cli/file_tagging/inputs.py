"""What `tag` takes a file for, and the items that it reads from it."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from typing import NamedTuple

from ...corpora import FORMATS, CorpusWarning, Sentence, read_corpus
from ...corpora.files.decoding import Decoder
from ...corpora.files.lines import clean_lines, read_lines
from ...corpora.files.sources import Source
from ...corpora.formats import docbin
from ...pipeline.annotators import Annotator
from ...text.batching import CHARACTERS_PER_TOKEN
from . import records
from .conllu_fill import Passage, is_conllu
from .long_texts import cut_text
from .writers import to_json

INPUT_FORMATS = tuple(dict.fromkeys(["text", "paragraphs", *records.TABLES, *FORMATS]))
_SNIFF_BLOCKS = 100
_RECORDS = "jsonl records"  # as against the corpus format, with its lists of words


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


class RecordText(NamedTuple):
    """The text of a record, or a piece of it, with the record's other fields."""

    text: str
    record: str  # a JSON object, for each of its sentences to carry


Item = str | RecordText | Sentence | Passage


def n_tokens(item: Item) -> int:
    """An item's rough size in tokens, counting whatever else it makes a batch hold."""
    if isinstance(item, str):
        return len(item) // CHARACTERS_PER_TOKEN + 1
    if isinstance(item, RecordText):
        return n_tokens(item.text) + n_tokens(item.record)
    return len(item.lines if isinstance(item, Passage) else item.words)


def detect(source: Source, options: TagOptions) -> str:
    """Name a source's input format, without using up any of it.

    It is judged by what has arrived, so as not to keep a pipe waiting.
    """
    kind, field = options.input_format, options.field
    if kind not in (None, "jsonl"):
        return str(kind)
    if not kind and docbin.matches(source):
        return "spacy"

    def blocks() -> Iterator[str]:
        return islice(Decoder(source.preview(), options.encoding), _SNIFF_BLOCKS)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CorpusWarning)  # the real reading gives them
        if not kind and is_conllu(source.name, blocks()):
            return "conllu"
        heads = (list(filter(str.strip, clean_lines(block))) for block in blocks())
        head = next(filter(None, heads), None)
    if not head:
        return kind or "text"
    kind = kind or records.record_format(source.name, head, field) or "text"
    if kind == "jsonl" and (field or not records.is_tokenised(head, bool(options.input_format))):
        return _RECORDS
    return kind


def read_items(
    source: Source, kind: str, options: TagOptions, annotator: Annotator
) -> Iterator[Item]:
    """Yield a source's items, each as soon as it has been read.

    `kind` is what `detect` returned. The annotator says where to cut a long text.
    """
    lines = read_lines(source, encoding=options.encoding)
    if kind == "text":
        for line in filter(None, map(str.strip, lines)):
            yield from cut_text([line], annotator)
    elif kind == "paragraphs":
        for is_text, run in groupby(map(str.strip, lines), bool):
            if is_text:
                yield from cut_text(run, annotator)
    elif kind in (_RECORDS, *records.TABLES):
        read = records.read_jsonl if kind == _RECORDS else records.read_table
        for number, text, fields in read(source.name, lines, options.field):
            texts = filter(str.strip, cut_text([text.strip()], annotator))
            if options.format == "jsonl":
                record = to_json({"record": number, "fields": fields})
                yield from (RecordText(text, record) for text in texts)
            else:
                yield from texts
    else:
        for sentence in read_corpus(source, attrs=(), format=kind, encoding=options.encoding):
            yield Sentence(sentence.words, spaces=sentence.spaces)
