# cython: language_level=3, boundscheck=True, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False, show_performance_hints=False
"""See `__init__.py`. An index that comes from a table or a caller is checked against its array.

A bare pointer is to memory that the kernel has allocated and numbers itself, or to a row whose
length is known. What grows by `with_room` may move, so it is kept by number across a call.
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.tuple cimport PyTuple_GetItem
from cpython.unicode cimport (
    PyUnicode_AsUTF8AndSize,
    PyUnicode_DATA,
    PyUnicode_DecodeUTF8,
    PyUnicode_GetLength,
    PyUnicode_KIND,
    PyUnicode_READ,
    PyUnicode_Substring,
)
from libc.math cimport INFINITY, exp, log, pow, rint
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport free, qsort, realloc
from libc.string cimport memcmp, memcpy, memmove, memset, strspn

import numpy as np

from ..typography import without_typography

cdef enum:
    MIDDLE, FIRST, CASELESS, N_MODES

cdef enum:
    LOWER, CAPITAL, NO_CASE


cdef struct Word:  # one of `Words`
    int32_t id
    int32_t lower_id
    int8_t initial


cdef require(bint condition, str what):
    if not condition:
        raise ValueError(f"The kernel was given {what} of the wrong shape.")


cdef inline str plain(str word):
    return word if word.isascii() else without_typography(word)


include "arrays.pxi"
include "tables.pxi"
include "keys.pxi"
include "viterbi.pxi"
include "guesser.pxi"
include "scorer.pxi"
include "word_cache.pxi"
include "waiting_words.pxi"
include "affix_tree.pxi"
include "lemma_finder.pxi"
include "choices.pxi"
include "form_cache.pxi"
include "chunks.pxi"
include "gaps.pxi"
include "cutter.pxi"
include "sentences.pxi"
