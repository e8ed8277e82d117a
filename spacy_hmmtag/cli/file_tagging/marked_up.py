"""XML as texts to tag, each with the markup that stands in it.

A *block*, such as a paragraph, ends a text. An *inline* element does not. Some names settle which
an element is. Any other is inline if it is in a paragraph, if it starts amid text, or if text
follows right after its end. Only elements such as <b> may stand inside a word.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.sax.saxutils import escape

from ...corpora.files.decoding import TextDecoder, compose
from ...corpora.formats import xml
from ...corpora.reading import Reader
from ...errors import CorpusError

# These names are from HTML and TEI.
_PARAGRAPHS, _OTHER_BLOCKS, _SPACES, _IN_WORDS, _OTHER_INLINE = map(
    str.split,
    [
        "ab caption cell dd dt h1 h2 h3 h4 h5 h6 l li p pre s td th",
        "blockquote body div doc head hr item lg ol section sp table text tr ul",
        "br cb l lb pb w",  # each stands for a space, unless it has break="no"
        "a b c code em emph ex hi i pc span strong sub sup supplied unclear",
        "foreign orgname persname placename ref term",
    ],
)
_IS_BLOCK = dict.fromkeys(_PARAGRAPHS + _OTHER_BLOCKS, True)
_IS_BLOCK |= dict.fromkeys(_SPACES + _IN_WORDS + _OTHER_INLINE, False)  # so a verse's <l> is inline
_ENTITIES = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
EVIDENT = re.compile(r"<\?xml\s|<!DOCTYPE\s|<([A-Za-z][\w:]*)(\s[^<>]*)?>.*?</\1>", re.DOTALL)

Markup = tuple[int, str]  # how many characters besides spaces come before it, and its line


class MarkedText(NamedTuple):
    text: str
    markup: list[Markup]
    within: list[str]  # the names of the elements that are open at its first word


def start_tag(name: str, attributes: dict[str, str]) -> str:
    pairs = [f' {key}="{escape(value, _ENTITIES)}"' for key, value in attributes.items()]
    return f"<{name}{''.join(pairs)}>"


def n_letters(text: str) -> int:
    return sum(map(len, text.split()))


def marked_texts(name: str, decoder: TextDecoder) -> Iterator[MarkedText]:
    """Each text as soon as it has ended. Together they hold all the markup but the prolog."""
    parser = _Parser(Reader(name))
    try:
        yield from parser.parse(decoder)
    except CorpusError:
        yield from parser.done  # what came before the fault
        raise
    parser.end_text()
    yield from parser.done


class _Parser(xml.Parser[MarkedText]):
    UNIT = "the end of an element"

    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.expat.CommentHandler = lambda text: self._add_line(f"<!--{text}-->")
        self.expat.ProcessingInstructionHandler = lambda a, b: self._add_line(f"<?{a} {b}?>")
        self._open: list[tuple[str, bool | None]] = []  # each name, and if known whether a block's
        self._parts: list[str] = []  # of the present text, up to its latest markup
        self._run: list[str] = []  # and since then
        self._markup: list[Markup] = []
        self._within: list[str] = []
        self._n_letters = 0
        self._may_end = False  # whether the text ends here, unless more of it comes next
        self._ends_word, self._last_character = False, ""  # by the tags since that character
        self._is_empty = False  # whether nothing has come since the latest start tag

    def start(self, name: str, attributes: dict[str, str]) -> None:
        local = name.rpartition(":")[2].lower()
        is_block = _IS_BLOCK.get(local)
        self._end_run()
        if is_block or (self._may_end and is_block is None):
            self.end_text()
        if is_block is None and (self._n_letters or self._is_in_paragraph()):
            is_block = False
        self._open.append((local, is_block))
        if local in _SPACES and attributes.get("break") != "no":
            self._run.append(" ")
        self._ends_word |= local not in _IN_WORDS and attributes.get("break") != "no"
        if name != xml.ADDED_ROOT:
            self._add_line(start_tag(name, attributes))
        self._may_end, self._is_empty = False, True

    def end(self, name: str) -> None:
        local, is_block = self._open[-1]
        self._ends_word |= local not in _IN_WORDS and not self._is_empty
        if self._is_empty and self._markup:
            place, line = self._markup.pop()
            self._markup.append((place, f"{line[:-1]}/>"))
        elif name != xml.ADDED_ROOT:
            self._add_line(f"</{name}>")
        self._open.pop()
        self._is_empty = False
        if is_block:
            self.end_text()
        self._may_end = is_block is None

    def text(self, text: str) -> None:
        if text.strip():
            self._may_end, self._within = False, self._within or [name for name, _ in self._open]
        if self._ends_word and self._last_character.isalnum() and text[0].isalnum():
            self._run.append(" ")
        self._run.append(text)
        self._is_empty, self._ends_word, self._last_character = False, False, text[-1]

    def _is_in_paragraph(self) -> bool:
        blocks = [name for name, is_block in self._open if is_block or name in _PARAGRAPHS]
        return bool(blocks) and blocks[-1] in _PARAGRAPHS

    def _end_run(self) -> None:
        self._parts.append(compose("".join(self._run)))
        self._n_letters += n_letters(self._parts[-1])
        self._run = []

    def _add_line(self, line: str) -> None:
        self._end_run()
        self._markup.append((self._n_letters, " ".join(line.splitlines())))
        self._is_empty = False

    def end_text(self) -> None:
        self._end_run()
        if self._n_letters or self._markup:
            text = " ".join("".join(self._parts).split())
            self.done.append(MarkedText(text, self._markup, self._within))
        self._parts, self._markup, self._within, self._n_letters = [], [], [], 0
