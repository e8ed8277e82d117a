cimport cython

from ..store.int_list cimport IntList
from ..text.readings cimport Readings
from ..text.word_table cimport WordTable
from .models.spelling cimport initial_of

cdef int CAPITAL, LOWER, ENDS, STARTS, TITLE, UNCASED, SMALL_LETTERS
cdef double TITLE_SURPRISE, VETO


@cython.final
cdef class CueReader:
    cdef const double[:, ::1] _cues
    cdef const double[::1] _capital_surprise
    cdef double _small_word_cue
    cdef int _unknown
    cdef Readings _readings
    cdef IntList _lower_ids

    cdef bint is_boundary(self, int before, int after, WordTable table) except -1
    cdef bint is_caseless(self, IntList words, Py_ssize_t start, Py_ssize_t stop, WordTable table) except -1
    cdef int _row(self, int word, WordTable table) except -1
    cdef double _title_cue(self, int word, int row, WordTable table) except? -1
