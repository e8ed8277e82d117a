# Scoring the gaps between units. It must equal `text.gaps.log_odds.GapScorer`.

cdef int WIDTH = windows.WIDTH

cdef enum:
    GAP_BLOCK = 16


cdef struct MixerTerm:  # a cell of the mixers that is not zero
    uint64_t mixer
    int32_t place  # in a window's hashes
    int32_t look_up


@cython.final
cdef class GapScorer:
    cdef HashFinder table
    cdef MixerTerm* terms
    cdef LookUp* look_ups  # scratch space, for a block of gaps
    cdef const uint64_t[::1] constants
    cdef const int64_t[::1] sums  # [look-ups]: towards column 0, towards column 1, or 2 for both
    cdef Py_ssize_t n_terms, n_traits

    def __init__(self, table, mixers, constants, sums):
        require(mixers.shape[0] % WIDTH == 0 < mixers.shape[0], "mixers")
        require(mixers.shape[1] == len(constants) == len(sums) > 0, "mixers")
        self.table, self.constants, self.n_traits = HashFinder(table), constants, len(mixers) // WIDTH
        self.sums = np.where(sums.all(axis=1), 2, arrays.int_array(sums[:, 1] > 0))
        self.look_ups = <LookUp*> resized(NULL, GAP_BLOCK * len(constants) * sizeof(LookUp))
        cells = np.argwhere(mixers).tolist()
        self.terms, self.n_terms = <MixerTerm*> resized(NULL, len(cells) * sizeof(MixerTerm)), len(cells)
        for i, (place, look_up) in enumerate(cells):
            self.terms[<Py_ssize_t> i] = MixerTerm(mixers.item(place, look_up), place, look_up)

    def __dealloc__(self):
        PyMem_RawFree(self.terms)
        PyMem_RawFree(self.look_ups)

    def __call__(self, bytes hashes not None):
        cdef Py_ssize_t unit_bytes = self.n_traits * sizeof(uint64_t), n = self.constants.shape[0]
        cdef Py_ssize_t n_gaps = len(hashes) // unit_bytes - WIDTH + 1, block = 0, gap, i
        cdef list scores = []
        cdef const char* data = hashes
        cdef double[3 * GAP_BLOCK] sums
        cdef uint64_t trait
        cdef LookUp* own
        with cython.boundscheck(False):
            while block < n_gaps:
                for gap in range(block, min(block + GAP_BLOCK, n_gaps)):
                    own = self.look_ups + (gap - block) * n
                    for i in range(n):
                        own[i].key, own[i].score = self.constants[i], 3 * (gap - block) + self.sums[i]
                    for i in range(self.n_terms):
                        memcpy(&trait, data + gap * unit_bytes + self.terms[i].place * 8, 8)
                        own[self.terms[i].look_up].key += trait * self.terms[i].mixer
                memset(sums, 0, sizeof(sums))
                self.table.add_scores(self.look_ups, min(GAP_BLOCK, n_gaps - block) * n, sums)
                for i in range(min(GAP_BLOCK, n_gaps - block)):
                    scores.append(sums[3 * i] + sums[3 * i + 2])
                    scores.append(sums[3 * i + 1] + sums[3 * i + 2])
                block += GAP_BLOCK
        return scores
