cimport cython
from libc.stdint cimport uint64_t

from ..text.batch cimport Batch
from ..text.word_table cimport Word, WordTable

cdef unsigned char INSIDE
cdef Py_ssize_t ORTH, SPACY, SENT_START, FIRST_LABEL

@cython.locals(tokens=list)
cpdef make_doc(vocab, Batch batch)
cpdef Batch read(docs, tuple attrs=*)
@cython.locals(table=WordTable, ranges=dict, fused=dict, i=Py_ssize_t, a=Py_ssize_t)
cdef _add(Batch batch, doc, const uint64_t[:, :] array, tuple attrs)
@cython.locals(values=list)
cdef _set_last(Batch batch, attr, Word value)
@cython.locals(keys=uint64_t[:, :], is_label=bint)
cpdef keys_of(Batch batch, tuple attrs, list rows, vocab)
cpdef write(docs, Batch batch, tuple attrs)
