# cython: boundscheck=True, wraparound=False, cdivision=True, initializedcheck=False
# cython: infer_types=False
"""See `__init__.py`. An index that comes from a table or a caller is checked against its array.

A bare pointer is to memory that the kernel has allocated and numbers itself, or to a row whose
length is known.
"""

cimport cython
from cpython.mem cimport PyMem_RawFree, PyMem_RawRealloc
from libc.math cimport exp, log, pow, rint, sqrt
from libc.stdint cimport int16_t, int32_t, int64_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memmove, memset

from ..store.int_list cimport IntList
from ..store.lookups cimport SparseRows, StringFinder
from ..tagger.entries cimport CandidateStore, CandidateTable
from ..tagger.models.default.dictionary_clues cimport DictionaryClues
from ..tagger.models.default.word_clues cimport WordClues
from ..tagger.models.spelling cimport Speller, Spelling, initial_of
from ..text.word_table cimport SpeltWord
from ..typography cimport fold

import numpy as np

from ..store import arrays, hashtable
from ..tagger import candidates
from ..tagger.models import spelling, words
from ..tagger.models.default import guesser_features, part_guess, word_views, words_in_context
from ..text.gaps import windows


cdef inline int require(bint condition, str what) except -1:
    if not condition:
        raise ValueError(f"The kernel was given {what} of the wrong shape.")
    return 0


cdef bint is_within(numbers, stop) except -1:
    return 0 <= numbers.min() <= numbers.max() < stop


include "arrays.pxi"
include "viterbi.pxi"
include "guesser.pxi"
include "part_guess.pxi"
include "scorer.pxi"
include "gaps.pxi"
