# A text's tokens from those of its chunks. It must equal `tokens.by_rules.token_cache.ChunkReader`.
#
# It finds a chunk by a hash of its characters, as spaCy's tokenizer does, and so makes no string
# of one that it has met.

cdef struct Record:
    uint32_t type
    uint8_t has_space
    uint8_t has_norm
    uint16_t padding


@cython.final
cdef class ChunkReader:
    cdef KeyMap numbers  # by a chunk's hash, 1 more than its place in `entries`
    cdef list entries
    cdef uint64_t seed

    def __init__(self):
        self.numbers, self.entries, self.seed = KeyMap(), [], hash("a seed for this process")

    def records(self, text, cache):
        if not isinstance(text, str):
            raise TypeError(f"Expected a text as a str, not as {type(text).__name__}.")
        cdef Py_ssize_t start = 0, stop, number, length = PyUnicode_GetLength(text)
        cdef int kind = PyUnicode_KIND(text)
        cdef void* data = PyUnicode_DATA(text)
        cdef list entries = []
        cdef bint is_space, has_reach = False
        cdef uint64_t key
        while start < length:
            key, stop, is_space = self.seed, start, is_whitespace(kind, data, start)
            while stop < length and is_whitespace(kind, data, stop) == is_space:
                key = mixed(key, PyUnicode_READ(kind, data, stop))
                stop += 1
            if stop < length and PyUnicode_READ(kind, data, stop) == " ":
                key, stop = mixed(key, 32), stop + 1
            number = self.numbers.get(key)
            if not number:
                self.entries.append(cache.split(PyUnicode_Substring(text, start, stop)))
                number = len(self.entries)
                self.numbers.set(key, number)
            entry, start = self.entries[number - 1], stop
            has_reach |= type(entry) is not bytes
            entries.append(entry)
        return b"".join(cache.split_in_context(text, entries) if has_reach else entries)

    @staticmethod
    def unpack(bytes records not None, list values not None):
        cdef Py_ssize_t i, n = len(records) // sizeof(Record)
        cdef const char* data = records
        cdef Record record
        cdef list tokens = [None] * n, norms = []
        cdef bytearray spaces = bytearray(n)
        for i in range(n):
            memcpy(&record, data + i * sizeof(Record), sizeof(Record))
            tokens[i], spaces[i] = values[record.type], record.has_space
            if record.has_norm:
                norms.append((i, record.type))
        return tokens, spaces, norms


cdef inline bint is_whitespace(int kind, void* data, Py_ssize_t i) noexcept:
    cdef Py_UCS4 character = PyUnicode_READ(kind, data, i)
    return character.isspace()


cdef inline uint64_t mixed(uint64_t key, uint32_t character) noexcept:
    key = (key ^ character) * TO_BUCKET
    return key ^ key >> 32
