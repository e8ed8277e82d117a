cimport cython

from ..text.batch cimport Batch
from ..text.word_table cimport Word, WordTable

cdef int START
cdef dict _FOLLOWER_OF

cpdef follower_of(tag)
@cython.locals(known=dict, following=Word, values=tuple)
cpdef dict relabelled(conventions, Batch batch, list tags, list pos)
