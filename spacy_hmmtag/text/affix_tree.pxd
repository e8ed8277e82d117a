cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t

cdef double SMOOTHING, NEGLIGIBLE
cdef int64_t N_CODE_POINTS

cpdef str ending(str word)
cpdef str beginning(str word)


@cython.final
cdef class Examples:
    cdef const uint32_t[:, ::1] _letters
    cdef const int32_t[::1] _rules, members
    cdef readonly double most_odds, enough

    cdef uint32_t letter(self, int depth, Py_ssize_t word) except? 0
    cdef Py_ssize_t find(self, int depth, uint32_t letter, Py_ssize_t low, Py_ssize_t high) except -1
    @cython.locals(rule=int)
    cdef dict count_rules(self, Py_ssize_t start, Py_ssize_t stop)


@cython.final
cdef class Ranked:
    cdef readonly object rule
    cdef readonly double probability
    cdef Py_ssize_t n_own, n_wider


@cython.final
cdef class AffixNode:
    cdef Examples _examples
    cdef AffixNode _wider
    cdef Py_ssize_t _start, _stop, _number
    cdef int _depth
    cdef bint _is_last
    cdef double _smoothing, _total, _least
    cdef dict _own
    cdef list _own_ranking, _ranking

    cdef bint _is_settled(self, Ranked best) except -1
    @cython.locals(probability=double)
    cpdef double probability(self, rule) except -1
    cpdef Ranked ranked(self, Py_ssize_t rank)
    cpdef list ranking(self)
    @cython.locals(last=Ranked, other=Ranked, own=double, inherited=double, n_own=Py_ssize_t)
    @cython.locals(n_wider=Py_ssize_t)
    cdef Ranked _following(self)


@cython.final
cdef class AffixTree:
    cdef Examples _examples
    cdef readonly AffixNode root
    cdef dict _nodes

    @cython.locals(node=AffixNode, longer=AffixNode, letter=Py_UCS4)
    cpdef AffixNode node_for(self, str affix)
