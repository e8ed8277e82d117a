cimport cython

cpdef label_fused(token, list fields, list values)
@cython.locals(i=Py_ssize_t)
cpdef tuple marks_in(doc, list starts)
