cimport cython
from libc.stdint cimport uint64_t

from ..store.int_list cimport IntList
from ..text.word_table cimport Column, WordTable

cdef int BLANK
cdef uint64_t SLOTS


@cython.final
cdef class DocKeys:
    cdef Column _keys
    cdef IntList _by_key, _stored_in
    cdef object _strings
    cdef int _store_number
    cdef bint _is_transient
    cdef dict _features

    @cython.locals(own_key=uint64_t)
    cdef int word_of(self, uint64_t key, WordTable table) except -1
    cdef _remember(self, int word, uint64_t key)
    cdef choose(self, vocab)
    cdef key_of(self, int word, WordTable table)
    cdef key_or_text(self, int word, WordTable table)
    cdef features_key(self, word, WordTable table, vocab)


@cython.locals(keys=DocKeys)
cpdef DocKeys doc_keys(WordTable table, vocab)
