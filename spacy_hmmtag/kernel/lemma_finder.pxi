# A word's lemma. It must equal `lemmas.lemma_finder` and `lemmas.rules`, whose constants it copies.
#
# What few words need, it asks of the reference that it is made from.

cdef double KNOWN_LEMMA_ODDS = 150, DICTIONARY_ODDS = 50, LISTED_ODDS = 5, BLOCKED = 0.05
cdef double ACRONYM_IN_LOWER_CASE = 0.005, REVERSE_WEIGHT = 0.5, RARE_RULE = 0.01
cdef double SHORT_LEMMA_FIT = 0.3

cdef enum:
    SHORT = 2
    SHORT_IN_DICTIONARY = 3
    DICTIONARY_ENDING = 2


@cython.final
cdef class LemmaTables:
    """What all labels' finders read of a `FormTables`."""

    cdef StringFinder words, lemmas, listed_forms, listed_lemmas, irregular
    cdef SparseCounts by_word, lemma_labels, listed_pos
    cdef list rules, start_edits
    cdef object dictionary, apply_start_edit
    cdef Py_ssize_t n_labels
    cdef bint is_dotless, endings_only

    def __init__(self, tables, apply_start_edit):
        own = tables.lemmas
        self.words, self.lemmas = StringFinder(own.words), StringFinder(own.lemmas)
        self.by_word, self.lemma_labels = SparseCounts(own.by_word), SparseCounts(own.lemma_labels)
        self.rules, self.start_edits = list(map(tuple, own.rules)), own.start_edits
        self.n_labels, self.is_dotless = len(tables.tags), own.is_dotless
        self.endings_only, self.apply_start_edit = tables.endings_only, apply_start_edit
        self.dictionary = tables.dictionary
        if self.dictionary is not None:
            self.listed_forms = StringFinder(self.dictionary.forms)
            self.listed_lemmas = StringFinder(self.dictionary.lemmas)
            self.irregular = StringFinder(self.dictionary.irregular)
            self.listed_pos = SparseCounts(self.dictionary.by_lemma)

    cdef str lower_case(self, str word):
        if self.is_dotless:
            word = word.replace("I", "ı")
        return word.lower() if word.isascii() else word.replace("İ", "i").lower()

    cdef str apply(self, Py_ssize_t rule, str word):
        cdef str strip, add
        lower, strip, add = <tuple> self.rules[rule]
        if lower:
            word = self.lower_case(word)
        cdef Py_ssize_t kept = len(word) - len(strip)
        if kept <= 0 or (strip and self.lower_case(word[kept:]) != strip):
            return ""
        return word[:kept] + add


@cython.final
cdef class LemmaFinder:
    cdef object reference
    cdef LemmaTables tables
    cdef const uint8_t[::1] labels, same_tag, same_pos  # [labels]: whether each is in that set
    cdef const uint8_t[::1] dictionary_pos  # the same, for the dictionary's POS
    cdef double known_odds
    cdef list trees  # by the word's case

    def __init__(self, reference, LemmaTables tables not None):
        self.reference, self.tables, self.trees = reference, tables, [None] * 3
        self.known_odds = reference.known_odds
        self.labels = mask(reference.labels, tables.n_labels)
        self.same_tag = mask(reference.same_tag, tables.n_labels)
        self.same_pos = mask(reference.same_pos, tables.n_labels)
        if tables.dictionary is not None:
            self.dictionary_pos = bytes([p in reference.dictionary_pos for p in tables.dictionary.pos])

    cdef str find(self, str given):
        cdef str word = plain(given), lemma
        if not word.isalpha() and not self.reference.is_word(word):
            return self.reference.find(given)
        lemma = self.counted(word, &self.labels[0])
        if not lemma and not word.islower():
            lemma = self.counted(self.tables.lower_case(word), &self.labels[0])
        if not lemma:
            lemma = self.counted(word, &self.same_tag[0])
        if lemma and not self.tables.endings_only:
            return lemma
        lemma = lemma or self.guess(word)
        return given if lemma == word else lemma

    cdef str counted(self, str word, const uint8_t* labels):
        """A lemma's cells lie together, and at a tie the last lemma wins."""
        cdef SparseCounts counts = self.tables.by_word
        cdef Py_ssize_t row = self.tables.words.id(word), n_labels = self.tables.n_labels
        cdef Py_ssize_t cell, lemma = -1, best = -1
        cdef size_t column
        cdef double total = 0, best_total = 0
        for cell in range(counts.first[row], counts.first[row + 1]):
            column = counts.columns[cell]
            if labels[column % n_labels]:
                total = counts.values[cell] + (total if <Py_ssize_t> (column // n_labels) == lemma else 0)
                lemma = column // n_labels
                if total >= best_total:
                    best, best_total = lemma, total
        return "" if best < 0 else self.tables.lemmas.string(best)

    cdef str guess(self, str word):
        cdef LemmaTables tables = self.tables
        cdef Py_ssize_t case = 1 + (len(word) > 1 and word.isupper()) if word[:1].isupper() else 0
        if self.trees[case] is None:
            self.trees[case] = self.reference.trees_for(case, compiled=True)
        cdef AffixTree beginnings, endings, lemma_endings
        beginnings, endings, lemma_endings = self.trees[case]
        cdef Node edits = beginnings.node_for(beginning(word)), rules = endings.node_for(ending(word))
        cdef dict listed = self.listed(word, case)
        cdef bint has_choice = edits.n_rules > 1 or rules.n_rules > 1 or len(listed) > 0

        cdef dict scores = {each: p * LISTED_ODDS * KNOWN_LEMMA_ODDS for each, p in listed.items()}
        cdef double best_score = max(scores.values()) if scores else 0, score
        cdef double most_odds = self.known_odds * (LISTED_ODDS if listed else 1)
        cdef str edited, lemma
        cdef Ranked edit, rule
        for edit in edits.rules[: edits.n_rules]:
            edited = word
            if edit.rule:
                edited = tables.apply_start_edit(tables.start_edits[edit.rule], word, tables.is_dotless)
            for rule in rules.rules[: rules.n_rules if edited else 0]:
                score = edit.probability * rule.probability
                if score * most_odds <= best_score:
                    break
                lemma = tables.apply(rule.rule, edited)
                if lemma and not has_choice:
                    return lemma
                if lemma:
                    score *= self.plausibility(word, lemma, rule.rule, lemma_endings)
                    score *= LISTED_ODDS if lemma in listed else 1
                    scores[lemma] = max(score, <double> scores.get(lemma, 0))
                    best_score = max(score, best_score)
        for lemma, score in scores.items():
            if score == best_score:
                return lemma
        return word

    cdef double plausibility(self, str word, str lemma, int32_t rule, AffixTree tree) except -1:
        cdef double odds = self.odds_if_known(lemma)
        if self.tables.endings_only:
            return odds
        cdef bint has_dictionary = self.tables.dictionary is not None
        cdef double usual = probability_at(tree.nodes[0], rule)
        cdef double own = probability_at(tree.node_for(ending(lemma)), rule)
        cdef double score = pow(min((own + RARE_RULE) / (usual + RARE_RULE), 1.0), REVERSE_WEIGHT)
        cdef bint is_short = len(lemma) <= (SHORT_IN_DICTIONARY if has_dictionary else SHORT)
        if not is_short or own > SHORT_LEMMA_FIT * usual:
            score *= odds
        if has_dictionary and odds == 1 and word.isupper() and lemma.islower():
            score *= ACRONYM_IN_LOWER_CASE
        if has_dictionary and lemma != word:
            slot = f"{lemma}\t{word[max(len(word) - DICTIONARY_ENDING, 0) :]}"
            if self.tables.irregular.has(slot) and self.tables.dictionary.blocks(word, lemma):
                score *= BLOCKED
        return score

    cdef double odds_if_known(self, str lemma) except -1:
        cdef LemmaTables tables = self.tables
        if tables.lemma_labels.has_any(tables.lemmas.id(lemma), self.same_pos):
            return self.known_odds
        if tables.dictionary is None:
            return 1
        is_listed = tables.listed_pos.has_any(tables.listed_lemmas.id(lemma), self.dictionary_pos)
        return DICTIONARY_ODDS if is_listed else 1

    cdef dict listed(self, str word, Py_ssize_t case):
        cdef StringFinder forms = self.tables.listed_forms
        if forms is not None and (forms.has(word) or forms.has(self.tables.lower_case(word))):
            return self.reference.listed(word, self.trees[case])
        return {}
