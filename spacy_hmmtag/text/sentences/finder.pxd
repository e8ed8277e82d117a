from ...store.int_list cimport IntList
from ..batch cimport Batch
from ..word_table cimport WordTable

cdef unsigned char INSIDE, START


cdef class Rules:
    cdef object __weakref__

    cpdef kind(self, str word)
    cpdef list starts_among(self, list kinds, bytearray spaces)
    cpdef list starts(self, WordTable table, IntList tokens, bytearray spaces)
    cpdef mark(self, Batch batch)
