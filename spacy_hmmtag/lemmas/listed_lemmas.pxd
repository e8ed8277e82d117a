cimport cython

from ..dictionary.analyser cimport Analyser, Analysis
from ..store.lookups cimport BackoffReader, StringFinder
from ..typography cimport lower_case
from .rules cimport case_of

cdef int IMPLIED
cdef double DICTIONARY_ODDS, LEMMA_ODDS, SUITING_SHARE, WEIGHT, DOUBT


@cython.final
cdef class ListedLemmas:
    cdef bint is_learnt, _dotless
    cdef Analyser _dictionary
    cdef StringFinder _irregular, _ranks
    cdef set _tagged, _others
    cdef BackoffReader _is_right, _lemma_pos
    cdef Py_ssize_t _pos_id
    cdef str _pos
    cdef double[::1] _outcomes, _shares

    cdef list own_lemmas(self, str word, bint any_case)
    @cython.locals(entry=Analysis, p=double, suitability=double)
    cdef dict with_learnt_trust(self, str word)
    cdef dict with_fixed_trust(self, str form)
    @cython.locals(entry=Analysis)
    cdef double odds_as_lemma(self, str lemma) except -1
    cdef double _suitability(self, Analysis entry) except -1
    cdef bint is_blocked(self, str word, str lemma) except -1
    cdef list _inflections(self, str form)
    cdef list _fitting(self, list entries)


@cython.locals(entry=Analysis, i=Py_ssize_t, origin=int)
cpdef list described_lemmas(Analyser dictionary, str word, str pos, bint dotless)
cpdef list chain_of_lemma(Analysis entry)
