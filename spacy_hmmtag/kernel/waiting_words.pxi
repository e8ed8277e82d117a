# The waiting copies of labels. It must equal `tagging.waiting_words`.

cdef enum:  # `counts.auxiliaries.Role`
    BOUNDARY_ROLE, AUXILIARY_ROLE, VERB_ROLE, ADVERB_ROLE, PUNCTUATION_ROLE, OTHER_ROLE

cdef enum:
    MOST_COPIES = 8  # as each has a bit of a byte


cdef struct Waiting:  # at one position
    uint8_t started  # the copy that it starts
    uint8_t reached  # a bit for each copy that may reach it


@cython.final
cdef class WaitingWords:
    """Its user holds the cache's lock."""

    cdef CandidateStore store
    cdef uint8_t[::1] copy_of  # [the first entries]: 0 but for an auxiliary's
    cdef const int8_t[::1] roles
    cdef const double[::1] log_prior
    cdef KeyMap widened

    def __init__(self, WordCache cache not None, copy_of, roles, log_prior):
        self.store, self.roles, self.log_prior = cache.store, roles, log_prior
        self.widened, self.copy_of = KeyMap(), np.zeros(max(copy_of) + 1, np.uint8)
        require(max(copy_of.values()) < MOST_COPIES, "copies")
        for entry, copy in copy_of.items():
            self.copy_of[entry] = copy

    def widen(self, int32_t[::1] entries):
        cdef Py_ssize_t start, position, n = entries.shape[0]
        cdef Waiting* waiting = <Waiting*> memset(resized(NULL, 2 * n + 2), 0, 2 * n)
        cdef int copy
        try:
            for start in range(n):
                copy = self.copy_of[entries[start]] if entries[start] < self.copy_of.shape[0] else 0
                if not copy:
                    continue
                position = start + 1
                while self.likeliest_role(entries[position]) == ADVERB_ROLE:
                    position += 1
                if self.likeliest_role(entries[position]) != OTHER_ROLE:
                    continue
                waiting[start].started, position = copy, start + 1
                while not (self.ends_wait(entries[position]) or waiting[position].reached >> copy & 1):
                    waiting[position].reached |= 1 << copy
                    position += 1
            for position in range(n):
                if waiting[position].started or waiting[position].reached:
                    entries[position] = self.entry_for(entries[position], waiting[position])
        finally:
            free(waiting)

    cdef int likeliest_role(self, Py_ssize_t entry) except -1:
        cdef CandidateTable table = self.store.table
        cdef Py_ssize_t candidate, best = 0
        cdef double score, best_score = -INFINITY
        for candidate in range(table.first[entry], table.first[entry] + table.sizes[entry]):
            score = table.scores[candidate] + self.log_prior[table.labels[candidate]]
            if score > best_score:
                best, best_score = table.labels[candidate], score
        return self.roles[best]

    cdef bint ends_wait(self, Py_ssize_t entry) except -1:
        cdef CandidateTable table = self.store.table
        cdef Py_ssize_t candidate
        for candidate in range(table.first[entry], table.first[entry] + table.sizes[entry]):
            if self.roles[table.labels[candidate]] > VERB_ROLE:
                return False
        return True

    cdef int32_t entry_for(self, Py_ssize_t source, Waiting waiting) except -1:
        cdef uint64_t key = source << 16 | waiting.started << 8 | waiting.reached
        if self.widened.get(key):
            return self.widened.get(key)
        cdef CandidateTable table = self.store.table
        cdef Py_ssize_t first = table.first[source], copy, old, role, entry, new
        copies = []  # each new label, and the candidate that it copies
        for copy in range(MOST_COPIES):
            for old in range(first, first + table.sizes[source]):
                role = self.roles[table.labels[old]]
                is_own = copy == (waiting.started if role == AUXILIARY_ROLE else 0)
                if is_own or (role > VERB_ROLE and waiting.reached >> copy & 1):
                    copies.append((copy * self.roles.shape[0] + table.labels[old], old))
        entry = self.store.new_entry(len(copies))
        self.store.copy_columns(entry, table, source)
        for new, (label, old) in enumerate(copies, self.store.first[entry]):
            self.store.copy_candidate(new, table, old)
            self.store.labels[new] = label
        self.widened.set(key, entry)
        return entry
