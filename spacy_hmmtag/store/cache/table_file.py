"""Tables as a file that can be mapped.

Tables are arrays and JSON's values, nested in lists, dicts, dataclasses and named tuples. The file
names no class: the reader says which it wants, and that class's annotations say the rest.

| bytes | content                                                           |
|-------|-------------------------------------------------------------------|
| 32    | the cache's key                                                   |
| 4     | CRC-32 of all that follows the header                             |
| 8     | where the outline starts                                          |
|       | the arrays, each at a multiple of 64 bytes                        |
| rest  | the outline: JSON, with a place, dtype and shape for each array   |
"""

import json
import math
import mmap
import struct
import zlib
from dataclasses import fields, is_dataclass
from functools import cache, partial
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, BinaryIO, TypeVar, Union, get_args, get_origin

import numpy as np
from numpy.lib.format import descr_to_dtype, dtype_to_descr

T = TypeVar("T")

HEADER = struct.Struct("<32sIQ")
ALIGNMENT = 64
BLOCK_BYTES = 2**18


class Damaged(Exception):
    """The file is not what `write` wrote for this key."""


def write(file: BinaryIO, key: bytes, tables: object) -> None:
    """Write tables to a seekable file, in the layout above."""
    checksum = 0
    starts: dict[int, int] = {}  # by an array's id, as several tables may share one

    def append(data: Any) -> int:
        nonlocal checksum
        for part in bytes(-file.tell() % ALIGNMENT), data:
            start, checksum = file.tell(), zlib.crc32(part, checksum)
            file.write(part)
        return start

    def outline(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            start = starts.get(id(value)) or append(value.ravel().view(np.uint8))
            starts[id(value)] = start
            return {"start": start, "dtype": dtype_to_descr(value.dtype), "shape": value.shape}
        if is_dataclass(value):
            return [outline(getattr(value, field.name)) for field in fields(value)]
        if isinstance(value, list | tuple):
            return list(map(outline, value))
        if isinstance(value, dict):
            return {name: outline(item) for name, item in value.items()}
        return value

    file.write(bytes(HEADER.size))
    outline_start = append(json.dumps(outline(tables)).encode())
    file.seek(0)
    file.write(HEADER.pack(key, checksum, outline_start))


def read(path: Path, key: bytes, kind: type[T]) -> T:
    """Map a file as tables of class `kind`. The arrays are read-only views of the file."""
    with path.open("rb") as file:
        header, checksum = file.read(HEADER.size).ljust(HEADER.size), 0
        # Checking through the mapping would bring every page into this process.
        for block in iter(partial(file.read, BLOCK_BYTES), b""):
            checksum = zlib.crc32(block, checksum)
        *found, outline_start = HEADER.unpack(header)
        if found != [key, checksum]:
            raise Damaged
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    try:
        return _restore(kind, json.loads(mapped[outline_start:]), mapped)
    except (ValueError, TypeError, LookupError) as error:
        raise Damaged from error


def _restore(kind: Any, outline: Any, mapped: mmap.mmap) -> Any:
    """The value of type `kind` that a part of the outline describes."""
    if type(outline) not in (list, dict):
        return outline
    form, parts = _form_of(kind)
    if parts is None:
        return form(outline)
    if form is np.ndarray:
        dtype, shape = descr_to_dtype(outline["dtype"]), outline["shape"]
        return np.frombuffer(mapped, dtype, math.prod(shape), outline["start"]).reshape(shape)
    if form is dict:
        return {name: _restore(parts, item, mapped) for name, item in outline.items()}
    if form in (list, tuple):
        return form([_restore(parts, item, mapped) for item in outline])
    items = zip(parts.items(), outline, strict=True)
    return form(**{name: _restore(own, item, mapped) for (name, own), item in items})


@cache
def _form_of(kind: Any) -> tuple[Any, Any]:
    """A type's class, and the types of its fields or that of its items: None for plain ones."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        (kind,) = set(arguments) - {NoneType}
        return _form_of(kind)
    if origin in (list, tuple, dict):
        item = arguments[origin is dict]
        return origin, None if item in (str, int, float) else item
    if is_dataclass(kind):
        return kind, {field.name: field.type for field in fields(kind)}
    return (kind, kind.__annotations__) if hasattr(kind, "_fields") else (np.ndarray, ())
