# Scoring one word's candidate labels under the default emissions.
#
# It must equal `tagger.candidates`, with `words_in_context` and `neighbours` in
# `tagger.models.default`. `neighbours` explains terms, and `word_views` explains views.

cdef double FIRST_WORD_COUNTS = words_in_context.FIRST_WORD_COUNTS
cdef double IMPOSSIBLE = candidates.IMPOSSIBLE, POSSIBLE = candidates.POSSIBLE
cdef int LETTER_BITS = words.LETTER_BITS, INITIAL_BITS = words.INITIAL_BITS
cdef int LOWER = spelling.LOWER, CAPITAL = spelling.CAPITAL

cdef enum:
    WORD_VIEW, CLASS_VIEW, ENDING_VIEW, N_VIEWS

VIEW_NUMBERS = {word_views.WORD: WORD_VIEW, word_views.CLASS: CLASS_VIEW, word_views.ENDING: ENDING_VIEW}


cdef struct WordIds:  # as in `Words`
    int32_t id, lower_id, initial


@cython.final
cdef class Term:
    """A `TagTerm` or a `PairTerm`."""

    cdef int own, other  # views
    cdef HashFinder rows
    cdef const int32_t[:, ::1] bounds
    cdef const double[:, ::1] constants
    cdef int64_t first_key, width

    def __init__(self, term, views):
        self.own = VIEW_NUMBERS[term.settings.own]
        self.rows = HashFinder(views[term.settings.own].row_table)
        if term.settings.other:
            self.other = VIEW_NUMBERS[term.settings.other]
            self.first_key, self.width = term.first_key, term.width
        else:
            self.bounds, self.constants = term.bounds, term.constants

    cdef inline int64_t row(self, const int64_t* ids, int64_t label, int64_t n_labels) noexcept:
        return self.rows.get(ids[self.own] * n_labels + label).number

    cdef inline int64_t key(self, int64_t row) noexcept:
        return self.first_key + row * self.width if row else 0


@cython.final
cdef class Scorer:
    """For words that no preset, lexicon or mark restricts. Its user holds the lock."""

    cdef Guesser guesser
    cdef PartGuesser part_guesser  # or None, as the conversions may be
    cdef DictionaryClues dictionary  # or None
    cdef const int64_t[::1] pos_ids
    cdef SparseRows word_labels, lower_labels, conversions
    cdef StringFinder known_words, lowers, clustered
    cdef const int32_t[::1] clusters
    cdef const int64_t[::1] endings
    cdef const double[::1] by_prior
    cdef const double[:, ::1] own_cluster_ratios, other_cluster_ratios  # with no rows, if unused
    cdef list tag_terms, pair_terms
    cdef Py_ssize_t n_labels, n_clusters, max_candidates
    cdef double common, guess_strength, other_case, word_weight, spelling_weight, min_ratio
    # Scratch space, each [labels].
    cdef double[::1] own, others, guessed
    cdef int32_t[::1] kept
    cdef double[::1] old_shares, new_shares  # [POS]

    def __init__(self, tables, speller, dictionary):
        known, emissions, neighbours = tables.known, tables.emissions, tables.emissions.neighbours
        self.n_labels, self.n_clusters = len(tables.labels), len(known.cluster_paths)
        self.guesser = Guesser(emissions.guess, known, speller)
        self.part_guesser = emissions.part_guess and PartGuesser(emissions.part_guess, speller)
        if listed := emissions.dictionary_guess:
            self.dictionary, self.pos_ids = DictionaryClues(listed, known, dictionary), listed.pos_ids
            self.old_shares, self.new_shares = np.zeros((2, listed.n_pos))
        self.conversions = emissions.conversions and SparseRows(emissions.conversions)
        self.word_labels = SparseRows(known.word_labels)
        self.lower_labels = SparseRows(known.lower_labels)
        self.known_words, self.lowers = known.words.finder, known.lowers.finder
        self.clustered, self.clusters = known.clustered.finder, known.clusters
        self.endings = max((view.endings for view in neighbours.views.values()), key=len)
        self.by_prior = emissions.by_prior
        ratios = [np.zeros((0, self.n_labels))] * 2
        for expert in emissions.cluster_experts:
            ratios[expert.which] = expert.ratios
        self.own_cluster_ratios, self.other_cluster_ratios = ratios
        widths = {self.guesser.n_labels, *[each.shape[1] for each in ratios]}
        require(widths == {self.n_labels}, "emissions")
        self.tag_terms = [Term(term, neighbours.views) for term in neighbours.tags]
        self.pair_terms = [Term(term, neighbours.views) for term in neighbours.pairs]
        self.common, self.guess_strength = emissions.common, emissions.guess_strength
        self.other_case, self.word_weight = emissions.other_case, emissions.word_weight
        self.spelling_weight, self.min_ratio = emissions.spelling_weight, tables.min_ratio
        self.max_candidates = min(tables.max_candidates or self.n_labels, self.n_labels)
        self.own, self.others, self.guessed = np.zeros((3, self.n_labels))
        self.kept = np.zeros(self.n_labels, np.int32)

    def add_entries(self, list given, modes, CandidateStore store not None):
        return [self.add_entry(<SpeltWord?> given[i], modes[i], store) for i in range(len(given))]

    cdef int32_t add_entry(self, SpeltWord spelt, int mode, CandidateStore store) except -1:
        cdef str text = spelt.plain
        cdef WordIds word = WordIds(self.known_words.id(text), self.lowers.id(fold(spelt.lower)), initial_of(text))
        cdef int32_t[2] clusters
        cdef int64_t[N_VIEWS] ids
        self.find_clusters(spelt, mode, clusters)
        self.estimate(spelt, word, mode, clusters)
        self.find_ids(text, word, mode, clusters, ids)
        cdef Py_ssize_t size = self.prune(), i, j, label, candidate, row
        cdef int32_t entry = store.new_entry(size)
        cdef double score
        cdef Term term
        for j, term in enumerate(self.pair_terms):
            store.word_columns[entry, j] = 2 * ids[term.other]
        for i in range(size):
            label, candidate = self.kept[i], store.first[entry] + i
            score = snap(self.word_weight * log(max(self.own[label], TINY)))
            score += snap(self.by_prior[label])
            for j, term in enumerate(self.tag_terms):
                row = term.row(ids, label, self.n_labels)
                score += snap(term.constants[row, 0]) + snap(term.constants[row, 1])
                store.label_rows[candidate, j, 0] = term.bounds[row, 0]
                store.label_rows[candidate, j, 1] = term.bounds[row, 1]
            for j, term in enumerate(self.pair_terms):
                store.word_rows[candidate, j] = term.key(term.row(ids, label, self.n_labels))
            store.labels[candidate], store.scores[candidate] = label, score
        return entry

    cdef int find_clusters(self, SpeltWord word, int mode, int32_t* clusters) except -1:
        """`Words.clusters`."""
        clusters[0] = clusters[1] = 0
        if self.n_clusters:
            text, lower = word.lower if mode == CASELESS else word.plain, word.lower
            clusters[0] = self.clusters[self.clustered.id(text)]
            other = text.capitalize() if text == lower else lower
            clusters[1] = self.clusters[self.clustered.id(other)]
        return 0

    cdef int find_ids(
        self, str text, WordIds word, int mode, const int32_t* clusters, int64_t* ids
    ) except -1:
        """The word's number in each view."""
        cdef str letters = text[max(len(text) - 2, 0) :].lower()
        cdef int64_t ending = LOWER if mode == CASELESS and word.initial == CAPITAL else word.initial
        cdef Py_ssize_t i, n_endings = self.endings.shape[0]
        cdef Py_UCS4 letter
        for i in range(min(len(letters), 2)):  # as in `Words.endings`
            letter = letters[i]
            ending |= <int64_t> (<Py_UCS4> "0" if "0" <= letter <= "9" else letter) << (INITIAL_BITS + LETTER_BITS * (1 - i))
        cdef Py_ssize_t low = bisect(&self.endings[0], ending, 0, n_endings) if n_endings else 0
        cdef int32_t cluster = clusters[0] or clusters[1]
        ids[WORD_VIEW] = word.lower_id
        ids[ENDING_VIEW] = low if low < n_endings and self.endings[low] == ending else n_endings
        ids[CLASS_VIEW] = n_endings + cluster if cluster else ids[ENDING_VIEW]
        return 0

    cdef int estimate(self, SpeltWord spelt, WordIds word, int mode, const int32_t* clusters) except -1:
        """q(t | w), into `own`."""
        cdef double n_own = dense(self.word_labels, word.id, self.own)
        cdef double n_others = dense(self.lower_labels, word.lower_id, self.others) - n_own
        cdef double* own = &self.own[0]
        cdef double* others = &self.others[0]
        cdef double* guessed = &self.guessed[0]
        cdef Py_ssize_t label, cell, n = self.n_labels, other_case = 0
        cdef double borrowed = 0, share, strength
        cdef SparseRows lowers = self.lower_labels
        if n_others > 0:
            for cell in range(lowers.first[word.lower_id], lowers.first[word.lower_id + 1]):
                label = lowers.columns[cell]
                others[label] -= own[label]
                if others[label] > others[other_case]:
                    other_case = label
            if mode == CASELESS:
                n_own, share = n_own + n_others, 1
            else:
                borrowed = self.guess_strength * self.other_case
                share = borrowed / max(n_others, 1.0)
                share += (mode == FIRST) / (2 + n_others / FIRST_WORD_COUNTS)
            for label in range(n):
                own[label] += share * others[label]
        if n_own <= self.common:
            self.guess(spelt, word, mode, other_case, clusters, guessed)
            strength = self.guess_strength - borrowed
            for label in range(n):
                own[label] += strength * guessed[label]
            if mode == CASELESS:
                self.convert(self.lower_labels, word.lower_id, n_own)
            else:
                self.convert(self.word_labels, word.id, n_own)
        normalise(own, n)
        return 0

    cdef int convert(self, SparseRows counts, Py_ssize_t word, double total) except -1:
        """Add to `own` what the word's labels give to others."""
        cdef SparseRows given = self.conversions
        cdef Py_ssize_t own, cell
        if given is None:
            return 0
        for own in range(counts.first[word], counts.first[word + 1]):
            for cell in range(given.first[counts.columns[own]], given.first[counts.columns[own] + 1]):
                self.own[given.columns[cell]] += counts.values[own] / total * given.values[cell]
        return 0

    cdef int guess(
        self, SpeltWord spelt, WordIds word, int mode, int other_case, const int32_t* clusters, double* result
    ) except -1:
        """g(t | w), with what the word's clusters and the dictionary say."""
        cdef bint has_experts = self.own_cluster_ratios.shape[0] or self.other_cluster_ratios.shape[0]
        cdef double trust = self.spelling_weight if has_experts and clusters[0] else 1
        self.guesser.guess(spelt, mode, other_case, trust, result)
        cdef Py_ssize_t first_row = (word.initial == CAPITAL and mode != CASELESS) * (1 + self.n_clusters)
        if self.own_cluster_ratios.shape[0]:
            multiply(result, &self.own_cluster_ratios[first_row + clusters[0], 0], self.n_labels)
        if self.other_cluster_ratios.shape[0]:
            multiply(result, &self.other_cluster_ratios[first_row + clusters[1], 0], self.n_labels)
        if has_experts:
            normalise(result, self.n_labels)
        cdef str text = spelt.plain
        cdef list analyses = None, of_entries = []
        if self.dictionary is not None:
            analyses = self.dictionary.analyses(text, mode)
        if self.part_guesser is not None:
            if analyses is not None:
                of_entries = self.dictionary.clues(text, mode, analyses)
            self.part_guesser.mix(text, mode, other_case, of_entries, result, self.n_labels)
        if analyses:
            self.reweigh(text, mode, analyses, result)
        return 0

    cdef int reweigh(self, str text, int mode, list analyses, double* guess) except -1:
        """`DictionaryGuess.mix`."""
        cdef Py_ssize_t label, pos
        cdef size_t n_bytes = self.old_shares.shape[0] * sizeof(double)
        memset(&self.old_shares[0], 0, n_bytes)
        for label in range(self.n_labels):
            if guess[label]:
                self.old_shares[self.pos_ids[label]] += guess[label]
        memcpy(&self.new_shares[0], &self.old_shares[0], n_bytes)
        self.dictionary.reweigh(self.new_shares, text, mode, analyses)
        for pos in range(self.new_shares.shape[0]):
            self.new_shares[pos] /= max(self.old_shares[pos], TINY)
        for label in range(self.n_labels):
            if guess[label]:
                guess[label] *= self.new_shares[self.pos_ids[label]]
        normalise(guess, self.n_labels)
        return 0

    cdef Py_ssize_t prune(self) except -1:
        """Put the likeliest labels in `kept`, in ascending order, and return how many they are."""
        cdef const double* q = &self.own[0]
        cdef int32_t* kept = &self.kept[0]
        cdef Py_ssize_t label, i, j, worst, size = 0
        cdef double best = 0
        # Only the possible labels need be looked at or, if there is none, all but the boundary.
        cdef Py_ssize_t n = above(POSSIBLE, q + 1, self.n_labels - 1, kept) or above(-1, q + 1, self.n_labels - 1, kept)
        for j in range(n):
            best = max(best, q[1 + kept[j]] + IMPOSSIBLE)
        cdef double least = max(best * self.min_ratio, min(best, POSSIBLE))
        for j in range(n):
            label = 1 + kept[j]
            if q[label] + IMPOSSIBLE < least:
                continue
            kept[size] = label
            size += 1
            if size > self.max_candidates:
                worst = 0  # the last of them, at a tie
                for i in range(size):
                    if q[kept[i]] <= q[kept[worst]]:
                        worst = i
                size -= 1
                memmove(&kept[worst], &kept[worst + 1], (size - worst) * sizeof(int32_t))
        return size
