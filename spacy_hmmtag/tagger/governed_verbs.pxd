cimport cython
from libc.stdint cimport int16_t, int64_t

from ..store.int_list cimport IntList
from ..text.word_table cimport WordTable
from .entries cimport CandidateStore, CandidateTable

cdef int BLANK, AMBIGUOUS, SEEN_PAST, SURE
cdef Py_ssize_t REACH
cdef double OFFERED, OFFERED_BARE


@cython.final
cdef class GovernedVerbs:
    cdef CandidateStore _store
    cdef list _last_letters
    cdef IntList _lower_ids
    cdef const int16_t[::1] _kinds, _strengths, _is_settled, _may_be_bare
    cdef int _bare_kind
    cdef const int64_t[:, ::1] _targets
    cdef const double[::1] _log_prior
    cdef dict _changed
    cdef readonly dict origins

    @cython.locals(verb=Py_ssize_t, done=Py_ssize_t,  may_govern=bint)
    cdef govern(self, IntList words, IntList entries, WordTable table)
    cdef bint _sees_past(self, int word, Py_ssize_t distance) except -1
    @cython.locals(candidate=Py_ssize_t)
    cdef bint _is_verb(self, Py_ssize_t entry, Py_ssize_t kind) except -1
    cdef _change(self, IntList entries, Py_ssize_t at, int verb, int kind, bint is_sure, WordTable table)
    @cython.locals(old=Py_ssize_t, new=Py_ssize_t, label=int, score=double)
    cdef int _add(self, int source, str word, int kind, bint is_sure) except -1
