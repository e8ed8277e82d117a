# What numpy does for whole arrays, for the short rows of one word.

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define prefetch __builtin_prefetch
    #else
    #define prefetch(address)
    #endif
    """
    void prefetch(const void* address) noexcept nogil

cdef double TINY = arrays.TINY, GRID = arrays.GRID
cdef uint64_t TO_BUCKET = hashtable.TO_BUCKET, TO_SLOT = hashtable.TO_SLOT


cdef void* resized(void* memory, Py_ssize_t n_bytes) except NULL nogil:
    """Python's allocator lets `tracemalloc` see the memory."""
    memory = PyMem_RawRealloc(memory, n_bytes)
    if memory == NULL:
        with gil:
            raise MemoryError()
    return memory


cdef inline double snap(double score) noexcept nogil:
    return rint(score * GRID) / GRID


cdef inline double total_of(const double* values, Py_ssize_t n) noexcept nogil:
    """In four sums, so that no addition waits for the one before."""
    cdef double a = 0, b = 0, c = 0, d = 0
    cdef Py_ssize_t i
    for i in range(0, n - 3, 4):
        a, b, c, d = a + values[i], b + values[i + 1], c + values[i + 2], d + values[i + 3]
    for i in range(n - n % 4, n):
        a += values[i]
    return a + b + c + d


cdef inline void normalise(double* weights, Py_ssize_t n) noexcept nogil:
    cdef double total = max(total_of(weights, n), TINY)
    cdef Py_ssize_t i
    for i in range(n):
        weights[i] /= total


cdef inline Py_ssize_t above(double least, const double* values, Py_ssize_t n, int32_t* places) noexcept:
    """Write the places of the values that are above `least`, and return how many they are."""
    cdef Py_ssize_t i, size = 0
    for i in range(n):
        places[size] = i
        size += values[i] > least
    return size


cdef inline void multiply(double* values, const double* factors, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        values[i] *= factors[i]


cdef inline Py_ssize_t bisect(
    const int64_t* values, int64_t value, Py_ssize_t low, Py_ssize_t high
) noexcept nogil:
    """The first place from `low` whose value is at least this one, or else `high`."""
    cdef Py_ssize_t middle
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if values[middle] < value else (low, middle)
    return low


cdef double dense(SparseRows counts, Py_ssize_t row, double[::1] into) except -1:
    """Write out a row, and return its total."""
    cdef double total = 0
    cdef Py_ssize_t cell
    memset(&into[0], 0, into.shape[0] * sizeof(double))
    for cell in range(counts.first[row], counts.first[row + 1]):
        into[counts.columns[cell]] = counts.values[cell]
        total += counts.values[cell]
    return total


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
