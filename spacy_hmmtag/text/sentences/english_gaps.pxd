cimport cython

from .finder cimport Rules
from .word_kinds cimport WordKind, kind_v2

cdef int _MARK, _N_AFTERS


@cython.final
cdef class TokenKinds:
    cdef list kinds
    cdef bytearray _spaces

    cpdef side(self, Py_ssize_t i)
    cdef bint _is_apart(self, Py_ssize_t i) except -1
    cdef _joins(self, Py_ssize_t i)
    cdef bint _opens_citation(self, Py_ssize_t i) except -1
    cdef bint is_word(self, Py_ssize_t i) except -1
    @cython.locals(i=Py_ssize_t)
    cdef _next(self, word, Py_ssize_t step=*)
    cdef _role(self, word)
    cdef list _sides_between(self, Py_ssize_t left, Py_ssize_t right)
    cdef bint _is_stop(self, word) except -1
    cdef _ending(self, word)
    cdef bint _is_new_line(self, before, list sides) except -1
    cdef bint _leads(self, word) except -1
    cdef bint _is_bullet(self, word) except -1
    cdef bint _is_item(self, word) except -1
    cdef bint _is_numbered(self, word) except -1
    cdef bint _follows_list_mark(self, last) except -1
    cpdef gap(self, word)


cdef class EnglishRules(Rules):
    cdef object _enders, _classes, _ends
    cdef frozenset _singled_out, _whole
    cdef bytes _may_end

    @cython.locals(may_be_abbreviation=bint)
    cdef str stand_in(self, str word)
    cpdef kind(self, str word)
    @cython.locals(last=WordKind, own=WordKind)
    cpdef list starts_among(self, list kinds, bytearray spaces)
