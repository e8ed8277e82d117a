"""The twin of `int_list.py`. Its shortest methods are in the `.pxd`, so that callers inline them."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from libc.string cimport memcpy, memset

import numpy as np


@cython.final
cdef class IntList:
    def __init__(self, values=None):
        if values is not None:
            for value in values:
                self.append(value)

    def __dealloc__(self):
        PyMem_Free(self._values)

    def __len__(self):
        return self._length

    def __eq__(self, other):
        return list(self) == (list(other) if isinstance(other, IntList) else other)

    def __getitem__(self, Py_ssize_t place):
        return self.get(place)

    def __setitem__(self, Py_ssize_t place, int32_t value):
        self.set(place, value)

    cdef int _reserve(self, Py_ssize_t length) except -1:
        cdef Py_ssize_t room = length + length // 2 + 64
        cdef void* values = PyMem_Realloc(self._values, room * sizeof(int32_t))
        if values == NULL:
            raise MemoryError()
        self._values, self._room = <int32_t*> values, room
        return 0

    cdef int pad(self, Py_ssize_t length) except -1:
        if length > self._room:
            self._reserve(length)
        if length > self._length:
            memset(self._values + self._length, 0, (length - self._length) * sizeof(int32_t))
            self._length = length
        return 0

    cdef IntList part(self, Py_ssize_t start, Py_ssize_t stop):
        if not 0 <= start <= stop <= self._length:
            raise IndexError
        cdef IntList result = IntList()
        if stop > start:
            result.pad(stop - start)
            memcpy(result._values, self._values + start, (stop - start) * sizeof(int32_t))
        return result

    cpdef IntList take(self, IntList places):
        cdef IntList result = IntList()
        for place in range(len(places)):
            result.append(self.get(places.get(place)))
        return result

    cpdef list pick(self, list items):
        return [items[self.get(place)] for place in range(self._length)]

    cpdef to_array(self):
        return np.frombuffer(bytearray((<char*> self._values)[: self._length * sizeof(int32_t)]), np.int32)
