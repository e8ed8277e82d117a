cimport cython

from ...store cimport byte_spans
from ...store.int_list cimport IntList
from ...store.lookups cimport StringFinder
from ..readings cimport Readings
from ..respeller cimport Respeller
from ..word_table cimport Column, WordTable

@cython.locals(trait=str, data=bytes, traits=tuple)
cpdef bytes hashes_of(str unit, describe, Py_ssize_t n_traits)


@cython.final
cdef class GapReader:
    cdef object _score, _describe, _hashes, _margin, __weakref__
    cdef Py_ssize_t _n_traits
    cdef StringFinder _units, _vocabulary
    cdef Respeller _respeller

    @cython.locals(readings=Readings, known=Column, has_space=bint)
    cpdef list scores(self, WordTable table, IntList words, bytearray spaces)
    cdef _hashes_of(self, str unit)
