cimport cython

from ....store.lookups cimport StringFinder
from ...affix_tree cimport AffixNode, AffixTree, beginning, ending
from ...readings cimport Readings
from ...respeller cimport Respeller
from ...word_table cimport SpeltWord, WordTable
from ...addresses cimport may_have_address


cpdef list split_words(str analysis)
cpdef list cues(str before, str after)


@cython.final
cdef class MultiwordSplitter:
    cdef object _spellings
    cdef list _trust
    cdef StringFinder _seen, _known
    cdef AffixTree _starts, _ends
    cdef dict _analyses
    cdef list _edits
    cdef object __weakref__

    cdef Readings readings(self, WordTable table)
    cdef str analysis(self, int number, WordTable table)
    @cython.locals(by_cue=dict, counted=dict, score=double, share=double, best_score=double)
    cdef str analysis_between(self, str before, SpeltWord token, str after)
    cdef str _seen_form(self, str plain)
    @cython.locals(trust=double, best_score=double, doubted=double, probability=double)
    @cython.locals(score=double, p_start=double, p_end=double, host=str, start_strip=str)
    @cython.locals(end_strip=str)
    cdef str _guess(self, str token)
    @cython.locals(strip=str, rank=Py_ssize_t)
    cdef list _fitting(self, AffixNode node, str token, bint at_end)


cpdef str as_written(str analysis, SpeltWord token, SpeltWord read)
