cimport cython
from libc.stdint cimport int64_t

from ..store.lookups cimport StringFinder
from ..text.batch cimport Batch
from ..text.word_table cimport Column, Word, WordTable
from .choices cimport Context, LabelValues
from .lemma_finder cimport LemmaFinder

cdef int START, UNDECIDED, WHITESPACE
cdef Py_ssize_t FORM_BYTES
cdef Context _BOUNDARY


@cython.final
cdef class _Label:
    cdef Word tag, pos
    cdef LemmaFinder lemma
    cdef LabelValues rival_lemmas, features
    cdef Context context
    cdef bint tells
    cdef int rank


@cython.final
@cython.no_gc
cdef class _Form:
    cdef _Label label
    cdef Word lemma, features
    cdef Context context
    cdef int lower_id, rank
    cdef bint has_rivals


@cython.final
cdef class FormFinder:
    cdef readonly object tables, convert
    cdef readonly list features
    cdef object __weakref__
    cdef dict _exceptions
    cdef list _rivals
    cdef StringFinder _lowers
    cdef const int64_t[::1] _word_contexts

    @cython.locals(table=WordTable, form=_Form, label=_Label)
    cpdef dict find(self, Batch batch)
    @cython.locals(table=WordTable, known=Column, labels=dict, word=Word, own=list, form=_Form)
    cdef list _forms(self, Batch batch)
    @cython.locals(form=_Form, lemma=str)
    cdef _Form _new_form(self, Word word, _Label label, WordTable table)
    cdef str _exception(self, Word word, _Label label)


@cython.locals(own=_Form, other=_Form)
cdef Context _neighbour(list forms, bytearray marks, Py_ssize_t row, Py_ssize_t step)
