# Guessing one word's labels from its spelling, which is g(t | w).
#
# It must equal `guesser`, `guesser_features` and `chain_sums` in `tagger.models.default`.

cdef int FIRST = words.FIRST, CASELESS = words.CASELESS
cdef int CAPITALISED = spelling.Kind.CAPITALISED, CAPITALS = spelling.Kind.CAPITALS
cdef int URL = spelling.Kind.URL, CAPITALISED_FIRST = guesser_features.CAPITALISED_FIRST
cdef int ANY_CASE = guesser_features.ANY_CASE, N_CLASSES = guesser_features.N_CLASSES
cdef int ENDING_LETTERS = guesser_features.ENDING_LETTERS
cdef int STEM_LETTERS = guesser_features.STEM_LETTERS, KEY_BITS = guesser_features.KEY_BITS
cdef int N_EXPERTS = len(guesser_features.EXPERT_NAMES), N_FEATURES = len(guesser_features.EXPERTS)
cdef int PREFIX_EXPERT = guesser_features.EXPERT_NAMES.index("prefix")
cdef const uint64_t[:, ::1] MIXERS = guesser_features.MIXERS.view(np.uint64)
# Where each expert's columns start among a word's keys.
cdef const int64_t[::1] EXPERT_COLUMNS = arrays.offsets(np.bincount(guesser_features.EXPERTS))
cdef int PREFIX_COLUMN, SHAPE_COLUMN, OTHER_CASE_COLUMN, STEM_COLUMN
_, PREFIX_COLUMN, SHAPE_COLUMN, OTHER_CASE_COLUMN, STEM_COLUMN, _ = EXPERT_COLUMNS


@cython.final
cdef class Guesser:
    cdef Speller speller
    cdef StringFinder lowers
    cdef HashFinder features
    cdef const int16_t[::1] commonest
    cdef const int32_t[::1] dense_rows
    cdef const int64_t[::1] groups, sparse_first, sparse_columns
    cdef const float[::1] sparse_values
    cdef const float[:, ::1] dense
    cdef const double[::1] weights
    cdef const double[:, ::1] base, coarse_base, allowed
    cdef Py_ssize_t n_labels, n_groups
    # For each row of `dense`, once a word has needed it: the trust at which its factors were
    # worked out, those factors for each label, and its sums for each group.
    cdef double[:, ::1] row_trusts, row_sums
    cdef double[:, :, ::1] row_factors
    # Scratch space.
    cdef uint64_t[::1] keys
    cdef int32_t[::1] numbers  # of the keys' features
    cdef int32_t[::1] narrow  # the labels that one expert's narrow features have
    cdef float[::1] sums  # [labels]: that expert's sums for those, and 0 for any other
    cdef double[::1] coarse_sums, coarse, within

    def __init__(self, guess, known, speller):
        self.speller, self.lowers, self.commonest = speller, known.lowers.finder, known.commonest
        self.features, self.weights = HashFinder(guess.features), guess.weights
        self.dense_rows, self.dense = guess.sums.dense_rows, guess.sums.dense
        sparse = guess.sums.sparse
        self.sparse_first, self.sparse_columns = sparse.first, sparse.columns
        self.sparse_values = sparse.values
        self.base, self.allowed = guess.base, guess.allowed.astype(np.float64)
        self.groups = np.ascontiguousarray(known.groups, np.int64)
        self.n_labels, self.n_groups = len(known.groups), known.groups.max() + 1
        require(guess.base.shape == guess.allowed.shape == (N_CLASSES, self.n_labels), "a guesser")
        require(self.dense.shape[1] == self.n_labels and len(guess.weights) == N_EXPERTS, "a guesser")
        require(known.groups.min() >= 0, "groups")
        self.coarse_base = np.array([np.bincount(known.groups, row) for row in guess.base])
        self.keys, self.numbers = np.zeros(N_FEATURES, np.uint64), np.zeros(N_FEATURES, np.int32)
        self.narrow, self.sums = np.zeros(self.n_labels, np.int32), np.zeros(self.n_labels, np.float32)
        self.coarse_sums, self.coarse, self.within = np.zeros((3, self.n_groups))
        n_rows = self.dense.shape[0]
        self.row_trusts, self.row_sums = np.full((2, n_rows), -1.0), np.zeros((n_rows, self.n_groups))
        self.row_factors = np.empty((2, n_rows, self.n_labels))

    cdef int guess(self, SpeltWord word, int mode, int other_case, double trust, double* result) except -1:
        """b times the product of (p / b) ^ weight, where p / b is proportional to 1 + sums / b.

        `other_case` is the commonest label of the word's other case forms, or 0.
        """
        cdef uint64_t* keys = &self.keys[0]
        cdef Py_ssize_t word_class = self.read(word.plain, word.lower, mode, other_case, keys), i
        for i in range(N_FEATURES):
            self.numbers[i] = self.features.get(keys[i]).number
        memcpy(result, &self.base[word_class, 0], self.n_labels * sizeof(double))
        memset(&self.coarse[0], 0, self.n_groups * sizeof(double))
        for i in range(N_EXPERTS):
            self.consult(i, word_class, trust, result)
        if self.n_groups < self.n_labels:
            self.share_by_groups(word_class, result)
        multiply(result, &self.allowed[word_class, 0], self.n_labels)
        normalise(result, self.n_labels)
        return 0

    cdef int read(self, str text, str lower, int mode, int other_case, uint64_t* keys) except -1:
        """Write the word's keys, and return its class: `read_features` and `feature_keys`."""
        cdef Spelling spelt = self.speller.spell(text)
        cdef int kind = spelt.kind, word_class = kind, column
        cdef bint has_hyphen = spelt.has_hyphen, caseless = mode == CASELESS and kind <= CAPITALS
        if caseless:
            word_class = ANY_CASE
        elif mode == FIRST and kind == CAPITALISED:
            word_class = CAPITALISED_FIRST
        if has_hyphen and kind < URL:
            word_class += N_CLASSES // 2

        self.hash_chain(lower, True, PREFIX_COLUMN, keys)
        self.hash_chain(lower, False, SHAPE_COLUMN - PREFIX_COLUMN, keys + PREFIX_COLUMN)
        keys[SHAPE_COLUMN] = spelt.short_caseless_shape if caseless else spelt.short_shape
        keys[SHAPE_COLUMN + 1] = spelt.caseless_shape if caseless else spelt.shape
        keys[OTHER_CASE_COLUMN] = 0 if caseless else 1 + other_case
        keys[STEM_COLUMN] = self.stem(lower, has_hyphen, keys)
        for column in range(N_FEATURES):
            if keys[column]:
                keys[column] += (word_class + 1) * MIXERS[0, N_FEATURES - 1]
                keys[column] = keys[column] * MIXERS[1, column] >> (64 - KEY_BITS)
        return word_class

    cdef int hash_chain(self, str lower, bint backwards, int n, uint64_t* hashes) except -1:
        cdef Py_ssize_t length = len(lower), i
        cdef uint64_t total = 0
        cdef Py_UCS4 character
        for i in range(n):
            character = lower[length - 1 - i if backwards else i] if i < length else 0
            total += <uint64_t> character * MIXERS[0, i]
            hashes[i] = total if character else 0
        return 0

    cdef uint64_t stem(self, str lower, bint has_hyphen, const uint64_t* suffixes) except? 1:
        cdef Py_ssize_t length = len(lower), n
        cdef uint64_t label
        if has_hyphen:
            label = self.commonest[self.lowers.id(lower.rpartition("-")[2])]
            if label:
                return label
        for n in range(1, min(<Py_ssize_t> ENDING_LETTERS, length - STEM_LETTERS) + 1):
            label = self.commonest[self.lowers.id(lower[: length - n])]
            if label:
                return suffixes[n - 1] + label
        return 0

    cdef int consult(self, int expert, Py_ssize_t word_class, double trust, double* result) except -1:
        """Multiply `result` by one expert's factors, and add their logarithms for groups to `coarse`.

        Most labels have just the factor of the chain's last wide feature, which is remembered.
        """
        cdef Py_ssize_t row = 0, n_narrow = 0, column, cell, label, i
        cdef bint is_grouped = self.n_groups < self.n_labels
        cdef double weight = trust * self.weights[expert]
        for column in range(EXPERT_COLUMNS[expert], EXPERT_COLUMNS[expert + 1]):
            row = self.dense_rows[self.numbers[column]] or row
        cdef const double* base = &self.base[word_class, 0]
        cdef const double* factors = self.factors_of(row, base, weight, trust)
        memcpy(&self.coarse_sums[0], &self.row_sums[row, 0], is_grouped * self.n_groups * sizeof(double))
        for column in range(EXPERT_COLUMNS[expert], EXPERT_COLUMNS[expert + 1]):
            for cell in range(
                self.sparse_first[self.numbers[column]], self.sparse_first[self.numbers[column] + 1]
            ):
                label = self.sparse_columns[cell]
                if not self.sums[label]:
                    self.narrow[n_narrow], self.sums[label] = label, self.dense[row, label]
                    n_narrow += 1
                self.sums[label] += self.sparse_values[cell]

        cdef bint is_silent = is_grouped and expert == PREFIX_EXPERT  # within a group
        if row and not is_silent:
            multiply(result, factors, self.n_labels)
        for i in range(n_narrow):
            label = self.narrow[i]
            if not is_silent:
                result[label] *= pow(self.sums[label] / max(base[label], TINY) + 1, weight) / factors[label]
            self.coarse_sums[self.groups[label]] += <double> self.sums[label] - self.dense[row, label]
            self.sums[label] = 0
        for i in range(self.n_groups if is_grouped else 0):
            if self.coarse_sums[i]:
                self.coarse[i] += weight * log(self.coarse_sums[i] / max(self.coarse_base[word_class, i], TINY) + 1)
        return 0

    cdef const double* factors_of(
        self, Py_ssize_t row, const double* base, double weight, double trust
    ) except NULL:
        """(1 + sums / b) ^ weight for a row of `dense`, which is of one class and one expert."""
        cdef Py_ssize_t label, is_shared = trust != 1  # with a cluster
        cdef double* factors = &self.row_factors[is_shared, row, 0]
        cdef const float* sums = &self.dense[row, 0]
        if self.row_trusts[is_shared, row] != trust:
            for label in range(self.n_labels):
                factors[label] = pow(sums[label] / max(base[label], TINY) + 1, weight) if sums[label] else 1
                if self.n_groups < self.n_labels and self.row_trusts[0, row] == self.row_trusts[1, row] == -1:
                    self.row_sums[row, self.groups[label]] += sums[label]
            self.row_trusts[is_shared, row] = trust
        return factors

    cdef int share_by_groups(self, Py_ssize_t word_class, double* result) except -1:
        """Each group gets the share that `coarse` gives it, and its labels divide that."""
        cdef const int64_t* groups = &self.groups[0]
        cdef double* coarse = &self.coarse[0]
        cdef double* within = &self.within[0]
        cdef Py_ssize_t label, group
        memset(within, 0, self.n_groups * sizeof(double))
        for label in range(self.n_labels):
            within[groups[label]] += result[label]
        for group in range(self.n_groups):
            coarse[group] = exp(coarse[group]) * self.coarse_base[word_class, group] / max(within[group], TINY)
        for label in range(self.n_labels):
            result[label] *= coarse[groups[label]]
        return 0
