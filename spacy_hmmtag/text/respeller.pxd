cimport cython
from libc.stdint cimport int32_t, int64_t
from ..dictionary.analyser cimport Analyser
from ..store.lookups cimport StringFinder
from ..typography cimport loose, lower_case, without_accents
from .word_table cimport SpeltWord, spell

@cython.final
cdef class Respeller:
    cdef Analyser _dictionary
    cdef StringFinder _keys, _forms
    cdef const int32_t[::1] _first, _members
    cdef const int64_t[::1] _counts
    cdef bint _dotless, _is_accented, _is_informal
    cdef str _distinctive, _usual_marks
    cdef dict _substitutes
    cdef frozenset _substituted

    cdef bint may_be_irregular(self, str plain) except -1
    cdef bint _has_substitute(self, str plain) except -1
    cdef bint _may_be_informal(self, str plain) except -1
    cpdef SpeltWord read(self, SpeltWord word, int typing, bint in_part=*)
    cdef SpeltWord _in_usual_letters(self, SpeltWord word)
    cdef str _standard_form(self, SpeltWord word, list forms)
    cdef bint _is_own(self, SpeltWord word) except -1
    cdef bint _is_listed(self, SpeltWord word) except -1
    cdef bint _are_listed_apart(self, str one, str other) except -1
    cpdef int64_t count(self, str word) except -1
    @cython.locals(fit=int, best=int)
    cdef str _likeliest_form(self, SpeltWord word, int typing)
    cdef SpeltWord _with_known_start(self, SpeltWord word)


@cython.locals(run=int, last=int, code=int, scripts=int, i=Py_ssize_t)
cpdef bint may_be_informal(str word) except -1
