cimport cython

from .english_gaps cimport Text
from .finder cimport Rules

cdef int _MARK, _N_AFTERS


cdef class EnglishRules(Rules):
    cdef object _enders, _classes, _ends
    cdef frozenset _singled_out
    cdef dict _distinct
    cdef bytes _may_end

    cpdef bint is_ordinary(self, str word) except -1
    cpdef kind(self, str word)
    @cython.locals(text=Text, after=int)
    cpdef list starts_among(self, list kinds, bytearray spaces)
