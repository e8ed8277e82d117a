cimport cython

from ..store.int_list cimport IntList
from ..typography cimport has_accents, loose, without_typography

cdef Py_ssize_t WORD_BYTES, KEPT_BYTES, SPARE_WORDS


@cython.locals(traits=int)
cdef int traits_of(str text, str plain) except -1


@cython.final
cdef class SpeltWord:
    cdef readonly str text, plain, lower
    cdef readonly bint is_upper, has_accents
    cdef str _loose

    cdef str loose(self)


cpdef SpeltWord spell(str text)


@cython.final
cdef class Column:
    cdef list _values

    cpdef get(self, Py_ssize_t number)
    cpdef set(self, Py_ssize_t number, value)


@cython.final
cdef class WordTable:
    cdef dict _numbers
    cdef readonly list texts, plains
    cdef readonly bytearray traits
    cdef Column _words
    cdef readonly dict _kept
    cdef object __weakref__
    cdef bint _is_unfinished
    cdef public Py_ssize_t n_bytes

    cpdef int number(self, text) except -1
    cpdef IntList numbers(self, list texts)
    @cython.locals(plain=str)
    cdef int _add(self, str text) except -1
    @cython.locals(word=SpeltWord)
    cpdef SpeltWord spelt(self, Py_ssize_t number)
    cpdef kept_for(self, owner, make)
    cpdef Column column(self, owner)


@cython.final
cdef class Values:
    cdef list _texts
    cdef IntList _numbers

    cdef int number(self, Py_ssize_t place, WordTable table) except -1
    cpdef IntList numbers(self, IntList places, WordTable table)


cdef Py_ssize_t _n_bytes(str text) except -1
cpdef WordTable current_table()
