cimport cython

from ....dictionary.analyser cimport Analyser
from ...batch cimport Batch
from ...gaps.gap_reader cimport GapReader
from ...word_table cimport Word, WordTable
from .atoms cimport add_missing_spaces, address_spans, atom_spans, classes_of
from .multiword_splitter cimport MultiwordSplitter

cdef unsigned char UNKNOWN


@cython.final
cdef class Cutter:
    cdef readonly dict special_cases
    cdef readonly bint is_trained, has_spacing
    cdef bint _knows_emoji
    cdef readonly frozenset marked
    cdef GapReader _gaps
    cdef MultiwordSplitter _multiwords
    cdef object _special, _marks, _clitics, _count, __weakref__
    cdef Analyser _dictionary

    @cython.locals(atoms=list, token=Word, start=Py_ssize_t, end=Py_ssize_t, done=Py_ssize_t)
    @cython.locals(has_space=bint)
    cpdef add_text(self, str text, Batch batch, set ruled_ends=*)
    @cython.locals(scores=cython.double[:, :], start=Py_ssize_t, end=Py_ssize_t)
    cdef bytearray _cuts(self, str text, list atoms, set ruled_ends, WordTable table)
    cdef _cut_at_marks(self, str text, list atoms, bytearray is_cut, WordTable table)
    cdef str _analysis(self, Word token)
    @cython.locals(token=Word, analysis=str)
    cdef list _analyses(self, list tokens, WordTable table)


cdef _add_special_case(tokens, bint has_space, Batch batch)
cdef _add_words(Word token, str analysis, bint has_space, Batch batch)
