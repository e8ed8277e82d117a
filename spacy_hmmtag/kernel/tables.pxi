# Reading the flat tables where they lie. It must equal `arrays.strings` and `arrays.hashtable`.

cdef uint32_t[256] CRC_OF_BYTE
for byte in range(256):
    remainder = byte
    for _ in range(8):
        remainder = remainder >> 1 ^ 0xEDB88320 * (remainder & 1)
    CRC_OF_BYTE[byte] = remainder


cdef inline uint32_t crc32(const uint8_t* data, Py_ssize_t length) noexcept nogil:
    cdef uint32_t crc = 0xFFFFFFFFU
    cdef Py_ssize_t i
    for i in range(length):
        crc = CRC_OF_BYTE[(crc ^ data[i]) & 0xFF] ^ crc >> 8
    return ~crc


@cython.final
cdef class StringFinder:
    """Searches a `StringTable`."""

    cdef const uint8_t[::1] text
    cdef const uint32_t[::1] bounds, buckets, members
    cdef int32_t unknown

    def __init__(self, table):
        self.text, self.bounds = table.text, table.bounds
        self.buckets, self.members = table.buckets, table.members
        self.unknown = self.members.shape[0]
        require(self.bounds.shape[0] == self.unknown + 1 and self.buckets.shape[0] > 1, "strings")

    cpdef int32_t id(self, string) except -1:
        cdef Py_ssize_t length, i, start
        cdef const uint8_t* data = <const uint8_t*> PyUnicode_AsUTF8AndSize(string, &length)
        cdef uint32_t bucket = crc32(data, length) & (self.buckets.shape[0] - 2), number
        for i in range(self.buckets[bucket], self.buckets[bucket + 1]):
            number = self.members[i]
            start = self.bounds[number]
            if self.bounds[number + 1] - start == length and start + length <= self.text.shape[0]:
                if length == 0 or memcmp(&self.text[start], data, length) == 0:
                    return number
        return self.unknown

    cdef inline bint has(self, string) except -1:
        return self.id(string) != self.unknown

    cdef str string(self, Py_ssize_t number):
        cdef Py_ssize_t start = self.bounds[number], stop = self.bounds[number + 1]
        require(start < stop <= self.text.shape[0], "strings")
        return PyUnicode_DecodeUTF8(<const char*> &self.text[start], stop - start, NULL)

    def ids(self, strings):
        result = np.empty(len(strings), np.int64)
        cdef int64_t[::1] numbers = result
        cdef Py_ssize_t i
        for i, string in enumerate(strings):
            numbers[i] = self.id(string)
        return result


cdef union SlotValue:
    float score
    int32_t number


cdef struct Slot:
    uint32_t check
    SlotValue value


cdef struct LookUp:
    uint64_t key
    Py_ssize_t score  # the one to which its value is added
    const Slot* slot


@cython.final
cdef class HashFinder:
    """Searches a `HashTable`. The shift keeps every index within the sizes that are checked here."""

    cdef const uint16_t[::1] multipliers
    cdef const uint64_t[::1] slots
    cdef int shift

    def __init__(self, table):
        self.multipliers, self.slots = table.multipliers, table.slots.view(np.uint64)
        self.shift = table.shift
        n_slots = len(table.slots)
        require(n_slots == 2 * len(table.multipliers) == 2 ** (64 - int(table.shift)), "a hash table")

    @cython.boundscheck(False)
    cdef inline SlotValue get(self, uint64_t key) noexcept nogil:
        cdef uint64_t multiplier = self.multipliers[key * TO_BUCKET >> (self.shift + 1)]
        cdef Slot slot = (<const Slot*> &self.slots[key * TO_SLOT * multiplier >> self.shift])[0]
        slot.value.number *= slot.check == <uint32_t> key
        return slot.value

    @cython.boundscheck(False)
    cdef void add_scores(self, LookUp* look_ups, Py_ssize_t n, double* scores) noexcept nogil:
        """As `get`, a step at a time for all keys, so that their waits for memory overlap."""
        cdef const uint16_t* multipliers = &self.multipliers[0]
        cdef const Slot* slots = <const Slot*> &self.slots[0]
        cdef int shift = self.shift
        cdef uint64_t key
        cdef Py_ssize_t i
        for i in range(n):
            key = look_ups[i].key
            look_ups[i].slot = &slots[key * TO_SLOT * multipliers[key * TO_BUCKET >> (shift + 1)] >> shift]
            prefetch(look_ups[i].slot)
        cdef Slot slot
        for i in range(n):
            slot = look_ups[i].slot[0]
            slot.value.number *= slot.check == <uint32_t> look_ups[i].key
            scores[look_ups[i].score] += slot.value.score


cdef uint64_t TO_BUCKET = 0x9E3779B97F4A7C15ULL, TO_SLOT = 0xBB67AE8584CAA73BULL


@cython.final
cdef class SparseCounts:
    """A `Sparse` of float64."""

    cdef const int64_t[::1] first, columns
    cdef const double[::1] values

    def __init__(self, sparse):
        self.first, self.columns, self.values = sparse.first, sparse.columns, sparse.values

    cdef double dense(self, Py_ssize_t row, double[::1] into) except -1:
        """Write out a row, and return its total."""
        cdef double total = 0
        cdef Py_ssize_t cell
        memset(&into[0], 0, into.shape[0] * sizeof(double))
        for cell in range(self.first[row], self.first[row + 1]):
            into[self.columns[cell]] = self.values[cell]
            total += self.values[cell]
        return total

    cdef inline double at(self, Py_ssize_t row, int64_t column) except -1:
        cdef Py_ssize_t start = self.first[row], stop = self.first[row + 1]
        if not 0 <= start < stop <= self.columns.shape[0]:
            return 0
        cdef Py_ssize_t cell = bisect(&self.columns[0], column, start, stop)
        return self.values[cell] if cell < stop and self.columns[cell] == column else 0

    cdef bint has_any(self, Py_ssize_t row, const uint8_t[::1] is_wanted) except -1:
        """Whether the row has a cell in one of the wanted columns."""
        cdef Py_ssize_t cell
        for cell in range(self.first[row], self.first[row + 1]):
            if is_wanted[self.columns[cell]]:
                return True
        return False


@cython.final
cdef class CandidateTable:
    """The arrays of a `Candidates`, for reading."""

    cdef object source
    cdef const int32_t[::1] first, sizes
    cdef const int32_t[:, ::1] word_columns
    cdef const int16_t[::1] labels
    cdef const double[::1] scores
    cdef const int32_t[:, :, ::1] label_rows
    cdef const int64_t[:, ::1] word_rows

    def __init__(self, candidates):
        self.source = candidates
        self.first, self.sizes, self.word_columns = candidates[:3]
        self.labels, self.scores, self.label_rows, self.word_rows = candidates[3:]
        require(len({len(field) for field in candidates[:3]}) == 1, "entries")
        require(len({len(field) for field in candidates[3:]}) == 1, "candidates")
        require(self.word_columns.shape[1] == self.word_rows.shape[1], "terms")
        require(self.label_rows.shape[2] == 2, "terms")


@cython.final
cdef class CandidateStore:
    """A `Candidates` that grows. What has been written never changes, so a lattice stays valid."""

    cdef object candidates
    cdef CandidateTable table  # the same, for reading
    cdef Py_ssize_t n_entries, n_candidates
    cdef int32_t[::1] first, sizes
    cdef int32_t[:, ::1] word_columns
    cdef int16_t[::1] labels
    cdef double[::1] scores
    cdef int32_t[:, :, ::1] label_rows
    cdef int64_t[:, ::1] word_rows

    def __init__(self, boundary):
        self.candidates, self.n_entries, self.n_candidates = boundary, 1, 1
        self.grow(1024)

    cdef grow(self, Py_ssize_t length):
        fields = []
        for i, old in enumerate(self.candidates):
            used = self.n_entries if i < 3 else self.n_candidates
            fields.append(np.zeros((length, *old.shape[1:]), old.dtype))
            fields[i][:used] = old[:used]
        self.candidates = self.candidates._make(fields)
        self.table = CandidateTable(self.candidates)
        self.first, self.sizes, self.word_columns = fields[:3]
        self.labels, self.scores, self.label_rows, self.word_rows = fields[3:]

    cdef int32_t new_entry(self, Py_ssize_t size) except -1:
        """The caller fills in its columns and its candidates."""
        cdef Py_ssize_t entry = self.n_entries
        require(size > 0, "an entry")
        if self.n_candidates + size > self.labels.shape[0]:  # entries are fewer than candidates
            self.grow(4 * (self.n_candidates + size))
        self.first[entry], self.sizes[entry] = self.n_candidates, size
        self.n_entries += 1
        self.n_candidates += size
        return entry

    cdef int32_t copy(self, CandidateTable table, Py_ssize_t source) except -1:
        """Add an entry of another table."""
        cdef Py_ssize_t entry = self.new_entry(table.sizes[source]), i
        self.copy_columns(entry, table, source)
        for i in range(table.sizes[source]):
            self.copy_candidate(self.first[entry] + i, table, table.first[source] + i)
        return entry

    cdef inline int copy_columns(self, Py_ssize_t new, CandidateTable table, Py_ssize_t old) except -1:
        cdef Py_ssize_t term
        for term in range(self.word_columns.shape[1]):
            self.word_columns[new, term] = table.word_columns[old, term]
        return 0

    cdef inline int copy_candidate(self, Py_ssize_t new, CandidateTable table, Py_ssize_t old) except -1:
        cdef Py_ssize_t term
        self.labels[new], self.scores[new] = table.labels[old], table.scores[old]
        for term in range(self.label_rows.shape[1]):
            self.label_rows[new, term, 0] = table.label_rows[old, term, 0]
            self.label_rows[new, term, 1] = table.label_rows[old, term, 1]
        for term in range(self.word_rows.shape[1]):
            self.word_rows[new, term] = table.word_rows[old, term]
        return 0
