cimport cython
from libc.stdint cimport uint64_t
from ..corpora.multiword_marks cimport label_fused, marks_in
from ..store.int_list cimport IntList
from ..text.batch cimport Batch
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


cdef unsigned char INSIDE
cdef Py_ssize_t ORTH, SPACY, SENT_START, FIRST_LABEL

@cython.locals(tokens=IntList)
cpdef list make_docs(vocab, Batch batch)
cdef _token_at(row, list docs, Batch batch, dict rows_of)
cpdef Batch read(docs, tuple attrs=*)
@cython.locals(ranges=dict, fused=dict, i=Py_ssize_t, column=IntList)
cdef _add(Batch batch, doc, const uint64_t[:, ::1] array, tuple attrs, tuple multiwords)
cdef Py_ssize_t _unfuse(Batch batch, Py_ssize_t row, words, tuple attrs) except -1
cpdef list keys_of(Batch batch, attr, vocab)
cpdef write(docs, Batch batch, tuple attrs)
@cython.locals(column=IntList, each=IntList)
cdef _write_doc(doc, Batch batch, Py_ssize_t row, dict columns)
