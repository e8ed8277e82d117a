cimport cython
from libc.stdint cimport int64_t

cdef Py_ssize_t END_CHARACTERS, MAX_SKELETONS


@cython.final
cdef class Spelling:
    cdef readonly int kind
    cdef readonly bint has_hyphen
    cdef readonly tuple shapes
    cdef int64_t short_shape, shape, short_caseless_shape, caseless_shape


@cython.final
cdef class Speller:
    cdef object _attributes
    cdef dict _by_skeleton

    @cython.locals(spelling=Spelling, kind=object, is_alpha=bint)
    cpdef Spelling spell(self, str text)
    cdef _by_shape(self, str word, bytes skeleton)


cpdef int initial_of(str word) except -1
cdef bytes _skeleton(str word, bint is_alpha)
