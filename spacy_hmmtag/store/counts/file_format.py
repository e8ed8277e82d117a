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
settings may hold word clusters. Version 3 adds the tallies.
"""

import hashlib
import struct
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import srsly

from ...errors import ModelFileError
from .consistency import inconsistency
from .counting import TALLIES, Counts
from .tallies import Rows, Tally

T = TypeVar("T")

MAGIC = b"HMMTAG\r\n"
VERSION = 3
FIELDS = struct.Struct("<8sIQ")
CHECKS = struct.Struct("<I32s")
HEADER_SIZE = FIELDS.size + CHECKS.size


def to_bytes(counts: Counts, settings: dict[str, Any]) -> bytes:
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
    body = srsly.msgpack_dumps(content)
    fields = FIELDS.pack(MAGIC, VERSION, len(body))
    return fields + CHECKS.pack(zlib.crc32(fields), hashlib.sha256(body).digest()) + body


def from_bytes(
    data: bytes, source: str, read_settings: Callable[[dict[str, Any]], T]
) -> tuple[Counts, T]:
    """Read what `to_bytes` wrote. `source` names the data in an error."""
    version, body = _checked_body(data, source)
    try:
        content = srsly.msgpack_loads(body, use_list=False)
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
    except (ValueError, TypeError, LookupError, AttributeError, SyntaxError, OverflowError):
        problem = "a part is missing or of the wrong kind"
    raise ModelFileError(f"{source} is inconsistent: {problem}. Train the model again.")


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


def _pack(rows: Rows) -> list[tuple[str, bytes]]:
    """Each column, and then the counts, in the smallest little-endian type that holds it."""
    packed = []
    for column in (np.diff(rows.columns[0], prepend=0), *rows.columns[1:], rows.counts):
        dtype = np.min_scalar_type(int(column.max(initial=0))).newbyteorder("<")
        packed.append((dtype.str, column.astype(dtype).tobytes()))
    return packed


def _unpack(packed: list[tuple[str, bytes]], version: int) -> Rows:
    if not {dtype for dtype, _ in packed} <= {"|u1", "<u2", "<u4", "<u8"}:
        raise TypeError
    first, *rest, counts = (np.frombuffer(data, dtype) for dtype, data in packed)
    first = first.cumsum(dtype=np.int64) if version > 1 else first
    return Rows(np.array([first, *rest], np.int32), counts.astype(np.int64))
