cimport cython

from ....store.int_list cimport IntList
from ....typography cimport without_typography
from ...addresses cimport may_have_address
from ...word_table cimport WordTable

@cython.locals(narrow=bytes)
cdef str _classes(str text)
cpdef str classes_of(str text, list addresses)
@cython.locals(run=str)
cpdef list atom_spans(str classes)
@cython.locals(mark=str, before=str, after=str)
cpdef add_missing_spaces(WordTable table, IntList words, bytearray spaces, count)
cpdef tuple kinds_of(str word)
cpdef tuple atom_traits(str text, str space)
cpdef bint is_emoji(str word) except -1
