cimport cython
from libc.stdint cimport int32_t, int64_t

from ..store.lookups cimport StringFinder
from ..text.batch cimport Batch
from ..text.respeller cimport Respeller
from ..text.word_table cimport Column, Word, WordTable
from .entries cimport CandidateStore, CandidateTable, WordType
from .governed_verbs cimport GovernedVerbs
from .waiting_words cimport WaitingWords

cdef int START, UNKNOWN, FIRST, CASELESS, LOWER, CAPITAL, ENDS, STARTS, TITLE, UNCASED, PENDING
cdef Py_ssize_t SMALL_LETTERS, CANDIDATE_BYTES
cdef double TITLE_SURPRISE


@cython.final
cdef class LatticeBuilder:
    cdef object _tables, _affinity, _scorer, _quick_scorer, _variants
    cdef dict _restricted, _lexicon, _with_presets
    cdef set _replaced
    cdef StringFinder _words, _lowers
    cdef const int32_t[::1] _lower_ids
    cdef CandidateTable _scored
    cdef const int32_t[:, ::1] _scored_entries
    cdef bint _has_cues, _has_own_list, _is_informal
    cdef GovernedVerbs _governed
    cdef const double[:, ::1] _cues
    cdef const double[::1] _capital_surprise
    cdef double _small_word_cue
    cdef readonly CandidateStore store
    cdef Respeller _respeller
    cdef Column _types
    cdef list _quotes
    cdef WaitingWords _waiting_words

    cpdef build(self, Batch batch)
    cpdef list entries_of(self, WordTable table, list texts, int mode)
    @cython.locals(lower_id=int, is_new=bint)
    cdef WordType _type_of(self, Word word, WordTable table)
    cdef _set_cues(self, WordType new, Py_ssize_t row)
    cdef list _parts_of(self, str text, WordTable table)
    @cython.locals(first=WordType, previous=WordType, is_start=bint, is_unknown=bint, word=Word)
    cdef list _lay_out(self, Batch batch, int64_t[::1] positions)
    @cython.locals(each=WordType, surprise=double, uncased=double, n_quotes=Py_ssize_t)
    cdef _read_sentence(self, list types, bytearray modes, Py_ssize_t start, Py_ssize_t stop)
    @cython.locals(each=WordType)
    cdef _find_first_word(self, list types, bytearray modes, Py_ssize_t start, Py_ssize_t stop)
    @cython.locals(entries=int32_t[::1], each=WordType, mode=int)
    cdef _entries(self, list types, bytearray modes)
