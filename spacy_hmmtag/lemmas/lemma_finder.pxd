cimport cython

from ..store.lookups cimport SparseRows, StringFinder
from ..text.affix_tree cimport AffixNode, AffixTree, Ranked, beginning, ending
from ..text.word_table cimport SpeltWord
from ..typography cimport lower_case
from .listed_lemmas cimport ListedLemmas
from .rules cimport apply_rule, apply_start_edit, case_of

cdef double KNOWN_LEMMA_ODDS, SURE_ODDS, FLOOR, CHAINED, INVENTED, BLOCKED, ACRONYM_IN_LOWER_CASE
cdef double REVERSE_WEIGHT, RARE_RULE, SHORT_LEMMA_FIT


@cython.final
cdef class _Trees:
    cdef AffixTree word_beginnings, word_endings, lemma_endings
    cdef bint is_uninflected, is_lowered


@cython.final
cdef class LemmaFinder:
    cdef readonly object labels
    cdef bint is_capitalised
    cdef object _tables
    cdef ListedLemmas _listed
    cdef list _rules, _start_edits, _by_case, _sizes
    cdef str _marks
    cdef bint _dotless, _endings_only, _chains, _prefers_irregular
    cdef double _known_odds
    cdef Py_ssize_t _shortest_chained
    cdef dict _trees
    cdef StringFinder _words, _lemmas
    cdef SparseRows _by_word, _lemma_labels
    cdef bytes _own_labels, _same_pos, _same_tag

    cpdef str own_lemma(self, SpeltWord given)
    cpdef str find(self, SpeltWord given)
    cdef str _of_mark(self, SpeltWord given)
    @cython.locals(cell=Py_ssize_t)
    cdef str _counted(self, Py_ssize_t row, bytes is_wanted)
    @cython.locals(edit=Ranked, score=double, best_score=double, most_odds=double, is_learnt=bint)
    cdef str _guess(self, str word)
    @cython.locals(stem_score=double, most=double)
    cdef double _chain(self, str word, dict scores, double best_score, _Trees trees) except -1
    cdef double _plausibility(self, str word, str lemma, double odds, rule, _Trees trees) except -1
    cdef str _irregular_lemma(self, str form, dict listed)
    cdef double _odds_if_known(self, str lemma) except -1
    cdef _Trees _trees_for(self, case)


cdef bint _is_word(str plain) except -1
