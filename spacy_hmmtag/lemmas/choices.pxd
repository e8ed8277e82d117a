cimport cython
from libc.stdint cimport int64_t

from ..store.lookups cimport SparseRows

cdef double TINY, SURE, SMOOTHING, OWN_CONTEXTS
cdef Py_ssize_t ROW_BYTES, NUMBER_BYTES


@cython.final
cdef class Context:
    cdef int tag, word


@cython.final
cdef class _Row:
    cdef Py_ssize_t n
    cdef double[::1] of

    cdef clear(self)
    cdef copy(self, _Row other)
    cdef tuple values(self)
    cdef load(self, tuple values)
    cdef multiply(self, _Row other)
    cdef divide(self, _Row other)
    @cython.locals(total=double)
    cdef double total(self) except? -1
    @cython.locals(n_seen=Py_ssize_t)
    cdef Py_ssize_t n_seen(self) except -1
    @cython.locals(total=double)
    cdef normalise(self)
    @cython.locals(k=double, total=double, i=Py_ssize_t)
    cdef refine(self, _Row counts, double strength)
    @cython.locals(best=Py_ssize_t)
    cdef Py_ssize_t best(self) except -1


@cython.final
cdef class LabelValues:
    cdef list _labels, _by_side, _by_word_and_side, _numbers
    cdef bytes _is_own
    cdef SparseRows _by_word
    cdef int64_t _n_values
    cdef dict _places, _by_context
    cdef _Row _overall, _prior, _counts, _scores, _ratios, _by_tag, _gain

    cpdef Py_ssize_t n_bytes(self) except -1
    cpdef int features_of(self, Py_ssize_t word) except -2
    cpdef bint has_rivals(self, Py_ssize_t word) except -1
    cpdef int choose_features(self, Py_ssize_t word, Context before, Context after) except -1
    cpdef int choose_lemma(self, Py_ssize_t word, Context before, Context after) except -1
    cdef double _estimate_features(self, Py_ssize_t word) except -1
    @cython.locals(context=Context)
    cdef int _choose(self, Py_ssize_t word, bint is_common, Context before, Context after) except -1
    cdef _label_ratios(self, int64_t side, int64_t tag, int64_t word, _Row result)
    @cython.locals(own=SparseRows)
    cdef _word_ratios(self, Py_ssize_t word, Py_ssize_t side, Context context, _Row result)
    @cython.locals(counts=SparseRows, first=int64_t, label=Py_ssize_t, cell=Py_ssize_t, place=Py_ssize_t)
    cdef _Row _label_counts(self, Py_ssize_t side, int64_t context)
    @cython.locals(first=int64_t, column=int64_t, cell=Py_ssize_t, place=Py_ssize_t)
    cdef _Row _word_counts(self, SparseRows counts, Py_ssize_t word, int64_t context)
