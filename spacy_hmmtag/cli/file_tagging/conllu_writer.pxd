cimport cython

from ...text.batch cimport Batch
from ...text.word_table cimport WordTable


@cython.locals(row=Py_ssize_t, start=Py_ssize_t, stop=Py_ssize_t, end=Py_ssize_t, misc=str)
cpdef str as_conllu(Batch batch, spans, dict comments)
cdef list _cells_of(WordTable table)
cdef str _misc(str misc, bint has_space, spans, Py_ssize_t first, Py_ssize_t last)
