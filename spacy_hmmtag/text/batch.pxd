cimport cython
from libc.stdint cimport int64_t

from .word_table cimport Word, WordTable


@cython.final
cdef class Batch:
    cdef readonly WordTable table
    cdef public list words, bounds, multiwords, confidences, n_best
    cdef public bytearray spaces, marks
    cdef public dict labels, fused, norms

    cpdef add(self, Word word, bint has_space, unsigned char mark)
    cpdef add_multiword(self, start, end, text, bint is_fused)
    cpdef end_input(self)
    cpdef add_sentence(self, texts, spaces=*)
    @cython.locals(had=list)
    cpdef fill(self, attr, list values, bint overwrite)
    cpdef list words_for(self, list texts, const int64_t[:] places)
    cpdef list column(self, attr)
    cpdef list values(self, attr)
    @cython.locals(row=Py_ssize_t, stop=Py_ssize_t)
    cpdef list token_rows(self, Py_ssize_t number)
    @cython.locals(first=Py_ssize_t, stop=Py_ssize_t)
    cpdef tuple tokens(self, list rows)
    cpdef list token_starts(self)
    @cython.locals(word=Word)
    cpdef drop_whitespace(self)


@cython.locals(word=Word)
cdef list _texts(list words)
