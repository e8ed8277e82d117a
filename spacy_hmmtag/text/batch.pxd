cimport cython

from ..store.int_list cimport IntList
from .word_table cimport WordTable, current_table

cdef int BLANK, IS_SPACE


@cython.final
cdef class Batch:
    cdef readonly WordTable table
    cdef public IntList words
    cdef public list bounds, multiwords, confidences, n_best
    cdef public bytearray spaces, marks
    cdef public dict labels, fused, norms

    cpdef int add(self, int word, bint has_space, unsigned char mark) except -1
    @cython.locals(values=IntList)
    cpdef add_blanks(self, Py_ssize_t n)
    cpdef IntList own_column(self, attr)
    cpdef add_multiword(self, start, end, text, bint is_fused)
    cpdef end_input(self)
    @cython.locals(row=Py_ssize_t, length=Py_ssize_t)
    cpdef set_sentences(self, list texts, list lengths)
    @cython.locals(had=IntList)
    cpdef fill(self, attr, IntList values, bint overwrite)
    @cython.locals(values=IntList)
    cpdef IntList column(self, attr)
    cpdef list values(self, attr)
    @cython.locals(row=Py_ssize_t, stop=Py_ssize_t)
    cpdef list token_rows(self, Py_ssize_t number)
    @cython.locals(first=Py_ssize_t, stop=Py_ssize_t, row=Py_ssize_t)
    cpdef tuple tokens(self, Py_ssize_t number)
    @cython.locals(row=Py_ssize_t)
    cpdef list token_starts(self)
    cpdef list sentences_of(self, Py_ssize_t number)
    cdef Py_ssize_t sentence_end(self, Py_ssize_t row) except -1
    @cython.locals(row=Py_ssize_t)
    cpdef drop_whitespace(self)
