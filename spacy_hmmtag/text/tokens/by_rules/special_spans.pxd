cimport cython

@cython.locals(chunk=str, space=bint, pieces=list)
cpdef list chunk_tokens(affixes, str text)


@cython.final
cdef class SpecialSpans:
    cdef readonly dict specials
    cdef readonly set openers
    cdef bint _only_with_affixes
    cdef object _bare
    cdef dict _by_letters, _patterns
    cdef list _letters
    cdef Py_ssize_t _longest

    @cython.locals(place=Py_ssize_t)
    cdef bint _starts_special_case(self, str letters) except -1
    @cython.locals(letters=str, start=Py_ssize_t, stop=Py_ssize_t)
    cpdef list find(self, list words)
