cimport cython
from libc.stdint cimport int64_t, int8_t

from ..store.int_list cimport IntList
from .entries cimport CandidateStore, CandidateTable

cdef int AUXILIARY, VERB, ADVERB, OTHER
cdef int64_t MOST_COPIES


@cython.final
cdef class WaitingWords:
    cdef CandidateStore _store
    cdef const int8_t[::1] _roles
    cdef const double[::1] _log_prior
    cdef bytes _copy_of
    cdef dict _widened

    @cython.locals(position=Py_ssize_t, copy=int, key=object)
    cdef IntList widen(self, IntList entries)
    @cython.locals(candidate=Py_ssize_t, best=Py_ssize_t)
    cdef int _likeliest_role(self, Py_ssize_t entry) except -1
    @cython.locals(candidate=Py_ssize_t)
    cdef bint _ends_wait(self, Py_ssize_t entry) except -1
    @cython.locals(copy=int, old=Py_ssize_t, i=Py_ssize_t, is_own=bint)
    cdef int _add(self, Py_ssize_t source, int started, int reached) except -1
