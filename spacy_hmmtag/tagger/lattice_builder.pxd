cimport cython
from libc.stdint cimport int32_t

from ..store.int_list cimport IntList
from ..store.lookups cimport StringFinder
from ..text.batch cimport Batch
from ..text.readings cimport Readings
from ..text.word_table cimport WordTable
from ..typography cimport fold
from .cue_reader cimport CueReader
from .entries cimport CandidateStore, CandidateTable
from .governed_verbs cimport GovernedVerbs
from .waiting_words cimport WaitingWords

cdef int BLANK, INSIDE, START, UNKNOWN, FIRST, CASELESS, N_MODES, PENDING, UNMET, WHOLE, IN_PARTS
cdef Py_ssize_t CANDIDATE_BYTES


@cython.final
cdef class BatchLattice:
    cdef readonly IntList words, positions, entries, widened
    cdef readonly object modes, candidates, automaton, affinity, origins


@cython.final
cdef class LatticeBuilder:
    cdef object _tables, _automaton, _affinity, _scorer, _quick_scorer, _variants
    cdef dict _restricted, _lexicon, _parts, _with_presets
    cdef set _replaced
    cdef StringFinder _vocabulary, _lowers
    cdef const int32_t[::1] _known_lower_ids
    cdef CandidateTable _scored
    cdef const int32_t[:, ::1] _scored_entries
    cdef readonly CandidateStore store
    cdef bint _has_own_list, _is_informal
    cdef Readings _readings
    cdef IntList _standings, _lower_ids, _entries
    cdef CueReader _cues
    cdef GovernedVerbs _governed
    cdef list _quotes
    cdef WaitingWords _waiting_words

    @cython.locals(placed=BatchLattice, straight=int, quotes=IntList, position=Py_ssize_t, start=Py_ssize_t)
    cpdef build(self, Batch batch)
    cpdef IntList entries_of(self, WordTable table, list texts, int mode)
    cdef int _met(self, text, WordTable table) except -1
    @cython.locals(plain=str, is_known=bint, lower_id=int, standing=int)
    cdef int _meet(self, int word, WordTable table) except -1
    cdef list _parts_of(self, str plain)
    @cython.locals(mark=int, first=int, previous=int, is_start=bint, parts=list)
    cdef IntList _lay_out(self, Batch batch, IntList positions)
    @cython.locals(position=Py_ssize_t, plain=str)
    cdef _set_modes(self, IntList words, bytearray modes, Py_ssize_t start, Py_ssize_t stop, WordTable table)
    cdef _direct_quotes(self, IntList words, IntList places)
    @cython.locals(position=Py_ssize_t, i=Py_ssize_t, key=int, mode=int, new=list)
    cdef IntList _entries_for(self, IntList words, bytearray modes, WordTable table)
    @cython.locals(plain=str)
    cdef _scorer_for(self, int word, int mode, WordTable table)
    cdef _apply_presets(self, Batch batch, IntList positions, IntList words, bytearray modes, IntList entries)
