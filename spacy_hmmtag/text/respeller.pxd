cimport cython
from libc.stdint cimport int32_t, int64_t

from ..dictionary.analyser cimport Analyser
from ..store.lookups cimport StringFinder
from ..typography cimport loose, lower_case, without_accents
from .batch cimport Batch
from .informal cimport may_be_informal
from .word_table cimport Column, Word, WordTable

cdef int START, USUAL, NO_ACCENTS, CAPITALS, LOWERED
cdef Py_ssize_t N_TYPINGS, CAPITALS_ODDS, FEW_CAPITALS


@cython.final
cdef class Respeller:
    cdef Analyser _dictionary
    cdef StringFinder _keys, _forms
    cdef const int32_t[::1] _first, _members
    cdef const int64_t[::1] _counts
    cdef bint _dotless, _is_accented, _is_informal, _lowers
    cdef str _distinctive, _usual_marks
    cdef dict _substitutes
    cdef frozenset _substituted
    cdef object __weakref__

    @cython.locals(known=list)
    cpdef list in_batch(self, Batch batch)
    @cython.locals(known=list, word=Word)
    cpdef list in_text(self, WordTable table, list given)
    @cython.locals(known=Column, word=Word, n_capitals=Py_ssize_t, n_small=Py_ssize_t)
    cdef int _respell(
        self, list words, Py_ssize_t start, Py_ssize_t stop, list by_typing, WordTable table
    ) except -1
    cpdef Word read(self, Word word, int typing, WordTable table, bint in_part=*)
    cdef Word _in_usual_letters(self, Word word, WordTable table)
    cdef str _standard_form(self, Word word, list forms)
    cdef bint _is_own(self, Word word) except -1
    cdef bint _is_listed(self, Word word) except -1
    cdef bint _are_listed_apart(self, str one, str other) except -1
    cpdef int64_t count(self, str word) except -1
    @cython.locals(fit=int, best=int)
    cdef str _likeliest_form(self, Word word, int typing)
    cdef Word _with_known_start(self, Word word, WordTable table)


@cython.locals(word=Word)
cdef _capitalise_starts(list words, Py_ssize_t start, Py_ssize_t stop, WordTable table)
