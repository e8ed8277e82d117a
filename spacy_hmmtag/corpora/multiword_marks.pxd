cimport cython

@cython.locals(marks=list, starts=list, i=Py_ssize_t)
cpdef tuple marks_in(doc)
