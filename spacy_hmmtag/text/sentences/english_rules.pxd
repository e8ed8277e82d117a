cimport cython

from .english_gaps cimport Text
from .finder cimport Rules
from .word_kinds cimport WordKind, kind_v2

cdef int _MARK, _N_AFTERS


cdef class EnglishRules(Rules):
    cdef object _enders, _classes, _ends
    cdef frozenset _singled_out, _whole
    cdef bytes _may_end

    @cython.locals(may_be_abbreviation=bint)
    cdef str stand_in(self, str word)
    cpdef kind(self, str word)
    @cython.locals(last=WordKind, own=WordKind)
    cpdef list starts_among(self, list kinds, bytearray spaces)
