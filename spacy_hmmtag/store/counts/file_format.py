"""The model file: a checked header, and then counts and settings as MessagePack.

| bytes | content                                          |
|-------|--------------------------------------------------|
| 8     | `HMMTAG\\r\\n`                                     |
| 4     | format version, little-endian                    |
| 8     | length of the body                               |
| 4     | CRC-32 of the 20 bytes above                     |
| 32    | SHA-256 of the body                              |
| rest  | the body                                         |

Every version keeps this header, so that an older release can tell a newer file from a damaged one.
The body is not compressed, because compressors differ and equal counts must give equal bytes.

Version 2 holds each table's first column, which is sorted, as the steps from row to row, and its
settings may hold word clusters. Version 3 adds the tallies. From version 4, the body starts with
the length of an *attachment* in 8 bytes, and then that attachment. It is a dictionary, which is a
file with the same kind of header, or only that header: see `attachments`.
"""

import hashlib
import struct
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import srsly

from ...errors import ModelFileError
from ..arrays import Ints, int_array
from .consistency import inconsistency
from .counting import TALLIES, Counts
from .tallies import Rows, Tally

T = TypeVar("T")

MAGIC = b"HMMTAG\r\n"
VERSION = 4
FIELDS = struct.Struct("<8sIQ")
CHECKS = struct.Struct("<I32s")
HEADER_SIZE = FIELDS.size + CHECKS.size
LENGTH = struct.Struct("<Q")
NAME_DIGITS = 24
# What reading a body raises, if a part is missing or of the wrong kind.
MALFORMED = ValueError, TypeError, LookupError, AttributeError, SyntaxError, OverflowError


def to_bytes(counts: Counts, settings: dict[str, Any], attachment: bytes = b"") -> bytes:
    content = {
        "attrs": counts.attrs,
        "words": counts.words,
        "labels": counts.labels,
        "pairs": _pack(counts.pairs),
        "ngrams": _pack(counts.ngrams),
        "tallies": {
            name: (counts.tallies[name].strings, _pack(counts.tallies[name].rows))
            for name in TALLIES
            if name in counts.tallies
        },
        "settings": settings,
    }
    return with_header(LENGTH.pack(len(attachment)) + attachment + srsly.msgpack_dumps(content))


def with_header(body: bytes) -> bytes:
    fields = FIELDS.pack(MAGIC, VERSION, len(body))
    return fields + CHECKS.pack(zlib.crc32(fields), hashlib.sha256(body).digest()) + body


def from_bytes(
    data: bytes, source: str, read_settings: Callable[[dict[str, Any]], T]
) -> tuple[Counts, T]:
    """Read what `to_bytes` wrote. `source` names the data in an error."""
    version, body = _checked_body(data, source)
    try:
        start = LENGTH.size + len(attachment_of(data)) if version > 3 else 0
        content = srsly.msgpack_loads(body[start:], use_list=False)
        pairs, ngrams = (_unpack(content[name], version) for name in ("pairs", "ngrams"))
        tallies = {
            name: Tally([*names], _unpack(rows, version))
            for name, (names, rows) in (content["tallies"] if version > 2 else {}).items()
        }
        words, labels = [*content["words"]], [*content["labels"]]
        counts = Counts(content["attrs"], words, labels, pairs, ngrams, tallies)
        problem = inconsistency(counts)
        if not problem:
            return counts, read_settings(content["settings"])
    except MALFORMED:
        problem = "a part is missing or of the wrong kind"
    raise ModelFileError(f"{source} is inconsistent: {problem}. Train the model again.")


def attachment_of(data: bytes) -> bytes:
    """What a model file holds of its attachment. Any other file has none."""
    start = HEADER_SIZE + LENGTH.size
    if len(data) < start or not data.startswith(MAGIC) or FIELDS.unpack_from(data)[1] < 4:
        return b""
    return data[start : start + LENGTH.unpack_from(data, HEADER_SIZE)[0]]


def name_of(data: bytes) -> str:
    """A name for a file's content: the start of the SHA-256 in its header."""
    return data[HEADER_SIZE - hashlib.sha256().digest_size : HEADER_SIZE].hex()[:NAME_DIGITS]


def strings(items: Any) -> tuple[str, ...]:
    """Check that a saved setting is a tuple of strings. `from_bytes` reports the TypeError."""
    if not isinstance(items, tuple) or not all(isinstance(item, str) for item in items):
        raise TypeError
    return items


def digest(data: bytes, source: str) -> bytes:
    """What identifies a file, once it has been found whole."""
    _checked_body(data, source)
    return data[:HEADER_SIZE]


def _checked_body(data: bytes, source: str) -> tuple[int, memoryview]:
    def fail(problem: str) -> ModelFileError:
        return ModelFileError(f"{source} is {problem}. Copy it again, or train the model again.")

    if not MAGIC.startswith(data[: len(MAGIC)]):
        raise fail("damaged or not a spacy-hmmtag model: it does not begin as one")
    if len(data) < HEADER_SIZE:
        raise fail(f"truncated: it has only {len(data)} bytes")
    _, version, length = FIELDS.unpack_from(data)
    header_check, body_check = CHECKS.unpack_from(data, FIELDS.size)
    if zlib.crc32(data[: FIELDS.size]) != header_check:
        raise fail("damaged: its header does not match its checksum")
    if version > VERSION:
        raise ModelFileError(
            f"{source} is from a newer release: it has format version {version}, "
            f"and this release reads up to {VERSION}. Upgrade spacy-hmmtag."
        )
    body = memoryview(data)[HEADER_SIZE:]
    if len(body) < length:
        raise fail(f"truncated: it has {len(data)} of {HEADER_SIZE + length} bytes")
    if hashlib.sha256(body).digest() != body_check:
        raise fail("damaged: its content does not match its checksum")
    return version, body


def pack_column(column: Ints) -> tuple[str, bytes]:
    """Numbers, in the smallest little-endian type that holds them."""
    dtype = np.min_scalar_type(int(column.max(initial=0))).newbyteorder("<")
    return dtype.str, column.astype(dtype).tobytes()


def unpack_column(dtype: str, data: bytes) -> Ints:
    if dtype not in ("|u1", "<u2", "<u4", "<u8"):
        raise TypeError
    return np.frombuffer(data, dtype)


def _pack(rows: Rows) -> list[tuple[str, bytes]]:
    """Each column, and then the counts."""
    columns = np.diff(int_array(rows.columns[0]), prepend=0), *rows.columns[1:], rows.counts
    return list(map(pack_column, columns))


def _unpack(packed: list[tuple[str, bytes]], version: int) -> Rows:
    first, *rest, counts = (unpack_column(*column) for column in packed)
    first = first.cumsum(dtype=np.int64) if version > 1 else first
    return Rows(np.array([first, *rest], np.int32), counts.astype(np.int64))
