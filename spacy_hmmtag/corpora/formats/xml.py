"""XML with an element for each word, as in TEI, the BNC and TIGER.

Entities are never expanded, and nothing outside the file is opened.
"""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Generic, TypeVar
from xml.parsers import expat

from ..files import limits
from ..files.decoding import TextDecoder, compose
from ..files.messages import quote
from ..files.sources import Source
from ..reading import Reader
from . import boundaries, names
from .base import ColumnRequest, Located, labelled
from .boundaries import EndMark, element_marks

T = TypeVar("T")

ADDED_ROOT, _ADDED_END = "_", "</_>"  # see `_rooted`
_WORD_ELEMENTS = ("w", "pc", "c", "t", "tok", "token", "word", "wf")
_TEI_NAMES = {"msd": "feats", "ana": "label", "type": "partofspeech"}  # as other files name them

_START = re.compile(r"[\s\ufeff]*<[?!\w]")
_WORD = re.compile(  # one with text or a tag in it: alone on a line, it is a vertical file's markup
    rf"<(\w+:)?({'|'.join(_WORD_ELEMENTS)})"
    r"((\s[^<>]*)?>\s*[^<>\s]+\s*</(\w+:)?\2>|\s[^<>]*?\b(pos|tag|c5|xpos|upos)=)",
    re.IGNORECASE,
)
_ANY_WORD = re.compile(rf"<(\w+:)?({'|'.join(_WORD_ELEMENTS)})[\s/>]".encode(), re.IGNORECASE)
_HEADER_OR_TAG = re.compile(rb"(?is)<(\w*header|head)\b[^<>]*(?<!/)>.*?(</\1>|$)|<[^>]*(>|$)")
_DECLARATION = re.compile(r"<\?xml\s[^>]*>|<!DOCTYPE\s[^>\[]*>")
# The prolog, once something else has followed it.
_CONTENT = re.compile(
    r"((?:[\s\ufeff]|<!--(?:(?!-->)[\s\S])*-->|<(?!!--)[?!][^>]*>)*)(<[^?!]|[^<\s\ufeff])"
)
_ENTITY = re.compile(r"&(?!(?:amp|apos|gt|lt|quot);)([\w.-]+);")
_WORDS_PER_ELEMENT = 5  # a corpus may repeat each word as text, and give its lemma and tag as text
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*\sencoding=["'](?!(?i:utf))([\w.-]+)""")
_SNIFF_BYTES = 2**19  # room for a long TEI header
_SAMPLE_WORDS = 200


def matches(source: Source) -> bool:
    start = b""
    for chunk in source.preview().chunks:
        start += chunk
        # What is looked for is ASCII, which any encoding shows once its padding is gone.
        text = start.replace(b"\0", b"").decode("ascii", "ignore")
        if len(text.strip()) > 1 and not _START.match(text):
            return False
        if _WORD.search(text[-len(chunk) - 1000 :]) or len(start) > _SNIFF_BYTES:
            return bool(_WORD.search(text))
    return False


def has_word_elements(source: Source) -> bool:
    """Whether XML's words have elements of their own, by the first to arrive after any header."""
    start, n_elements, n_words = b"", 0, 0
    for chunk in source.preview().chunks:
        start += chunk.replace(b"\0", b"")
        n_elements = len(_ANY_WORD.findall(start))
        n_words = len(_HEADER_OR_TAG.sub(b" ", start[max(start.find(b"<"), 0) :]).split())
        if n_elements or n_words or len(start) > _SNIFF_BYTES:
            break
    return n_elements * _WORDS_PER_ELEMENT > n_words


def declared_encoding(source: Source) -> str | None:
    """The legacy encoding that the XML declaration names. Unicode shows itself."""
    match = _DECLARED_ENCODING.match(next(filter(None, source.preview().chunks), b""))
    try:
        return codecs.lookup(match[1].decode()).name if match else None
    except LookupError:
        return None


def read(reader: Reader, decoder: TextDecoder, wanted: ColumnRequest) -> Iterator[Located]:
    words = _WordParser(reader).parse(decoder)
    head = list(islice(words, _SAMPLE_WORDS))
    keys = _label_keys(head, wanted)
    reader.reading.columns = ", ".join(f"{attr} in @{key}" for attr, key in keys.items())

    tokens = ((word.line, word.text, word.attributes, word.marks) for word in chain(head, words))
    for numbers, texts, attributes in boundaries.sentences(reader, tokens):
        columns = {attr: [_label(each, key) for each in attributes] for attr, key in keys.items()}
        yield numbers, labelled(texts, columns)


def _label(attributes: dict[str, str], key: str) -> str:
    label = compose(attributes.get(key, "").strip())
    return label.removeprefix("#") if key == "ana" else label  # which points to its definition


@dataclass
class _Word:
    line: int
    attributes: dict[str, str]
    marks: set[EndMark] = field(default_factory=set)
    text: str = ""


def _label_keys(words: list[_Word], wanted: ColumnRequest) -> dict[str, str]:
    """The XML attribute for each of ours."""
    keys = list(dict.fromkeys(key for word in words for key in word.attributes))

    def values(at: int) -> list[str]:
        return [word.attributes[keys[at]] for word in words if keys[at] in word.attributes]

    header = [_TEI_NAMES.get(key, key) for key in keys]
    if names.find(names.TAG, keys):  # then `type` and `ana` are something else
        header = ["" if key in ("type", "ana") else _TEI_NAMES.get(key, key) for key in keys]
    if "msd" in keys and not any("=" in value for value in values(keys.index("msd"))):
        header[keys.index("msd")] = "tag"  # positional tags, as in MULTEXT-East
    return {attr: keys[at] for attr, at in names.label_columns(header, values, wanted.attr).items()}


class Parser(Generic[T]):
    """A streaming parser. A subclass turns its events into items, and adds those to `done`."""

    UNIT: str  # what it waits for, in a message

    def __init__(self, reader: Reader) -> None:
        self._reader, self.depth = reader, 0
        self.done: list[T] = []
        self.expat = expat.ParserCreate()
        self.expat.buffer_text = True
        self.expat.StartElementHandler = self._start
        self.expat.EndElementHandler = self._end
        self.expat.CharacterDataHandler = self.text
        self.expat.EntityDeclHandler = self.expat.SkippedEntityHandler = self._refuse_entity

    def start(self, name: str, attributes: dict[str, str]) -> None: ...
    def end(self, name: str) -> None: ...
    def text(self, text: str) -> None: ...

    def parse(self, decoder: TextDecoder) -> Iterator[T]:
        waiting = 0  # characters since the last item
        try:
            for text in chain(_rooted(decoder.pieces()), [None]):
                self.expat.Parse(text or "", text is None)
                waiting = 0 if self.done else waiting + len(text or "")
                if waiting > limits.LINE_CHARACTERS:
                    limit = f"the limit of {limits.LINE_CHARACTERS:,} characters"
                    raise self._error(
                        f"the text without {self.UNIT} is over {limit}. Check the file."
                    )
                yield from self.done
                self.done.clear()
        except expat.ExpatError as fault:
            is_cut_short = text == _ADDED_END
            cause = "it ends inside an element" if is_cut_short else expat.ErrorString(fault.code)
            if "undefined entity" in cause and (entity := _ENTITY.search(text or "")):
                self._refuse_entity(entity[1])
            remedy = (
                "Write the character itself" if "entity" in cause else "Mend it in an XML editor"
            )
            raise self._reader.error(fault.lineno, f"invalid XML: {cause}. {remedy}.") from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > limits.BRACKET_DEPTH:
            raise self._error(
                f"elements nest past the limit of {limits.BRACKET_DEPTH:,}. Close them."
            )
        self.start(name, attributes)

    def _end(self, name: str) -> None:
        self.end(name)
        self.depth -= 1

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self._error(
            f"the entity {quote(name)} is not expanded. Write its characters in its place."
        )

    def _error(self, message: str) -> Exception:
        return self._reader.error(self.expat.CurrentLineNumber, message)


class _WordParser(Parser[_Word]):
    UNIT = "a word"

    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self._open: tuple[int, _Word] | None = None  # the word being read, and its depth
        self._pieces: list[str] = []  # its text so far
        self._marks: set[EndMark] = set()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2].lower()
        if name not in _WORD_ELEMENTS:
            self._marks |= element_marks(name)
        elif not self._open or names.find(names.TAG, list(attributes)):
            # Of a token and the tagged words inside it, the words count.
            self._open = self.depth, _Word(self.expat.CurrentLineNumber, attributes)
            self._pieces = []

    def text(self, text: str) -> None:
        if self._open:
            self._pieces.append(text)

    def end(self, name: str) -> None:
        if self._open and self._open[0] == self.depth:
            (_, word), self._open = self._open, None
            text = "".join(self._pieces).strip(" \t\n")
            text = text or word.attributes.get("word") or word.attributes.get("form", "")
            if text:
                word.text = compose(re.sub(r"[ \t\n]+", " ", text))
                word.marks, self._marks = self._marks, set()
                self.done.append(word)
        else:
            self._marks |= element_marks(name.rpartition(":")[2])


def _rooted(pieces: Iterator[str]) -> Iterator[str]:
    """Put a root around the text, which may be a bare run of sentences, in the place of its prolog.

    A document type that declares things of its own stays, so that its entities are refused by name.
    """
    start = ""
    for piece in pieces:
        start += piece
        if _CONTENT.match(start) or len(start) > _SNIFF_BYTES:
            break
    prolog = match[1] if (match := _CONTENT.match(start)) else start
    kept = _DECLARATION.sub(lambda match: re.sub(r"[^\r\n]", "", match[0]), prolog)
    text = kept.replace("\ufeff", "") + start[len(prolog) :]
    if "<!DOCTYPE" in kept:
        return chain([text], pieces)
    return chain([f"<{ADDED_ROOT}>", text], pieces, [_ADDED_END])
