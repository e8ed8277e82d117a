# Choosing features and lemmas by a word's neighbours. It must equal `lemmas.choices`.
#
# That remembers each estimate, since numpy is slow to make one. Here it is quicker not to.

cdef double CONTEXT_SMOOTHING = 2.0, SURE = 0.99, OWN_CONTEXTS = 50

cdef enum:
    UNDECIDED = -1


cdef struct Context:
    int32_t tag
    int32_t word


cdef inline void witten_bell(
    double* estimate, const double* counts, Py_ssize_t n, double strength
) noexcept:
    """Mix counts into an estimate. No counts leave it as it is."""
    cdef double total = 0
    cdef Py_ssize_t i, n_seen = 0
    for i in range(n):
        total += counts[i]
        n_seen += counts[i] != 0
    cdef double k = strength * n_seen
    for i in range(n if n_seen else 0):
        estimate[i] = (k * estimate[i] + counts[i]) / (total + k)


@cython.final
cdef class LabelSide:
    cdef KeyMap rows  # by a context, 1 more than its row of the counts
    cdef const double[:, ::1] counts
    cdef const double[::1] overall

    def __init__(self, reference, n_values):
        self.rows, self.counts, self.overall = KeyMap(), reference.seen.counts, reference.overall
        require(self.counts.shape[1] == self.overall.shape[0] == n_values, "values")
        cdef const int64_t[::1] contexts = reference.seen.contexts
        for row in range(contexts.shape[0]):
            if contexts[row]:
                self.rows.set(contexts[row], row + 1)

    cdef inline int refine(self, double* estimate, int64_t context, double strength) except -1:
        cdef Py_ssize_t row = self.rows.get(context)
        if row:
            witten_bell(estimate, &self.counts[row - 1, 0], self.overall.shape[0], strength)
        return 0

    cdef int ratios(self, Context context, bint by_tag_too, double* result) except -1:
        cdef Py_ssize_t i, n = self.overall.shape[0]
        cdef const double* overall = &self.overall[0]
        memcpy(result, overall, n * sizeof(double))
        if by_tag_too:
            self.refine(result, context.tag, 1.0)
            self.refine(result, context.word, CONTEXT_SMOOTHING)
        else:
            self.refine(result, context.word or context.tag, 1.0)
        for i in range(n):
            result[i] /= overall[i]
        return 0


cdef enum:  # the rows of a `LabelValues`' scratch space
    PRIOR, SCORES, RATIOS, BY_TAG, BY_WORD, COUNTS, N_SCRATCH


@cython.final
cdef class LabelValues:
    """A word is its number in lower case. Its user holds a lock."""

    cdef SparseCounts by_word
    cdef list sides, by_word_and_side
    cdef const int64_t[::1] numbers
    cdef const uint8_t[::1] labels
    cdef int64_t n_contexts
    cdef Py_ssize_t n
    cdef double[:, ::1] scratch

    def __init__(self, reference):
        tables, self.n = reference.tables, len(reference.numbers)
        self.numbers = np.array(reference.numbers, np.int64)
        self.labels = mask(reference.labels, tables.by_side[0].shape[0])
        self.by_word, self.n_contexts = SparseCounts(tables.by_word), tables.n_contexts
        self.sides = [LabelSide(side, self.n) for side in reference.sides]
        self.by_word_and_side = [SparseCounts(counts) for counts in tables.by_word_and_side]
        self.scratch = np.empty((N_SCRATCH, self.n))

    cdef int64_t features_of(self, Py_ssize_t word) except -2:
        """The number of the word's features, or UNDECIDED."""
        if not self.sides:
            return self.numbers[self.n - 1] if self.n else 0
        self.estimate_features(word)
        cdef Py_ssize_t best = argmax(&self.scratch[PRIOR, 0], self.n)
        is_sure = len(self.sides) > 1 and self.scratch[PRIOR, best] > SURE
        return self.numbers[best] if is_sure else UNDECIDED

    cdef bint has_rivals(self, Py_ssize_t word) except -1:
        if not self.sides or not self.count(word):
            return False
        cdef Py_ssize_t i, n_seen = 0
        for i in range(self.n):
            n_seen += self.scratch[COUNTS, i] != 0
        return n_seen > 1

    cdef int64_t choose_features(self, Py_ssize_t word, const Context* contexts) except -1:
        return self.choose(word, self.estimate_features(word) >= OWN_CONTEXTS, contexts)

    cdef int64_t choose_lemma(self, Py_ssize_t word, const Context* contexts) except -1:
        cdef double total = self.count(word)
        for i in range(self.n):
            self.scratch[PRIOR, i] = self.scratch[COUNTS, i] / total + 1e-30
        return self.choose(word, True, contexts)

    cdef double estimate_features(self, Py_ssize_t word) except -1:
        """P(v | word), into PRIOR. Return the word's count."""
        cdef double total = self.count(word)
        memcpy(&self.scratch[PRIOR, 0], &(<LabelSide> self.sides[0]).overall[0], self.n * sizeof(double))
        witten_bell(&self.scratch[PRIOR, 0], &self.scratch[COUNTS, 0], self.n, 1.0)
        return total

    cdef double count(self, Py_ssize_t word, SparseCounts side=None, int64_t context=0) except -1:
        """The word's count of each value, into COUNTS: in all, or in a context on one side."""
        cdef double total = 0, count
        cdef Py_ssize_t cell
        cdef uint64_t column, n_labels = self.labels.shape[0]
        memset(&self.scratch[COUNTS, 0], 0, self.n * sizeof(double))
        for cell in range(self.by_word.first[word], self.by_word.first[word + 1]):
            column, count = self.by_word.columns[cell], self.by_word.values[cell]
            if self.labels[column % n_labels]:
                if side is not None:  # see `ContextTables.by_word_and_side` for its columns
                    count = side.at(word, column * self.n_contexts + context)
                self.scratch[COUNTS, bisect(&self.numbers[0], column // n_labels, 0, self.n)] += count
                total += count
        return total

    cdef int64_t choose(self, Py_ssize_t word, bint is_common, const Context* contexts) except -1:
        cdef double* scores = &self.scratch[SCORES, 0]
        cdef double* ratios = &self.scratch[RATIOS, 0]
        cdef Py_ssize_t side, i, n_sides = min(len(self.sides), 2)
        memcpy(scores, &self.scratch[PRIOR, 0], self.n * sizeof(double))
        for side in range(n_sides):
            if is_common and self.by_word_and_side:
                self.word_ratios(word, side, contexts[side], ratios)
            else:
                (<LabelSide> self.sides[side]).ratios(contexts[side], n_sides > 1, ratios)
            multiply(scores, ratios, self.n)
        return self.numbers[argmax(scores, self.n)]

    cdef int word_ratios(
        self, Py_ssize_t word, Py_ssize_t side, Context context, double* result
    ) except -1:
        """As `_WordSide` gives them: first for the neighbour's tag, and then for its word."""
        cdef LabelSide for_label = self.sides[side]
        cdef Py_ssize_t i, n = self.n
        cdef const double* prior = &self.scratch[PRIOR, 0]
        cdef double* by_tag = &self.scratch[BY_TAG, 0]
        cdef double* by_word = &self.scratch[BY_WORD, 0]
        for_label.ratios(Context(context.tag, 0), True, by_tag)
        for i in range(n):
            result[i] = prior[i] * by_tag[i]
        normalise(result, n)
        self.count(word, self.by_word_and_side[side], context.tag)
        witten_bell(result, &self.scratch[COUNTS, 0], n, CONTEXT_SMOOTHING)
        if context.word:
            for_label.ratios(context, True, by_word)
            for i in range(n):
                result[i] = prior[i] * (result[i] / prior[i]) * (by_word[i] / by_tag[i])
            normalise(result, n)
            self.count(word, self.by_word_and_side[side], context.word)
            witten_bell(result, &self.scratch[COUNTS, 0], n, CONTEXT_SMOOTHING)
        for i in range(n):
            result[i] /= prior[i]
        return 0
