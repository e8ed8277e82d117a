cimport cython

from ..store.lookups cimport SparseRows, StringFinder

cdef double SMOOTHING


@cython.final
cdef class BackoffReader:
    cdef StringFinder _keys
    cdef SparseRows _counts

    @cython.locals(counts=SparseRows, total=double, cell=Py_ssize_t, outcome=Py_ssize_t)
    cpdef refine(self, double[::1] shares, list chain)
