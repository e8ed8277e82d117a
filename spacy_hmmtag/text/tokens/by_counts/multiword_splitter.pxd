cimport cython

from ....store.lookups cimport StringFinder
from ...affix_tree cimport AffixNode, AffixTree, beginning, ending
from ...respeller cimport Respeller
from ...word_table cimport Word
from .atoms cimport may_have_address


cpdef list split_words(str analysis)


@cython.final
cdef class MultiwordSplitter:
    cdef Respeller respeller
    cdef list _trust
    cdef StringFinder _seen, _known
    cdef AffixTree _starts, _ends
    cdef dict _analyses
    cdef list _edits
    cdef object __weakref__

    cdef str analysis(self, Word token)
    cdef str analysis_between(self, Word before, Word token, Word after)
    cdef str _seen_form(self, Word token)
    @cython.locals(trust=double, best_score=double, doubted=double, probability=double)
    @cython.locals(score=double, p_start=double, p_end=double, host=str, start_strip=str)
    @cython.locals(end_strip=str)
    cdef str _guess(self, str token)
    @cython.locals(strip=str, rank=Py_ssize_t)
    cdef list _fitting(self, AffixNode node, str token, bint at_end)


cpdef str as_written(str analysis, Word token, Word read)
