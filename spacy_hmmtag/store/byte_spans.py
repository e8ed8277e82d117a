"""Two steps of every look-up, on a span of bytes. Compiled code has C's own, in the `.pxd`."""

from zlib import crc32


def checksum(data: bytes, start: int, stop: int) -> int:
    return crc32(data[start:stop])


def stands_at(text: memoryview, at: int, data: bytes, start: int, stop: int) -> bool:
    return text[at : at + stop - start] == data[start:stop]
