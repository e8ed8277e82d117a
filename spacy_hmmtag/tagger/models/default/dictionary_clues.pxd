cimport cython
from libc.stdint cimport int16_t, int64_t

from ....dictionary.analyser cimport Analyser, Analysis
from ....store.lookups cimport BackoffReader, StringFinder
from ....typography cimport lower_case
from .word_clues cimport hashed, joined

cdef int CASELESS, MIDDLE
cdef double TINY, OWN_SHARE, WEIGHT


@cython.final
cdef class DictionaryClues:
    cdef Analyser _dictionary
    cdef bint _dotless
    cdef StringFinder _lemmas, _lowers
    cdef const int64_t[::1] _pos_ids
    cdef const int64_t[:, ::1] _kin
    cdef const int16_t[::1] _commonest
    cdef BackoffReader _by_entry
    cdef double[::1] _of_one, _of_all

    cpdef list analyses(self, str text, int mode)
    cdef int _kin_label(self, Analysis analysis) except -1
    @cython.locals(is_marked=bint, capitals=int, kin=int)
    cpdef list chain(self, str text, int mode, Analysis analysis, bint is_only)
    @cython.locals(analysis=Analysis)
    cpdef reweigh(self, double[::1] shares, str text, int mode, list analyses)
    @cython.locals(each=Analysis, origins=int, is_lemma=bint)
    cpdef list clues(self, str text, int mode, list analyses)
