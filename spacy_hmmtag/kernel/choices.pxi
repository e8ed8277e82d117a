# Choosing features and lemmas by a word's neighbours. It must equal `lemmas.choices`.
#
# That remembers each estimate, since numpy is slow to make one. Here it is quicker not to.

cdef double CONTEXT_SMOOTHING = 2.0


@cython.final
cdef class ContextCounts:
    cdef const int64_t[::1] contexts
    cdef const double[:, ::1] counts

    def __init__(self, source):
        self.contexts, self.counts = source.contexts, source.counts
        require(self.contexts.shape[0] == self.counts.shape[0], "contexts")

    cdef refine(self, double* estimate, int64_t context, double strength):
        """Mix the counts of a context into an estimate, by Witten-Bell, if it has any."""
        cdef Py_ssize_t i, row = 0, high = self.contexts.shape[0], n_seen = 0
        while row < high:
            i = (row + high) // 2
            row, high = (i + 1, high) if self.contexts[i] < context else (row, i)
        if context == 0 or row == self.contexts.shape[0] or self.contexts[row] != context:
            return
        cdef double total = 0
        for i in range(self.counts.shape[1]):
            total += self.counts[row, i]
            n_seen += self.counts[row, i] != 0
        cdef double k = strength * max(n_seen, 1)
        for i in range(self.counts.shape[1]):
            estimate[i] = (k * estimate[i] + self.counts[row, i]) / (total + k)


@cython.final
cdef class LabelSide:
    cdef ContextCounts counts
    cdef const double[::1] overall
    cdef bint by_tag_too

    def __init__(self, counts, overall, by_tag_too):
        self.counts, self.overall, self.by_tag_too = ContextCounts(counts), overall, by_tag_too
        require(self.counts.counts.shape[1] == self.overall.shape[0], "values")

    cdef ratios(self, int64_t tag, int64_t word, double* result):
        cdef Py_ssize_t i, n = self.overall.shape[0]
        memcpy(result, &self.overall[0], n * sizeof(double))
        if self.by_tag_too:
            self.counts.refine(result, tag, 1.0)
            self.counts.refine(result, word, CONTEXT_SMOOTHING)
        else:
            self.counts.refine(result, word or tag, 1.0)
        for i in range(n):
            result[i] /= self.overall[i]


@cython.final
cdef class Choice:
    cdef list numbers, label_sides, word_counts
    cdef const double[::1] prior
    cdef double[:, ::1] scratch  # its user holds a lock

    def __init__(self, numbers, prior, label_sides, word_counts):
        self.numbers, self.prior, self.label_sides = numbers, prior, label_sides
        self.word_counts = [ContextCounts(counts) for counts in word_counts]
        cdef Py_ssize_t n = self.prior.shape[0]
        self.scratch = np.empty((4, n))
        require(0 < n == len(numbers), "values")
        require(all([(<LabelSide?> side).overall.shape[0] == n for side in label_sides]), "values")
        require(all([counts.counts.shape[1] == n for counts in word_counts]), "values")

    cdef word_ratios(self, Py_ssize_t side, int64_t tag, int64_t word, double* result):
        """As `_WordSide` gives them: first for the neighbour's tag, and then for its word."""
        cdef LabelSide for_label = self.label_sides[side]
        cdef ContextCounts counts = self.word_counts[side]
        cdef Py_ssize_t i, n = self.prior.shape[0]
        cdef double* by_tag = &self.scratch[2, 0]
        cdef double* by_word = &self.scratch[3, 0]
        for_label.ratios(tag, 0, by_tag)
        for i in range(n):
            result[i] = self.prior[i] * by_tag[i]
        normalise(result, n)
        counts.refine(result, tag, CONTEXT_SMOOTHING)
        if word:
            for_label.ratios(tag, word, by_word)
            for i in range(n):
                result[i] = self.prior[i] * (result[i] / self.prior[i]) * (by_word[i] / by_tag[i])
            normalise(result, n)
            counts.refine(result, word, CONTEXT_SMOOTHING)
        for i in range(n):
            result[i] /= self.prior[i]

    cdef int64_t value(self, tuple before, tuple after) except -1:
        cdef Py_ssize_t i, side, best = 0, n = self.prior.shape[0]
        cdef double* scores = &self.scratch[0, 0]
        cdef double* ratios = &self.scratch[1, 0]
        cdef int64_t tag, word
        memcpy(scores, &self.prior[0], n * sizeof(double))
        for side in range(len(self.label_sides)):
            tag, word = after if side else before
            if self.word_counts:
                self.word_ratios(side, tag, word, ratios)
            else:
                (<LabelSide?> self.label_sides[side]).ratios(tag, word, ratios)
            for i in range(n):
                scores[i] *= ratios[i]
        for i in range(n):
            best = i if scores[i] > scores[best] else best
        return self.numbers[best]


cdef enum:  # the fields of a `Form`
    FORM_LEMMA, FORM_LEMMAS, FORM_FEATURES, FORM_CONTEXT, FORM_RANK


def choose(list forms, list numbers, marks, int64_t[::1] lemmas, int64_t[::1] morphs, boundary):
    """It must equal `lemmas.form_finder._choose`."""
    cdef const int8_t[::1] starts = np.ascontiguousarray(marks, np.int8)
    cdef Py_ssize_t token, first, last, n_tokens = len(numbers)
    for token in range(n_tokens):
        if morphs[token] >= 0:
            continue
        form, before, after = forms[numbers[token]], boundary, boundary
        first = last = token
        while first > 0 and starts[first] != 1:
            first -= 1
            if forms[numbers[first]][FORM_RANK] <= form[FORM_RANK]:
                before = forms[numbers[first]][FORM_CONTEXT]
                break
        while last + 1 < n_tokens and starts[last + 1] != 1:
            last += 1
            if forms[numbers[last]][FORM_RANK] <= form[FORM_RANK]:
                after = forms[numbers[last]][FORM_CONTEXT]
                break
        features = form[FORM_FEATURES]
        if type(features) is Choice:
            features = (<Choice> features).value(before, after)
        morphs[token] = features
        if form[FORM_LEMMAS] is not None:
            lemmas[token] = (<Choice?> form[FORM_LEMMAS]).value(before, after)
