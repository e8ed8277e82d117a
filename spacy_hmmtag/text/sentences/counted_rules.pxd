cimport cython
from libc.stdint cimport int64_t

from ...store.int_list cimport IntList
from ...store.lookups cimport StringFinder
from ...typography cimport without_typography
from ..gaps.gap_reader cimport GapReader
from ..tokens.by_counts.atoms cimport add_missing_spaces, kinds_of
from ..word_table cimport WordTable
from .finder cimport Rules

cdef int IS_SPACE
cdef double THRESHOLD, _LEAST_SCORE
cdef Py_ssize_t ENDING_LETTERS

cpdef list endings_of(str word)


@cython.final
cdef class TokenTraits:
    cdef StringFinder _words, _lower_case
    cdef const int64_t[::1] _classes
    cdef list _names

    cpdef tuple describe(self, str text, str space)
    cdef str _pos_of(self, str word)


cdef class CountedRules(Rules):
    cdef GapReader _gaps
    cdef object _priors
    cdef frozenset _plain_ends
    cdef bint _has_spacing, _lacks_stops
    cdef int _version

    @cython.locals(i=Py_ssize_t)
    cpdef list starts(self, WordTable table, IntList tokens, bytearray spaces)
    cdef list _starts_among_words(self, WordTable table, IntList words, bytearray spaces)
