cimport cython

from ..batch cimport Batch
from ..word_table cimport Word, WordTable

cdef unsigned char INSIDE, START


cdef class Rules:
    cdef object __weakref__

    cpdef kind(self, str word)
    cpdef list starts_among(self, list kinds, bytearray spaces)
    @cython.locals(token=Word)
    cpdef list starts(self, WordTable table, list tokens, bytearray spaces)
    cpdef mark(self, Batch batch)
