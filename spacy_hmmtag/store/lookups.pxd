cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t

from . cimport byte_spans

cdef double SMOOTHING


@cython.final
cdef class StringFinder:
    cdef const uint8_t[::1] _text
    cdef const uint32_t[::1] _bounds, _slots
    cdef readonly int unknown
    cdef uint32_t _mask

    cpdef int id(self, str string) except -1
    @cython.locals(place=Py_ssize_t, slot=uint32_t, number=int, at=Py_ssize_t, is_as_long=bint)
    cpdef int id_of_span(self, bytes data, Py_ssize_t start, Py_ssize_t stop) except -1
    cpdef bint has(self, str string) except -1
    @cython.locals(low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cpdef Py_ssize_t place_of(self, str string) except -1
    @cython.locals(byte=uint8_t)
    cdef bint _precedes(self, Py_ssize_t number, bytes data) except -1
    cpdef str string(self, Py_ssize_t number)


@cython.final
cdef class SparseRows:
    cdef const int64_t[::1] first, columns
    cdef const double[::1] values

    cdef Py_ssize_t find(self, Py_ssize_t row, int64_t column) except -1
    cdef bint has_any(self, Py_ssize_t row, bytes is_wanted) except -1


@cython.final
cdef class BackoffReader:
    cdef StringFinder _keys
    cdef SparseRows _counts

    @cython.locals(cell=Py_ssize_t)
    cpdef refine(self, double[::1] shares, list chain)
