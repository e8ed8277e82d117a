cimport cython

from ..store.int_list cimport IntList
from ..store.lookups cimport StringFinder
from .batch cimport Batch
from .respeller cimport Respeller
from .word_table cimport WordTable

cdef int USUAL, NO_ACCENTS, CAPITALS, LOWERED
cdef int ENDS_SENTENCE, HAS_ACCENTS, HAS_SMALL_LETTER, IS_UPPER
cdef Py_ssize_t CAPITALS_ODDS, FEW_CAPITALS


@cython.final
cdef class Readings:
    cdef StringFinder _vocabulary
    cdef Respeller _respeller
    cdef bint _lowers
    cdef IntList _ids
    cdef list _read

    @cython.locals(number=int)
    cdef int id_of(self, int word, WordTable table) except -1
    @cython.locals(start=Py_ssize_t)
    cdef IntList in_batch(self, Batch batch)
    @cython.locals(start=Py_ssize_t, is_end=bint)
    cdef IntList in_text(self, WordTable table, IntList given)
    @cython.locals(known=IntList)
    cdef int _respell(self, IntList words, Py_ssize_t start, Py_ssize_t stop, WordTable table) except -1
    @cython.locals(n_capitals=Py_ssize_t, n_small=Py_ssize_t, traits=int)
    cdef int _typing(self, IntList words, Py_ssize_t start, Py_ssize_t stop, WordTable table) except -1
    cdef int _read_as(self, int word, int typing, WordTable table) except -1


cdef _capitalise_starts(IntList words, Py_ssize_t start, Py_ssize_t stop, WordTable table)
