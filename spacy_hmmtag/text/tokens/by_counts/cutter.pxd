cimport cython

from ....dictionary.analyser cimport Analyser
from ....store.int_list cimport IntList
from ...addresses cimport address_spans
from ...batch cimport Batch
from ...gaps.gap_reader cimport GapReader
from ...word_table cimport WordTable
from .atoms cimport add_missing_spaces, atom_spans, classes_of
from .multiword_splitter cimport MultiwordSplitter, as_written, split_words

cdef unsigned char UNKNOWN


@cython.final
cdef class Cutter:
    cdef readonly dict special_cases
    cdef readonly bint is_trained, has_spacing
    cdef bint _knows_emoji
    cdef readonly frozenset marked
    cdef GapReader _gaps
    cdef MultiwordSplitter _multiwords
    cdef object _special, _marks, _clitics, __weakref__
    cdef Analyser _dictionary

    @cython.locals(atoms=list, i=Py_ssize_t, first=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t, done=Py_ssize_t)
    @cython.locals(has_space=bint)
    cpdef add_text(self, str text, Batch batch, set ruled_ends=*)
    @cython.locals(was_cut=int, start=Py_ssize_t, end=Py_ssize_t)
    cdef bytearray _cuts(self, str text, list atoms, set ruled_ends, WordTable table)
    @cython.locals(first=Py_ssize_t)
    cdef _cut_at_marks(self, str text, list atoms, bytearray is_cut, WordTable table)
    @cython.locals(plain=str)
    cdef str _analysis(self, int token, WordTable table)
    @cython.locals(analysis=str)
    cdef list _analyses(self, IntList typed, WordTable table)


cdef _add_special_case(tokens, bint has_space, Batch batch)
cdef _add_words(str token, str analysis, bint has_space, Batch batch)
