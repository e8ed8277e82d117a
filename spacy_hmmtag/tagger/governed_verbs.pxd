cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t

from .entries cimport CandidateStore, CandidateTable, WordType

cdef int AMBIGUOUS, SEEN_PAST, SURE
cdef Py_ssize_t REACH
cdef double OFFERED, OFFERED_BARE


@cython.final
cdef class GovernedVerbs:
    cdef CandidateStore _store
    cdef list _last_letters
    cdef const int16_t[::1] _kinds, _strengths, _is_settled, _may_be_bare
    cdef int _bare_kind
    cdef const int64_t[:, ::1] _targets
    cdef const double[::1] _log_prior
    cdef dict _changed
    cdef readonly dict origins

    @cython.locals(own=WordType)
    cdef govern(self, list types, int32_t[::1] entries)
    @cython.locals(own=WordType)
    cdef bint _sees_past(self, list types, Py_ssize_t position, Py_ssize_t governor) except -1
    @cython.locals(candidate=Py_ssize_t)
    cdef bint _is_verb(self, Py_ssize_t entry, Py_ssize_t kind) except -1
    cdef int _governed(self, int source, WordType word, int kind, bint is_sure) except -1
    @cython.locals(old=Py_ssize_t, new=Py_ssize_t, label=int, score=double)
    cdef int _add(self, int source, str word, int kind, bint is_sure) except -1
