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
    cdef object spell
    cdef StringFinder lowers
    cdef HashFinder features
    cdef const int16_t[::1] commonest
    cdef const int32_t[::1] dense_rows
    cdef const int64_t[::1] groups, sparse_first, sparse_columns
    cdef const float[::1] sparse_values
    cdef const float[:, ::1] dense
    cdef const double[::1] weights
    cdef const double[:, ::1] base, coarse_base
    cdef const uint8_t[:, ::1] allowed
    cdef Py_ssize_t n_labels, n_groups
    # Scratch space.
    cdef uint64_t[::1] keys
    cdef int32_t[::1] numbers  # of the keys' features
    cdef float[:, ::1] sums
    cdef double[:, ::1] coarse_sums
    cdef double[::1] coarse, within

    def __init__(self, guess, known, spell):
        self.spell, self.lowers, self.commonest = spell, known.lowers.finder, known.commonest
        self.features, self.weights = HashFinder(guess.features), guess.weights
        self.dense_rows, self.dense = guess.sums.dense_rows, guess.sums.dense
        sparse = guess.sums.sparse
        self.sparse_first, self.sparse_columns = sparse.first, sparse.columns
        self.sparse_values = sparse.values
        self.base, self.allowed = guess.base, guess.allowed.view(np.uint8)
        self.groups = np.ascontiguousarray(known.groups, np.int64)
        self.n_labels, self.n_groups = len(known.groups), known.groups.max() + 1
        require(guess.base.shape == guess.allowed.shape == (N_CLASSES, self.n_labels), "a guesser")
        require(self.dense.shape[1] == self.n_labels and len(guess.weights) == N_EXPERTS, "a guesser")
        require(known.groups.min() >= 0, "groups")
        self.coarse_base = np.array([np.bincount(known.groups, row) for row in guess.base])
        self.keys, self.numbers = np.zeros(N_FEATURES, np.uint64), np.zeros(N_FEATURES, np.int32)
        self.sums = np.zeros((N_EXPERTS, self.n_labels), np.float32)
        self.coarse_sums = np.zeros((N_EXPERTS, self.n_groups))
        self.coarse, self.within = np.zeros((2, self.n_groups))

    cdef int guess(self, str text, int mode, int other_case, double trust, double* result) except -1:
        """`other_case` is the commonest label of the word's other case forms, or 0."""
        cdef uint64_t* keys = &self.keys[0]
        cdef Py_ssize_t word_class = self.read(text, mode, other_case, keys), label
        self.add_up_chains(keys)
        if self.n_groups == self.n_labels:
            product(self, &self.sums[0, 0], &self.base[word_class, 0], self.n_labels, trust, result)
        else:
            self.product_by_groups(word_class, trust, result)
        cdef const uint8_t* allowed = &self.allowed[word_class, 0]
        for label in range(self.n_labels):
            result[label] *= allowed[label]
        normalise(result, self.n_labels)
        return 0

    cdef int read(self, str text, int mode, int other_case, uint64_t* keys) except -1:
        """Write the word's keys, and return its class: `read_features` and `feature_keys`."""
        spelt, lower = self.spell(text), text.lower()
        cdef int kind = spelt[0], word_class = kind, column
        cdef bint has_hyphen = spelt[1], caseless = mode == CASELESS and kind <= CAPITALS
        if caseless:
            word_class = ANY_CASE
        elif mode == FIRST and kind == CAPITALISED:
            word_class = CAPITALISED_FIRST
        if has_hyphen and kind < URL:
            word_class += N_CLASSES // 2

        self.hash_chain(lower, True, PREFIX_COLUMN, keys)
        self.hash_chain(lower, False, SHAPE_COLUMN - PREFIX_COLUMN, keys + PREFIX_COLUMN)
        keys[SHAPE_COLUMN] = spelt[4 if caseless else 2]
        keys[SHAPE_COLUMN + 1] = spelt[5 if caseless else 3]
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

    cdef int add_up_chains(self, const uint64_t* keys) except -1:
        """`ChainSums`, into `sums`."""
        cdef int32_t* numbers = &self.numbers[0]
        cdef Py_ssize_t expert, column, cell, dense_row
        for column in range(N_FEATURES):
            numbers[column] = self.features.get(keys[column]).number
        for expert in range(N_EXPERTS):
            dense_row = 0
            for column in range(EXPERT_COLUMNS[expert], EXPERT_COLUMNS[expert + 1]):
                dense_row = self.dense_rows[numbers[column]] or dense_row
            memcpy(&self.sums[expert, 0], &self.dense[dense_row, 0], self.n_labels * sizeof(float))
            for column in range(EXPERT_COLUMNS[expert], EXPERT_COLUMNS[expert + 1]):
                for cell in range(
                    self.sparse_first[numbers[column]], self.sparse_first[numbers[column] + 1]
                ):
                    self.sums[expert, self.sparse_columns[cell]] += self.sparse_values[cell]
        return 0

    cdef int product_by_groups(self, Py_ssize_t word_class, double trust, double* result) except -1:
        """Coarse labels get their shares first. Within a share, the prefix is silent."""
        cdef Py_ssize_t expert, label, group
        cdef const float* sums
        cdef const int64_t* groups = &self.groups[0]
        cdef double* coarse = &self.coarse[0]
        cdef double* within = &self.within[0]
        cdef double* by_group
        cdef Py_ssize_t n_labels = self.n_labels
        for expert in range(N_EXPERTS):
            sums, by_group = &self.sums[expert, 0], &self.coarse_sums[expert, 0]
            memset(by_group, 0, self.n_groups * sizeof(double))
            for label in range(n_labels):
                if sums[label]:
                    by_group[groups[label]] += sums[label]
        cdef const double* coarse_base = &self.coarse_base[word_class, 0]
        product(self, &self.coarse_sums[0, 0], coarse_base, self.n_groups, trust, &self.coarse[0])
        memset(&self.sums[PREFIX_EXPERT, 0], 0, n_labels * sizeof(float))
        product(self, &self.sums[0, 0], &self.base[word_class, 0], self.n_labels, trust, result)
        memset(within, 0, self.n_groups * sizeof(double))
        for label in range(n_labels):
            within[groups[label]] += result[label]
        for group in range(self.n_groups):
            coarse[group] /= max(within[group], TINY)
        for label in range(n_labels):
            result[label] *= coarse[groups[label]]
        return 0


cdef int product(
    Guesser guesser, cython.floating* sums, const double* base, Py_ssize_t n, double trust, double* result
) except -1:
    """b times the product of (p / b) ^ weight. `sums` is [experts, n], and mostly zero."""
    cdef const double* weights = &guesser.weights[0]
    cdef Py_ssize_t i, expert
    cdef double total, inverse, largest = -INFINITY
    for i in range(n):
        total, inverse = 0, 1 / max(base[i], TINY)
        for expert in range(N_EXPERTS):
            if sums[expert * n + i]:
                total += weights[expert] * log(sums[expert * n + i] * inverse + 1)
        result[i] = total * trust
        largest = max(largest, result[i])
    cdef double of_zero = exp(-largest)
    for i in range(n):
        result[i] = (exp(result[i] - largest) if result[i] else of_zero) * base[i]
    return 0
