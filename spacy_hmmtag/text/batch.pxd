cimport cython
from libc.stdint cimport int64_t

from .word_table cimport Word, WordTable, current_table


@cython.final
cdef class Batch:
    cdef readonly WordTable table
    cdef public list words, bounds, multiwords, confidences, n_best
    cdef public bytearray spaces, marks
    cdef public dict labels, fused, norms

    cpdef add(self, Word word, bint has_space, unsigned char mark)
    cpdef add_blanks(self, Py_ssize_t n)
    cpdef list own_column(self, attr)
    cpdef add_multiword(self, start, end, text, bint is_fused)
    cpdef end_input(self)
    @cython.locals(row=Py_ssize_t, length=Py_ssize_t)
    cpdef add_sentences(self, list texts, list lengths)
    @cython.locals(had=list)
    cpdef fill(self, attr, list values, bint overwrite)
    cpdef list words_for(self, list texts)
    cpdef dict columns_at(self, dict values, const int64_t[::1] labels)
    cpdef list column(self, attr)
    cpdef list values(self, attr)
    @cython.locals(row=Py_ssize_t, stop=Py_ssize_t)
    cpdef list token_rows(self, Py_ssize_t number)
    @cython.locals(first=Py_ssize_t, stop=Py_ssize_t)
    cpdef tuple tokens(self, Py_ssize_t number)
    @cython.locals(row=Py_ssize_t)
    cpdef list token_starts(self)
    @cython.locals(start=Py_ssize_t, stop=Py_ssize_t, row=Py_ssize_t)
    cpdef list sentences_of(self, Py_ssize_t number)
    @cython.locals(word=Word)
    cpdef drop_whitespace(self)


cpdef list texts_at(list texts, const int64_t[::1] places)
@cython.locals(word=Word)
cdef list _texts(list words)
