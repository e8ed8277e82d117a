# The second guess at one word's label. It must equal `tagger.models.default.part_guess`.

cdef double NEGLIGIBLE = part_guess.NEGLIGIBLE


@cython.final
cdef class PartGuesser:
    cdef WordClues word_clues
    cdef HashFinder clues
    cdef SparseRows weights, label_parts
    cdef double[::1] factors  # scratch space, [parts]
    cdef int64_t[::1] rows  # and [clues of a word]

    def __init__(self, guess, speller):
        self.word_clues, self.clues = WordClues(guess.relatives, speller), HashFinder(guess.clues)
        self.weights, self.label_parts = SparseRows(guess.weights), SparseRows(guess.label_parts)
        self.factors, self.rows = np.zeros(guess.weights.n_columns), np.zeros(0, np.int64)
        parts, first = guess.label_parts.columns, guess.label_parts.first
        is_within = 0 <= parts.min() <= parts.max() < len(self.factors) and first.max() == len(parts)
        require(is_within and first[0] == 0 and (np.diff(first) >= 0).all(), "parts of labels")

    cdef int mix(
        self, str text, int mode, int other_case, list of_entries, double* guess, Py_ssize_t n
    ) except -1:
        """Replace a guess over n labels with the geometric mean of that and this one."""
        cdef Py_ssize_t clue, cell, part, label
        cdef double value
        cdef list keys = self.word_clues.of(text, mode, other_case, of_entries)
        cdef Py_ssize_t i, n_keys = len(keys)
        if n_keys > self.rows.shape[0]:
            self.rows = np.zeros(2 * n_keys, np.int64)
        memset(&self.factors[0], 0, self.factors.shape[0] * sizeof(double))
        # A step at a time for all clues, so that their waits for memory overlap.
        for i in range(n_keys):
            self.rows[i] = keys[i]
        for i in range(n_keys):
            self.rows[i] = self.clues.get(self.rows[i]).number
        for i in range(n_keys):
            cell = self.weights.first[self.rows[i]]
            if cell < self.weights.columns.shape[0]:
                prefetch(&self.weights.columns[cell])
                prefetch(&self.weights.values[cell])
        for i in range(n_keys):
            clue = self.rows[i]
            for cell in range(self.weights.first[clue], self.weights.first[clue + 1]):
                self.factors[self.weights.columns[cell]] += self.weights.values[cell]
        for part in range(self.factors.shape[0]):
            self.factors[part] = exp(self.factors[part] / 2)
        require(n == self.label_parts.first.shape[0] - 1, "a guess")
        cdef const int64_t* first = &self.label_parts.first[0]
        cdef const int64_t* parts = &self.label_parts.columns[0]
        cdef const double* factors = &self.factors[0]
        for label in range(n):
            if guess[label] <= NEGLIGIBLE:
                guess[label] = 0
                continue
            value = sqrt(guess[label])
            for cell in range(first[label], first[label + 1]):
                value *= factors[parts[cell]]
            guess[label] = value
        normalise(guess, n)
        return 0
