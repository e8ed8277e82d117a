cimport cython

from ..store.int_list cimport IntList
from ..text.batch cimport Batch
from ..text.word_table cimport WordTable

cdef int START
cdef dict _FOLLOWER_OF

cpdef follower_of(tag)
@cython.locals(known=dict, situation=tuple, values=tuple)
cpdef dict relabelled(conventions, Batch batch, IntList tags, IntList pos)
