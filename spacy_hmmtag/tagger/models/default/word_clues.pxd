cimport cython
from libc.stdint cimport int64_t

from ....store.lookups cimport StringFinder
from ....typography cimport shared_letters
from ..spelling cimport Speller

cdef int CASELESS, _CAPITALISED, _CAPITALS
cdef int ANY, KIND, LENGTH, SHAPE, OTHER_CASE, SUFFIX, PREFIX, RUN, ENDINGS, RELATIVE, NO_RELATIVE
cdef int ENTRY
cdef int64_t _MULTIPLIER, _MASK
cdef Py_ssize_t SUFFIX_LETTERS, PREFIX_LETTERS, LONGEST_RUN, LONG, MOST_LETTERS
cdef Py_ssize_t N_RELATIVES, LEAST_STEM, LONGEST_ENDING


@cython.final
cdef class WordClues:
    cdef StringFinder _words
    cdef Speller _speller
    cdef const int64_t[::1] _labels, _groups
    cdef list _names

    @cython.locals(lower=str, word=str, kind=int64_t, label=int64_t, ending=int64_t, is_caseless=bint)
    @cython.locals(length=Py_ssize_t, start=Py_ssize_t, stem=Py_ssize_t, number=Py_ssize_t)
    cpdef list of(self, str text, int mode, int other_case, list of_entries)
    cdef int64_t _key(
        self, int type, int64_t value, str text=*, Py_ssize_t start=*, Py_ssize_t stop=*
    ) except -1
    @cython.locals(number=Py_ssize_t, stem=Py_ssize_t, word=str)
    cpdef list relatives_of(self, str lower)


cpdef int64_t joined(int64_t first, int64_t second) except -1
cpdef int64_t hashed(int64_t seed, str text, Py_ssize_t start, Py_ssize_t stop) except -1
