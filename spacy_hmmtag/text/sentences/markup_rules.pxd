cimport cython

from ...typography cimport without_typography
from .english_gaps cimport EnglishRules
from .finder cimport Rules
from .word_kinds cimport WordKind


@cython.final
cdef class Token:
    cdef readonly object kind, mark
    cdef bint is_notable


cdef class MarkupRules(Rules):
    cdef EnglishRules _english
    cdef dict _ordinary, _shared

    cpdef kind(self, str word)
    @cython.locals(kind=WordKind)
    cpdef Token _kind(self, str word)
    @cython.locals(token=Token)
    cpdef list starts_among(self, list kinds, bytearray spaces)


@cython.final
cdef class _Markup:
    cdef readonly list kinds
    cdef readonly set blocks
    cdef list _marks
    cdef bytearray _spaces
    cdef bint _in_heading

    cdef _mark(self, Py_ssize_t i)
    cdef _after(self, Py_ssize_t i)
    cdef bint _touches_previous(self, Py_ssize_t i) except -1
