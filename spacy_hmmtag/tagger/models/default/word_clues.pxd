cimport cython
from libc.stdint cimport int64_t

from ....store.lookups cimport StringFinder
from ....typography cimport shared_letters
from ..spelling cimport Speller, Spelling

cdef int CASELESS, _CAPITALISED, _CAPITALS
cdef int ANY, KIND, LENGTH, SHAPE, OTHER_CASE, SUFFIX, PREFIX, RUN, ENDINGS, RELATIVE, NO_RELATIVE
cdef int ENTRY
cdef int64_t _MULTIPLIER, _MASK
cdef Py_ssize_t SUFFIX_LETTERS, PREFIX_LETTERS, LONGEST_RUN, LONG, MOST_LETTERS, MOST_CLUES
cdef Py_ssize_t N_RELATIVES, LEAST_STEM, LONGEST_ENDING


@cython.final
cdef class WordClues:
    cdef StringFinder _words
    cdef Speller _speller
    cdef const int64_t[::1] _labels, _groups
    cdef list _names
    cdef int64_t[::1] keys
    cdef Py_ssize_t _n_keys

    cpdef list of(self, str text, int mode, int other_case, list of_entries)
    cdef Py_ssize_t read(self, str text, int mode, int other_case, list of_entries) except -1
    @cython.locals(is_caseless=bint, kind=int, place=int)
    cdef _read_spelling(self, Spelling spelling, Py_ssize_t length, int mode, int other_case)
    cdef _read_letters(self, str lower)
    @cython.locals(word=str, label=int64_t, stem=Py_ssize_t, number=Py_ssize_t)
    cdef _read_relatives(self, str lower)
    cdef _add(self, int type, int64_t value, str text=*, Py_ssize_t start=*, Py_ssize_t stop=*)
    cpdef list relatives_of(self, str lower)


cpdef int64_t joined(int64_t first, int64_t second) except -1
cpdef int64_t hashed(int64_t seed, str text, Py_ssize_t start, Py_ssize_t stop) except -1
