# Remembering things by 64-bit keys, such as a Doc has for its words. A dict would need an int
# object for each. `KeyMemo` must equal the class of that name in `arrays.memo`.

cdef inline uint64_t key_of(word) except? 0:
    """A string's key, which is trusted as a Doc's is: no strings are compared.

    Python's hash is of the bytes alone, which "ab" shares with "扡". The length tells them apart.
    """
    return <uint64_t> hash(word) + (<uint64_t> len(word) << 32)


cdef struct KeySlot:
    uint64_t key
    int64_t number  # 0 in an empty slot


@cython.final
cdef class KeyMap:
    """From keys to positive numbers, by open addressing. It is never more than half full."""

    cdef KeySlot* slots
    cdef Py_ssize_t size
    cdef int bits

    def __cinit__(self):
        self.allocate(6)

    def __dealloc__(self):
        free(self.slots)

    cdef int allocate(self, int bits) except -1:
        cdef Py_ssize_t n_bytes = sizeof(KeySlot) << bits
        self.slots = <KeySlot*> memset(resized(NULL, n_bytes), 0, n_bytes)
        self.bits = bits
        return 0

    cdef inline KeySlot* slot(self, uint64_t key) noexcept:
        cdef uint64_t at = key * TO_BUCKET >> (64 - self.bits)
        while self.slots[at].number and self.slots[at].key != key:
            at = (at + 1) & ((1ULL << self.bits) - 1)
        return &self.slots[at]

    cdef inline int64_t get(self, uint64_t key) noexcept:
        """The key's number, or 0."""
        return self.slot(key).number

    cdef int set(self, uint64_t key, int64_t number) except -1:
        cdef KeySlot* old = self.slots
        cdef Py_ssize_t i, n_slots = 1LL << self.bits
        if 2 * self.size >= n_slots:
            self.allocate(self.bits + 1)
            for i in range(n_slots):
                if old[i].number:
                    self.slot(old[i].key)[0] = old[i]
            free(old)
        self.size += self.get(key) == 0
        self.slot(key)[0] = KeySlot(key, number)
        return 0


@cython.final
cdef class KeyMemo:
    cdef KeyMap numbers
    cdef list values
    cdef Py_ssize_t most

    def __init__(self, most):
        self.most, self.numbers, self.values = most, KeyMap(), []

    def __len__(self):
        return len(self.values)

    def __call__(self, const uint64_t[:] keys, find):
        cdef list result = [None] * keys.shape[0]
        cdef Py_ssize_t i, number
        for i in range(keys.shape[0]):
            number = self.numbers.get(keys[i])
            if number:
                result[i] = self.values[number - 1]
                continue
            result[i] = find(i)
            if len(self.values) >= self.most:
                self.numbers, self.values = KeyMap(), []
            self.values.append(result[i])
            self.numbers.set(keys[i], len(self.values))
        return result
