cimport cython

from .english_gaps cimport Text
from .finder cimport Rules
from .word_kinds cimport WordKind, kind_v2

cdef int _MARK, _N_AFTERS


cdef class EnglishRules(Rules):
    cdef object _enders, _classes, _ends
    cdef frozenset _singled_out
    cdef bytes _may_end

    cpdef bint is_ordinary(self, str word) except -1
    cpdef kind(self, str word)
    @cython.locals(text=Text, last=WordKind, own=WordKind)
    cpdef list starts_among(self, list kinds, bytearray spaces)
