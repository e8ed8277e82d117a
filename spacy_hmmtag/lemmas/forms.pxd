cimport cython
from libc.stdint cimport int64_t

from ..store.int_list cimport IntList
from ..text.readings cimport Readings
from ..text.word_table cimport Values
from .choices cimport LabelValues
from .lemma_finder cimport LemmaFinder


@cython.final
cdef class Label:
    cdef str tag, pos
    cdef LemmaFinder lemma
    cdef LabelValues rival_lemmas, features
    cdef bint tells
    cdef int tag_word, pos_word, context, rank, counted

    cdef Py_ssize_t n_bytes(self) except -1


@cython.final
cdef class Forms:
    cdef Readings readings
    cdef Values rival_words, feature_words
    cdef dict by_tag_and_pos
    cdef list labels
    cdef IntList _latest, _earlier, _tags, _pos, lemmas, features, lower_ids
    cdef int64_t[:, ::1] choices

    cdef int find(self, int word, int tag, int pos) except -1
    cdef int add(self, int word, Label label, int lemma, int features, int lower_id) except -1
