cimport cython
from libc.stdint cimport int32_t, uint32_t

cdef double SMOOTHING, NEGLIGIBLE

cpdef str ending(str word)
cpdef str beginning(str word)


@cython.final
cdef class Examples:
    cdef const uint32_t[:, ::1] letters
    cdef const int32_t[::1] rules
    cdef int32_t[::1] _tally
    cdef list _tallied
    cdef readonly double most_odds, enough

    cdef Py_ssize_t find(self, int depth, uint32_t letter, Py_ssize_t low, Py_ssize_t high) except -1
    @cython.locals(rule=Py_ssize_t, k=double, total=double, prior=double)
    @cython.locals(probability=double, best=double, next_own=double)
    cdef dict estimate(self, Py_ssize_t start, Py_ssize_t stop, dict wider)
    cdef bint all_have(self, int rule, Py_ssize_t start, Py_ssize_t stop) except -1


@cython.final
cdef class AffixNode:
    cdef Examples _examples
    cdef Py_ssize_t _start, _stop
    cdef int _depth
    cdef bint _is_last
    cdef dict _longer
    cdef readonly dict probabilities

    @cython.locals(best=double, second=double)
    cdef _estimate(self, dict wider)
    @cython.locals(node=AffixNode, longer=AffixNode)
    cpdef dict rules_for(self, str affix)
    cdef AffixNode _next(self, uint32_t letter)
