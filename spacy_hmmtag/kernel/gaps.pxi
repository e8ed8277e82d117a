# Scoring the gaps between units. It must equal `gaps.scorer`, and `hashes_of` in `gaps.log_odds`.

cdef enum:
    REACH = 3
    WIDTH = 6
    GAP_BLOCK = 16


def hashes_of(traits):
    cdef Py_ssize_t i, n = len(traits)
    cdef bytes hashes = PyBytes_FromStringAndSize(NULL, n * sizeof(uint64_t)), data
    cdef uint64_t crc
    for i in range(n):
        data = (<str?> traits[i]).encode("utf-8", "surrogatepass")
        crc = crc32(data, len(data))
        memcpy(<char*> hashes + i * sizeof(uint64_t), &crc, sizeof(uint64_t))
    return hashes


cdef struct MixerTerm:  # a cell of the mixers that is not zero
    uint64_t mixer
    int32_t place  # in a window's hashes
    int32_t look_up


@cython.final
cdef class GapScorer:
    cdef HashFinder table
    cdef MixerTerm* terms
    cdef const uint64_t[::1] constants
    cdef const int64_t[::1] sums  # [look-ups]: towards column 0, towards column 1, or 2 for both
    cdef Py_ssize_t n_terms, n_traits

    def __init__(self, table, mixers, constants, sums):
        require(mixers.shape[0] % WIDTH == 0 < mixers.shape[0], "mixers")
        require(mixers.shape[1] == len(constants) == len(sums) > 0, "mixers")
        self.table, self.constants, self.n_traits = HashFinder(table), constants, len(mixers) // WIDTH
        self.sums = np.where(sums.all(axis=1), 2, sums[:, 1] > 0).astype(np.int64)
        for place, look_up in np.argwhere(mixers).tolist():
            self.terms = <MixerTerm*> with_room(self.terms, self.n_terms, sizeof(MixerTerm))
            self.terms[self.n_terms] = MixerTerm(mixers.item(place, look_up), place, look_up)
            self.n_terms += 1

    def __dealloc__(self):
        free(self.terms)

    cpdef scores(self, bytes hashes):
        cdef Py_ssize_t unit_bytes = self.n_traits * sizeof(uint64_t), n = self.constants.shape[0]
        cdef Py_ssize_t n_gaps = len(hashes) // unit_bytes - WIDTH + 1, block = 0, gap, i
        result = np.empty((n_gaps, 2))
        cdef double[:, ::1] scores = result
        cdef const char* data = hashes
        cdef double[3 * GAP_BLOCK] sums
        cdef uint64_t trait
        cdef LookUp* own
        cdef LookUp* look_ups = <LookUp*> resized(NULL, GAP_BLOCK * n * sizeof(LookUp))
        with nogil, cython.boundscheck(False):
            while block < n_gaps:
                for gap in range(block, min(block + GAP_BLOCK, n_gaps)):
                    own = look_ups + (gap - block) * n
                    for i in range(n):
                        own[i].key, own[i].score = self.constants[i], 3 * (gap - block) + self.sums[i]
                    for i in range(self.n_terms):
                        memcpy(&trait, data + gap * unit_bytes + self.terms[i].place * 8, 8)
                        own[self.terms[i].look_up].key += trait * self.terms[i].mixer
                memset(sums, 0, sizeof(sums))
                self.table.add_scores(look_ups, min(GAP_BLOCK, n_gaps - block) * n, sums)
                for i in range(min(GAP_BLOCK, n_gaps - block)):
                    scores[block + i, 0] = sums[3 * i] + sums[3 * i + 2]
                    scores[block + i, 1] = sums[3 * i + 1] + sums[3 * i + 2]
                block += GAP_BLOCK
        free(look_ups)
        return result

    def __call__(self, bytes hashes not None):
        return self.scores(hashes)
