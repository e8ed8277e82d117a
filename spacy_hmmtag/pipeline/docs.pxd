cimport cython
from libc.stdint cimport uint64_t

from ..corpora.multiword_marks cimport label_fused, marks_in
from ..text.batch cimport Batch
from ..text.word_table cimport Word, WordTable

cdef unsigned char INSIDE
cdef Py_ssize_t ORTH, SPACY, SENT_START, FIRST_LABEL

@cython.locals(tokens=list)
cpdef list make_docs(vocab, Batch batch)
cdef _token_at(row, list docs, Batch batch, dict rows_of)
cpdef Batch read(docs, tuple attrs=*)
@cython.locals(ranges=dict, fused=dict, i=Py_ssize_t, column=list)
cdef _add(Batch batch, doc, const uint64_t[:, ::1] array, tuple attrs, tuple multiwords)
cdef Py_ssize_t _unfuse(Batch batch, Py_ssize_t row, words, tuple attrs) except -1
@cython.locals(keys=uint64_t[:, ::1], is_lasting=bint)
cpdef keys_of(Batch batch, tuple attrs, vocab)
cpdef write(docs, Batch batch, tuple attrs)
@cython.locals(start=Py_ssize_t, stop=Py_ssize_t, column=list, value=Word)
cdef _write_fused(doc, Batch batch, list rows, tuple attrs)
