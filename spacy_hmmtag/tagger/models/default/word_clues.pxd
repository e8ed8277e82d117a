cimport cython
from libc.stdint cimport int64_t

from ....store.lookups cimport StringFinder
from ..spelling cimport Speller

cdef int CASELESS, _CAPITALS
cdef Py_ssize_t SUFFIX_LETTERS, PREFIX_LETTERS, LONGEST_RUN, LONG, MOST_LETTERS
cdef Py_ssize_t N_RELATIVES, LEAST_STEM, LONGEST_ENDING


@cython.final
cdef class WordClues:
    cdef StringFinder _words
    cdef Speller _speller
    cdef const int64_t[::1] _labels, _groups

    @cython.locals(lower=str, word=str, own=str, other=str, kind=str, is_caseless=bint)
    @cython.locals(length=Py_ssize_t, start=Py_ssize_t, stem=Py_ssize_t, number=Py_ssize_t)
    cpdef list of(self, str text, int mode, int other_case)
    @cython.locals(number=Py_ssize_t, stem=Py_ssize_t, word=str)
    cpdef list relatives_of(self, str lower)
