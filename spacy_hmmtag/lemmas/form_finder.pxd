cimport cython
from libc.stdint cimport int32_t, int64_t

from ..dictionary.analyser cimport Analyser
from ..store.int_list cimport IntList
from ..store.lookups cimport StringFinder
from ..text.batch cimport Batch
from ..text.respeller cimport Respeller
from ..text.word_table cimport SpeltWord, WordTable
from .choices cimport context_of
from .forms cimport Forms, Label

cdef int START, UNDECIDED, WHITESPACE, ITSELF, ENDS_SENTENCE, IS_SPACE, IS_UPPER
cdef Py_ssize_t CHOICE_SLOTS, FORM, BEFORE, AFTER, LEMMA, FEATURES
cdef Py_ssize_t RECORD_LABEL, RECORD_LEMMA, RECORD_FEATURES, RECORD_LOWER_ID
cdef int64_t _BOUNDARY


@cython.final
cdef class FormFinder:
    cdef readonly object tables, convert
    cdef readonly Analyser dictionary
    cdef bint _has_own_list, _has_records
    cdef readonly list features
    cdef object __weakref__
    cdef dict _exceptions
    cdef list _rivals
    cdef frozenset _rival_set
    cdef Respeller _respeller
    cdef StringFinder _lowers, _lemmas
    cdef const int64_t[::1] _word_contexts
    cdef const int32_t[::1] _first_records
    cdef const int32_t[:, ::1] _records

    @cython.locals(known=Forms, lemma=int, own_features=int)
    cpdef dict find(self, Batch batch)
    @cython.locals(own=Label, other=Label)
    cdef int64_t _neighbour(
        self, IntList forms, bytearray marks, Py_ssize_t row, Py_ssize_t step, Forms known
    ) except -1
    @cython.locals(label=Label, lemma=int, features=int)
    cdef Py_ssize_t _choose(
        self, int64_t before, int64_t form, int64_t after, Forms known, WordTable table
    ) except -1
    @cython.locals(word=int)
    cdef IntList _forms(self, Batch batch, Forms known)
    cdef int _as_listed(self, int word, Batch batch, Py_ssize_t row) except -1
    cdef Label _label(self, int tag, int pos, Forms known, WordTable table)
    cdef int _new_form(self, int word, int tag, int pos, Forms known, WordTable table) except -1
    @cython.locals(row=Py_ssize_t, lemma=int)
    cdef int _from_record(self, int word, Label label, Forms known, WordTable table) except -1
    @cython.locals(lemma=str, is_space=bint, has_rivals=bint, lower_id=int, features=int)
    cdef int _from_counts(self, int number, Label label, Forms known, WordTable table) except -1
    cdef str _exception(self, SpeltWord word, Label label)
    @cython.locals(known=Forms, table=WordTable, lemma=int)
    cpdef records(self)


@cython.locals(plain=str)
cdef int _respelt(int typed, int read, Label label, WordTable table) except -1
