# Each method equals its namesake in `int_list.py`.

cimport cython
from libc.stdint cimport int32_t


@cython.final
cdef class IntList:
    cdef int32_t* _values
    cdef Py_ssize_t _length, _room

    cdef inline int32_t get(self, Py_ssize_t place) except? -2:
        if <size_t> place >= <size_t> self._length:
            raise IndexError
        return self._values[place]

    cdef inline int set(self, Py_ssize_t place, int32_t value) except -1:
        if <size_t> place >= <size_t> self._length:
            raise IndexError
        self._values[place] = value
        return 0

    cdef inline int32_t get_or_zero(self, Py_ssize_t place) noexcept:
        return self._values[place] if <size_t> place < <size_t> self._length else 0

    cdef inline int set_padded(self, Py_ssize_t place, int32_t value) except -1:
        if place >= self._length:
            self.pad(place + 1)
        return self.set(place, value)

    cdef inline int append(self, int32_t value) except -1:
        if self._length == self._room:
            self._reserve(self._length + 1)
        self._values[self._length] = value
        self._length += 1
        return 0

    cdef int _reserve(self, Py_ssize_t length) except -1
    cdef int pad(self, Py_ssize_t length) except -1
    cdef IntList part(self, Py_ssize_t start, Py_ssize_t stop)
    cpdef IntList take(self, IntList places)
    cpdef list pick(self, list items)
    cpdef to_array(self)
