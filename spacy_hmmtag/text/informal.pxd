cimport cython


@cython.locals(run=int, last=int, code=int, scripts=int, i=Py_ssize_t)
cpdef bint may_be_informal(str word) except -1
