"""The steps of a look-up, on a span of bytes. Compiled code has C's own, in the `.pxd`."""

from zlib import crc32


def checksum(data: bytes, start: int, stop: int) -> int:
    return crc32(data[start:stop])


def decoded(text: memoryview, start: int, stop: int) -> str:
    return str(text[start:stop], "utf-8")


def stands_at(text: memoryview, at: int, data: bytes, start: int, stop: int) -> bool:
    return text[at : at + stop - start] == data[start:stop]
