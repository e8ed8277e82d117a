# The second guess at one word's label. It must equal `tagger.models.default.part_guess`.

cdef double NEGLIGIBLE = part_guess.NEGLIGIBLE


@cython.final
cdef class PartGuesser:
    cdef WordClues word_clues
    cdef HashFinder clues
    cdef SparseRows weights, label_parts
    cdef double[::1] factors  # scratch space, [parts]
    cdef int32_t[::1] likely  # and [labels]

    def __init__(self, guess, speller):
        self.word_clues, self.clues = WordClues(guess.relatives, speller), HashFinder(guess.clues)
        self.weights, self.label_parts = SparseRows(guess.weights), SparseRows(guess.label_parts)
        self.factors, self.likely = np.zeros(guess.weights.n_columns), np.zeros(guess.label_parts.shape[0], np.int32)
        parts, first = guess.label_parts.columns, guess.label_parts.first
        require(is_within(parts, len(self.factors)) and is_within(first, len(parts) + 1), "parts of labels")

    cdef int mix(
        self, str text, int mode, int other_case, list of_entries, double* guess, Py_ssize_t n
    ) except -1:
        """Replace a guess over n labels with the geometric mean of that and this one."""
        require(n == self.likely.shape[0], "a guess")
        self.weigh_parts(self.word_clues.read(text, mode, other_case, of_entries))
        cdef const int64_t* first = &self.label_parts.first[0]
        cdef const int64_t* parts = &self.label_parts.columns[0]
        cdef const double* factors = &self.factors[0]
        cdef int32_t* likely = &self.likely[0]
        cdef Py_ssize_t i, cell, label, n_likely = above(NEGLIGIBLE, guess, n, likely)
        cdef double value, total = 0
        for label in range(n):
            guess[label] = guess[label] if guess[label] > NEGLIGIBLE else 0
        for i in range(n_likely):
            label = likely[i]
            value = sqrt(guess[label])
            for cell in range(first[label], first[label + 1]):
                value *= factors[parts[cell]]
            guess[label] = value
            total += value
        for i in range(n_likely):
            guess[likely[i]] /= max(total, TINY)
        return 0

    cdef int weigh_parts(self, Py_ssize_t n_clues) except -1:
        """The root of what the clues that were just read give each part, into `factors`."""
        cdef Py_ssize_t i, cell
        cdef int64_t[::1] rows = self.word_clues.keys  # each key is replaced by its row of weights
        memset(&self.factors[0], 0, self.factors.shape[0] * sizeof(double))
        # A step at a time for all clues, so that their waits for memory overlap.
        for i in range(n_clues):
            rows[i] = self.clues.get(rows[i]).number
        for i in range(n_clues):
            cell = self.weights.first[rows[i]]
            if cell < self.weights.columns.shape[0]:
                prefetch(&self.weights.columns[cell])
                prefetch(&self.weights.values[cell])
        for i in range(n_clues):
            for cell in range(self.weights.first[rows[i]], self.weights.first[rows[i] + 1]):
                self.factors[self.weights.columns[cell]] += self.weights.values[cell]
        for i in range(self.factors.shape[0]):
            self.factors[i] = exp(self.factors[i] / 2) if self.factors[i] else 1
        return 0
