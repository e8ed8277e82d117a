cimport cython

cdef Py_ssize_t WORD_BYTES


@cython.final
@cython.no_gc
cdef class Word:
    cdef readonly str text, plain, lower
    cdef readonly int number
    cdef readonly bint is_space
    cdef object key


@cython.final
cdef class Column:
    cdef list _values

    cpdef get(self, Py_ssize_t number)
    cpdef set(self, Py_ssize_t number, value)


@cython.final
cdef class WordTable:
    cdef dict _by_text, _by_key
    cdef object _kept, __weakref__
    cdef public Py_ssize_t n_bytes
    cdef readonly Word blank

    @cython.locals(word=Word)
    cpdef Word word(self, text)
    @cython.locals(word=Word)
    cdef Word word_of_key(self, key, strings)
    cdef key_of(self, Word word, strings, bint is_label)
    cpdef kept_for(self, owner, make)
    cpdef Column column(self, owner)
