cimport cython
from libc.stdint cimport uint64_t

from ..typography cimport has_accents, loose, without_typography

cdef Py_ssize_t WORD_BYTES, KEPT_BYTES, KEY_SLOTS


@cython.final
cdef class Word:
    cdef readonly str text, plain, lower
    cdef readonly int number
    cdef readonly bint is_space, is_upper, has_small_letter, has_accents, ends_sentence
    cdef uint64_t key, turn
    cdef str _loose

    cdef str loose(self)


@cython.final
cdef class Column:
    cdef list _values

    cpdef get(self, Py_ssize_t number)
    cpdef set(self, Py_ssize_t number, value)


@cython.final
cdef class WordTable:
    cdef dict _by_text
    cdef readonly dict _kept
    cdef list _by_key
    cdef object _strings, __weakref__
    cdef uint64_t _turn
    cdef bint _is_transient, _is_unfinished
    cdef public Py_ssize_t n_bytes
    cdef readonly Word blank

    @cython.locals(word=Word)
    cpdef Word word(self, text)
    @cython.locals(word=Word)
    cdef Word word_of_key(self, uint64_t key, strings)
    cdef write_to(self, strings, bint in_memory_zone)
    cdef uint64_t key_of(self, Word word, bint is_lasting) except? 1
    cpdef kept_for(self, owner, make)
    cpdef Column column(self, owner)


cpdef WordTable current_table()
