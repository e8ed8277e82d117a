cimport cython
from libc.stdint cimport int64_t

from ..store.int_list cimport IntList
from ..store.lookups cimport SparseRows

cdef double TINY, SURE, SMOOTHING, OWN_CONTEXTS
cdef Py_ssize_t ROW_BYTES, NUMBER_BYTES, TAG_BITS


cpdef int64_t context_of(int64_t tag, int64_t word) except -1


@cython.final
cdef class _Row:
    cdef Py_ssize_t n
    cdef double[::1] of

    cdef copy(self, _Row other, Py_ssize_t start=*)
    cdef append(self, _Row other)
    cdef multiply(self, _Row other, Py_ssize_t start=*)
    cdef divide(self, _Row other, Py_ssize_t start=*)
    @cython.locals(total=double)
    cdef normalise(self)
    cdef refine(self, _Counts counts, double strength)
    cdef Py_ssize_t best(self) except -1


@cython.final
cdef class _Counts:
    cdef _Row row
    cdef double total
    cdef Py_ssize_t n_seen

    cdef clear(self)
    cdef add(self, Py_ssize_t place, double count)


@cython.final
cdef class LabelValues:
    cdef list _labels, _by_side, _by_word_and_side, _numbers
    cdef bytes _is_own
    cdef SparseRows _by_word
    cdef int64_t _n_values
    cdef IntList _places
    cdef dict _by_context
    cdef _Row _overall, _prior, _scores, _ratios, _gain, _remembered
    cdef _Counts _counts

    @cython.locals(counts=SparseRows, cell=Py_ssize_t)
    cdef list _values_seen(self)
    cpdef Py_ssize_t n_bytes(self) except -1
    cpdef int features_of(self, Py_ssize_t word) except -2
    cpdef bint has_rivals(self, Py_ssize_t word) except -1
    cpdef int choose_features(self, Py_ssize_t word, int64_t before, int64_t after) except -1
    cpdef int choose_lemma(self, Py_ssize_t word, int64_t before, int64_t after) except -1
    cdef double _estimate_features(self, Py_ssize_t word) except -1
    @cython.locals(tag=int64_t, neighbour=int64_t)
    cdef int _choose(self, Py_ssize_t word, bint is_common, int64_t before, int64_t after) except -1
    cdef Py_ssize_t _label_ratios(self, int64_t side, int64_t tag, int64_t word) except -1
    @cython.locals(own=SparseRows)
    cdef _Row _word_ratios(self, Py_ssize_t word, Py_ssize_t side, int64_t tag, int64_t neighbour)
    @cython.locals(counts=SparseRows, label=Py_ssize_t, cell=Py_ssize_t, place=Py_ssize_t)
    cdef _Counts _label_counts(self, Py_ssize_t side, int64_t context)
    @cython.locals(first=int64_t, column=int64_t, place=Py_ssize_t)
    cdef _Counts _word_counts(self, SparseRows counts, Py_ssize_t word, int64_t context)
