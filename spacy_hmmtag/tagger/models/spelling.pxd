cimport cython

cdef Py_ssize_t END_CHARACTERS, MAX_SKELETONS


@cython.final
cdef class Speller:
    cdef object _attributes
    cdef dict _by_skeleton

    @cython.locals(word=str, skeleton=bytes)
    cpdef spell(self, str text)
    cdef _by_shape(self, str word, bytes skeleton)
