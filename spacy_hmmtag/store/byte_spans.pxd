# Each equals its namesake in `byte_spans.py`, and makes no object but its result.

from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcmp

cdef extern from *:
    """
    static uint32_t hmmtag_crc32(const unsigned char* data, Py_ssize_t n) {
        static uint32_t table[256];
        uint32_t crc, byte, bit;
        if (!table[255]) {  /* which is filled last, and under the GIL */
            for (byte = 0; byte < 256; byte++) {
                for (crc = byte, bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1) * 0xEDB88320u;
                table[byte] = crc;
            }
        }
        for (crc = ~0u; n > 0; n--) crc = crc >> 8 ^ table[(crc ^ *data++) & 255];
        return ~crc;
    }
    """
    uint32_t hmmtag_crc32(const unsigned char* data, Py_ssize_t n)


cdef inline uint32_t checksum(bytes data, Py_ssize_t start, Py_ssize_t stop) except? 0:
    if not 0 <= start <= stop <= len(data):
        raise IndexError
    return hmmtag_crc32(<const unsigned char*> data + start, stop - start)


cdef inline str decoded(const uint8_t[::1] text, Py_ssize_t start, Py_ssize_t stop):
    if not 0 <= start <= stop <= text.shape[0]:
        raise IndexError
    return (<const char*> &text[start])[: stop - start].decode("utf-8") if start < stop else ""


cdef inline bint stands_at(
    const uint8_t[::1] text, Py_ssize_t at, bytes data, Py_ssize_t start, Py_ssize_t stop
) except -1:
    if not (0 <= start <= stop <= len(data) and 0 <= at <= text.shape[0] - (stop - start)):
        raise IndexError
    return start == stop or memcmp(&text[at], <const char*> data + start, stop - start) == 0
