cimport cython

from ...typography cimport without_typography
from ..addresses cimport looks_like_address


@cython.final
cdef class WordKind:
    cdef readonly int side, before, after, role


cpdef WordKind kind_v2(str word, frozenset enders, classes)
cdef WordKind _word(str word, role, classes)
