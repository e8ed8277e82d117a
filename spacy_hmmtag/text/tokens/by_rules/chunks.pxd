cimport cython

from ....store.int_list cimport IntList
from ....typography cimport without_typography
from ...batch cimport Batch
from ...word_table cimport WordTable

cdef unsigned char UNKNOWN


@cython.final
cdef class Pieces:
    cdef IntList words
    cdef list tokens
    cdef Py_ssize_t reach

    @cython.locals(has_space=bint)
    cdef add_to(self, Batch batch)


cdef Pieces _WHOLE


@cython.final
cdef class ChunkSplitter:
    cdef object _splitter, __weakref__
    cdef bint _is_english
    cdef set _openers
    cdef dict _specials, _templates

    @cython.locals(chunk=str, has_space=bint, offset=Py_ssize_t, end=Py_ssize_t, pieces=Pieces, i=Py_ssize_t, stop=Py_ssize_t)
    cpdef add_text(self, str text, Batch batch)
    cdef Pieces _split(self, str chunk, WordTable table)
    cdef Pieces _split_run(self, str run, WordTable table)
    @cython.locals(left=str, word=str, right=str)
    cdef list _by_template(self, str chunk)
    @cython.locals(text=str)
    cdef bint _may_be_special(self, str left, str word, str right) except -1


cdef list _chunks_of(str text)
cdef Py_ssize_t _end_of(str chunk, str text, Py_ssize_t start) except -1
