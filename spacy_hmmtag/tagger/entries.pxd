cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t
from ..store.int_list cimport IntList

cdef Py_ssize_t FEW_ENTRIES


@cython.final
cdef class CandidateTable:
    cdef readonly object source
    cdef const int32_t[::1] first, sizes
    cdef const int32_t[:, ::1] word_columns
    cdef const int16_t[::1] labels
    cdef const double[::1] scores
    cdef const int32_t[:, :, ::1] label_rows
    cdef const int64_t[:, ::1] word_rows
    cdef Py_ssize_t n_label_terms, n_word_terms


@cython.final
cdef class CandidateStore:
    cdef readonly CandidateTable table
    cdef readonly Py_ssize_t n_entries, n_candidates
    cdef int32_t[::1] first, sizes
    cdef int32_t[:, ::1] word_columns
    cdef int16_t[::1] labels
    cdef double[::1] scores
    cdef int32_t[:, :, ::1] label_rows
    cdef int64_t[:, ::1] word_rows

    cdef int new_entry(self, Py_ssize_t size) except -1
    cdef int copy(self, CandidateTable table, IntList sources) except -1
    cdef int new_entry_like(self, CandidateTable table, Py_ssize_t source, Py_ssize_t size) except -1
    cdef void copy_candidate(self, Py_ssize_t new, CandidateTable table, Py_ssize_t old) except *
