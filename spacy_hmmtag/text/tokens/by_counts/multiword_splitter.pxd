cimport cython

from ....store.lookups cimport StringFinder
from ...affix_tree cimport AffixNode
from ...respeller cimport Respeller
from ...word_table cimport Word


cpdef list split_words(str analysis)


@cython.final
cdef class MultiwordSplitter:
    cdef Respeller respeller
    cdef list _trust
    cdef StringFinder _seen, _known
    cdef AffixNode _starts, _ends
    cdef dict _analyses
    cdef list _edits
    cdef object __weakref__

    cdef str analysis(self, Word token)
    cdef str analysis_between(self, Word before, Word token, Word after)
    cdef str _seen_form(self, Word token)
    cdef str _guess(self, str token)
    cdef list _fitting(self, dict rules, fits)


cpdef str as_written(str analysis, Word token, Word read)
