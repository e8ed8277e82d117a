cimport cython

from ....typography cimport without_typography
from ...word_table cimport Word

cpdef str classes_of(str text, list addresses)
@cython.locals(run=str)
cpdef list atom_spans(str classes)
@cython.locals(mark=Word, before=Word, after=Word)
cpdef add_missing_spaces(list words, bytearray spaces, count)
cpdef bint may_have_address(str text) except -1
cpdef list address_spans(str text)
cpdef tuple kinds_of(str word)
cpdef tuple atom_traits(str text, str space)
cpdef bint is_emoji(str word) except -1
