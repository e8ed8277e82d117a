cimport cython
from libc.stdint cimport int64_t

from ..dictionary.analyser cimport Analyser
from ..store.lookups cimport StringFinder
from ..text.batch cimport Batch
from ..text.respeller cimport Respeller
from ..text.word_table cimport Column, Word, WordTable
from .choices cimport LabelValues, context_of
from .lemma_finder cimport LemmaFinder

cdef int START, UNDECIDED, WHITESPACE
cdef Py_ssize_t CHOICE_SLOTS, FORM, BEFORE, AFTER, LEMMA, FEATURES
cdef int64_t _BOUNDARY


@cython.final
cdef class _Label:
    cdef Word tag, pos
    cdef LemmaFinder lemma
    cdef LabelValues rival_lemmas, features
    cdef bint tells
    cdef int context, rank

    cdef Py_ssize_t n_bytes(self) except -1


@cython.final
cdef class _Form:
    cdef _Label label
    cdef Word lemma, features
    cdef int64_t number, context
    cdef int lower_id, rank
    cdef bint has_rivals
    cdef _Form other


@cython.final
cdef class _Known:
    cdef Column forms
    cdef int64_t n_forms
    cdef dict labels
    cdef int64_t[:, ::1] choices


@cython.final
cdef class FormFinder:
    cdef readonly object tables, convert
    cdef readonly Analyser dictionary
    cdef bint _has_own_list
    cdef readonly list features
    cdef object __weakref__
    cdef dict _exceptions
    cdef list _rivals
    cdef frozenset _rival_set
    cdef Respeller _respeller
    cdef StringFinder _lowers
    cdef const int64_t[::1] _word_contexts

    @cython.locals(known=_Known, form=_Form)
    cpdef dict find(self, Batch batch)
    @cython.locals(lemma=int, features=int)
    cdef Py_ssize_t _choose(
        self, int64_t before, _Form form, int64_t after, _Known known, WordTable table
    ) except -1
    @cython.locals(word=Word, form=_Form, last=_Form)
    cdef list _forms(self, Batch batch, _Known known)
    cdef Word _as_listed(self, Word word, Batch batch, Py_ssize_t row)
    cdef _Label _label(self, Word tag, Word pos, _Known known, WordTable table)
    @cython.locals(lemma=str)
    cdef _Form _new_form(self, Word word, _Label label, _Known known, WordTable table)
    cdef str _exception(self, Word word, _Label label)


cdef Word _respelt(Word typed, Word read, _Label label, WordTable table)
@cython.locals(own=_Form, other=_Form)
cdef int64_t _neighbour(list forms, bytearray marks, Py_ssize_t row, Py_ssize_t step) except -1
