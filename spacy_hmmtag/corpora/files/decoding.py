"""Finding a file's encoding, and decoding it into blocks of whole lines.

Nothing is lost: the blocks encode back to the same bytes. A file that is not UTF-8 and names no
encoding is read as cp1252, for as long as `Cp1252Check` finds the result plausible.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain

from ...errors import CorpusError
from . import limits
from .messages import error, quote, warn
from .sources import Input, Source, open_sources, read_ahead

# CR CR LF is one line end: it is what a CRLF becomes when Windows converts it again.
LINE_END = re.compile(r"\r\r\n|\r\n|\r|\n")
LINE = re.compile(rf"[^\r\n]*(?:{LINE_END.pattern})|[^\r\n]+")  # with its end

_BYTE_ORDER_MARKS = {  # UTF-32 first, since its little-endian mark begins as UTF-16's does
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_REMEDY = "Name its encoding with --encoding (cp1252, cp1250, cp1251, ...), or save it as UTF-8."

# The letters beyond ASCII that one Western text may have together.
_ALPHABETS = [
    frozenset(letters + letters.upper())
    for letters in (
        "àáâäçèéêëíïñóôöúüß",  # German, Spanish, Dutch, and loanwords in English
        "àâæçèéêëîïôùûüœ",  # French
        "àáâãçéêíóôõú",  # Portuguese
        "àçèéìíïòóùúü",  # Italian, Catalan
        "äåæéöøü",  # Danish, Norwegian, Swedish, Finnish
    )
]
# The other characters beyond ASCII that Western text has.
_SYMBOLS = frozenset("‘’“”„«»–—…•·¡¿€£¥¢§¶©®™°±×÷¼½¾²ºªµ´\xa0\xad")
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
# What text in another encoding looks like as cp1252.
_MISREAD = re.compile(
    r"""
    [a-z][À-ÖØ-Þ]                          # a capital inside a word
    | [A-Za-z][„”•¡¿€£¥¢§¶©®™±÷¼½¾][a-z]   # a symbol inside a word
    | [À-ÖØ-öø-ÿ]{4}                       # another script
    | [ÂÃ][\xa1-¿] | â€                    # UTF-8
    """,
    re.VERBOSE,
)
# A byte-order mark, which `cat` also leaves in the middle of a file, and DOS's end-of-file mark.
FILE_MARKS = re.compile("[\ufeff\x1a]")


class TextDecoder:
    """Iterates over a source's text, in blocks that end where a line does.

    The encoding is the one that a byte-order mark declares, else the one given, else UTF-8.
    Failing that it is cp1252, for as long as the result reads as Western text.
    """

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self._name = source.name
        start, self._chunks = read_ahead(source.chunks, 4)
        given = _codec_name(encoding) if encoding else encoding
        known = _known_encoding(start, given)
        self.encoding = known or "utf-8"
        self._decoder = codecs.getincrementaldecoder(self.encoding)()
        self._may_fall_back = not known  # until the first character outside ASCII
        self._cp1252: Cp1252Check | None = None
        self._line = 1  # the number of the unfinished line
        self._rest = ""  # its text so far

    def __iter__(self) -> Iterator[str]:
        for chunk in self._chunks:
            text = self._rest + self._decode(chunk)
            # A CR at the very end may be half of a CRLF, so it waits for the next chunk.
            settled = len(text) - (2 if text.endswith("\r\r") else text.endswith("\r"))
            unsearched = max(len(self._rest) - 2, 0)  # the rest has no line end but such CRs
            end = max(text.rfind("\n", unsearched), text.rfind("\r", unsearched, settled)) + 1
            block, self._rest = text[:end], text[end:]
            if len(self._rest) > limits.LINE_CHARACTERS:
                cause = f"the line is over the limit of {limits.LINE_CHARACTERS:,} characters."
                raise self._error("", f"{cause} Break it into shorter lines.")
            if block:
                self._line += _count_line_ends(block)
                yield block
        if last := self._rest + self._decode(b"", final=True):
            yield last

    def pieces(self) -> Iterator[str]:
        """The text as it arrives, for a reader that has no use for lines, however long they are."""
        for chunk in self._chunks:
            text = self._decode(chunk)
            self._line += text.count("\n")
            yield text
        yield self._decode(b"", final=True)

    def _decode(self, chunk: bytes, final: bool = False) -> str:
        try:
            text = self._decoder.decode(chunk, final)
        except UnicodeDecodeError as fault:
            before = fault.object[: fault.start].decode(self.encoding, "replace")
            if not (self._may_fall_back and before.isascii()):
                byte = fault.object[fault.start]
                message = f"byte 0x{byte:02X} is not valid {self.encoding}. {_REMEDY}"
                raise self._error(before, message) from None
            return self._fall_back(fault.object, before)
        if "\0" in text:
            message = f"a zero byte: this is not text, or not {self.encoding}. {_REMEDY}"
            raise self._error(text.partition("\0")[0], message)
        doubt = self._cp1252.first_doubt(text) if self._cp1252 else None
        if doubt is not None:
            seen = quote(text[max(doubt - 8, 0) : doubt + 8])
            message = f"not UTF-8, and as cp1252 it reads {seen}. {_REMEDY}"
            raise self._error(text[:doubt], message)
        self._may_fall_back &= text.isascii()
        return text

    def _fall_back(self, data: bytes, before: str) -> str:
        """Switch to cp1252, with a warning, and decode the data that was not UTF-8."""
        self.encoding, self._cp1252, self._may_fall_back = "cp1252", Cp1252Check(), False
        # The five bytes that cp1252 lacks become U+FFFD, which the check refuses.
        self._decoder = codecs.getincrementaldecoder(self.encoding)("replace")
        text = self._decode(data)
        message = "not UTF-8, so read as cp1252 (Western). If that is wrong, give --encoding."
        warn(self._name, self._line_after(before), message)
        return text

    def _line_after(self, text: str) -> int:
        return self._line + _count_line_ends(self._rest + text)

    def _error(self, before: str, message: str) -> CorpusError:
        return error(self._name, self._line_after(before), message)


class Cp1252Check:
    """Judges whether a file that is being decoded as cp1252 really is in that code page.

    Almost any bytes decode as cp1252, so success proves nothing. But text in another code page
    comes out with letters that no one Western language has together (Hungarian ő, ű and ö give õ,
    û and ö), or with symbols and capitals inside its words. So the check keeps the alphabets that
    could have written all of the file so far.
    """

    def __init__(self) -> None:
        self._alphabets = _ALPHABETS

    def first_doubt(self, text: str) -> int | None:
        """The offset of the first character that Western text is unlikely to have."""
        misread = _MISREAD.search(text)
        for match in _NON_ASCII.finditer(text, 0, misread.start() if misread else len(text)):
            if match[0] not in _SYMBOLS:
                self._alphabets = [letters for letters in self._alphabets if match[0] in letters]
                if not self._alphabets:
                    return match.start()
        return misread.start() if misread else None


def _count_line_ends(text: str) -> int:
    return len(LINE_END.findall(text)) if "\r" in text else text.count("\n")


def _codec_name(encoding: str) -> str:
    try:
        "a".encode(encoding)  # also refuses codecs that are not for text, such as hex
    except (LookupError, ValueError):
        message = f"unknown encoding {encoding!r}. Try utf-8, utf-16, cp1252 or cp1250."
        raise CorpusError(message) from None
    return codecs.lookup(encoding).name


def _known_encoding(start: bytes, given: str | None) -> str | None:
    """A codec that neither drops nor adds a byte-order mark, if the file or the user names one."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if given not in (None, "utf-16", "utf-32"):
        return "utf-8" if given == "utf-8-sig" else given
    # Without a mark, the zero bytes that pad ASCII characters give the width and the order away.
    for encoding in _WIDE_ENCODINGS if b"\0" in start else ():
        sample = start[:1024].decode(encoding, "replace")
        if sum("\t" <= character <= "~" for character in sample) > len(sample) / 4:
            return encoding
    return f"{given}-le" if given else None


def read_lines(path: Input, *, encoding: str | None = None) -> Iterator[str]:
    """Yield each line as it arrives, composed (NFC) and without its line end."""
    blocks = (block for source in open_sources(path) for block in TextDecoder(source, encoding))
    return chain.from_iterable(map(clean_lines, blocks))


def clean_lines(block: str) -> list[str]:
    """Split a block of whole lines."""
    lines = LINE_END.split(block) if "\r" in block else block.split("\n")
    if not lines[-1]:
        lines.pop()
    if "\ufeff" in block or "\x1a" in block:
        lines = [FILE_MARKS.sub("", line) for line in lines]
    elif unicodedata.is_normalized("NFC", block):
        return lines
    return list(map(compose, lines))


def compose(text: str) -> str:
    """Give each accented letter its one usual spelling (NFC)."""
    return unicodedata.normalize("NFC", text)
