cimport cython
from libc.stdint cimport int32_t

from ..store.lookups cimport StringFinder
from ..typography cimport lower_case

cdef int IMPLIED, OWN
cdef Py_ssize_t LEAST_STEM, ADD, CLASS, ORIGIN, POS, SIZE, STRIP


@cython.final
cdef class Analysis:
    cdef readonly str form, lemma, pos
    cdef readonly int origin, size, paradigm, ending, add


@cython.final
cdef class Analyser:
    cdef readonly object table
    cdef readonly str key
    cdef readonly bint has_own
    cdef object __weakref__
    cdef list _pos
    cdef StringFinder _stems, _endings
    cdef Py_ssize_t _longest_ending
    cdef const int32_t[:, ::1] _paradigms
    cdef const int32_t[::1] _stem_first, _stem_paradigms, _set_first, _set_members

    @cython.locals(cell=Py_ssize_t, origin=int)
    cpdef list analyses(self, str form, bint as_lemma=*)
    @cython.locals(each=Analysis)
    cpdef list own_analyses(self, str form, bint any_case=*)
    @cython.locals(each=Analysis)
    cpdef bint lists(self, str form) except -1
    cdef Analysis _analysis(self, str form, Py_ssize_t stem, int paradigm, int ending, int origin)
    @cython.locals(low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cdef bint _has(self, Py_ssize_t ending_set, int ending) except -1
