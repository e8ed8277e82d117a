cimport cython

from ....typography cimport without_typography

cpdef str classes_of(str text, list addresses)
@cython.locals(start=Py_ssize_t, run=str)
cpdef list atom_spans(str classes)
cpdef bint may_have_address(str text) except -1
cpdef list address_spans(str text)
@cython.locals(classes=str)
cpdef tuple kinds_of(str word)
cpdef tuple atom_traits(str text, str space)
