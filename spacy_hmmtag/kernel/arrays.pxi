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

cdef double TINY = 1e-30, GRID = 2.0**24

ctypedef fused Sorted:
    uint32_t
    int64_t


cdef void* resized(void* memory, Py_ssize_t n_bytes) except NULL nogil:
    memory = realloc(memory, n_bytes)
    if memory == NULL:
        with gil:
            raise MemoryError()
    return memory


cdef inline void* with_room(void* items, Py_ssize_t n, Py_ssize_t item_bytes) except NULL:
    """Memory for one more than the n items that it has. It doubles when n is a power of two."""
    return items if n & (n - 1) else resized(items, max(2 * n, 1) * item_bytes)


cdef inline double snap(double score) noexcept nogil:
    return rint(score * GRID) / GRID


cdef inline void normalise(double* weights, Py_ssize_t n) noexcept nogil:
    cdef double total = 0
    cdef Py_ssize_t i
    for i in range(n):
        total += weights[i]
    total = max(total, TINY)
    for i in range(n):
        weights[i] /= total


cdef inline void multiply(double* values, const double* factors, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        values[i] *= factors[i]


cdef inline Py_ssize_t argmax(const double* values, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i, best = 0
    for i in range(n):
        best = i if values[i] > values[best] else best
    return best


cdef inline Py_ssize_t bisect(
    const Sorted* values, int64_t value, Py_ssize_t low, Py_ssize_t high
) noexcept nogil:
    """The first place from `low` whose value is at least this one, or else `high`."""
    cdef Py_ssize_t middle
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if values[middle] < value else (low, middle)
    return low


cdef bytes mask(members, Py_ssize_t size):
    """For each number below `size`, whether it is one of the members."""
    result = bytearray(size)
    for member in members:
        result[member] = 1
    return bytes(result)
