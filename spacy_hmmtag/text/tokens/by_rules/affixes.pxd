cdef Py_ssize_t _length(search, str text) except -1
