# Finding the best path through a lattice. It must equal `tagger.decode.viterbi`.
#
# The automaton is the transition model, and its memory is how many labels back it looks.
# A state is a pair of a candidate and a state of the automaton. Where the lattice's memory is two,
# it also holds the candidate before. States are kept in the order in which `decode.graph` numbers
# them, so that ties break as they do in numpy.

cdef enum:
    BLOCK = 64  # positions
    AHEAD = 6  # positions, by which it asks for memory before it needs it


cdef struct State:
    double value  # of the best path to it
    int32_t candidate
    int32_t automaton_state
    uint32_t source  # in the trail


cdef struct Step:
    uint32_t source
    int32_t label


cdef struct Workspace:
    State* sources  # at the position before
    State* states  # at this position
    Step* trail  # for every state since the last position that had only one
    double* scores  # of the candidates of some positions, whatever their neighbours' labels are
    LookUp* look_ups  # of the neighbouring words' parts in those
    Py_ssize_t n_sources, n_states, n_steps, state_room, step_room


cdef inline int make_room(Workspace* work, Py_ssize_t n_states) except -1 nogil:
    """For this many states at the next position."""
    if n_states > work.state_room:
        work.state_room = 2 * n_states + 64
        work.sources = <State*> resized(work.sources, work.state_room * sizeof(State))
        work.states = <State*> resized(work.states, work.state_room * sizeof(State))
    if work.n_steps + n_states > work.step_room:
        work.step_room = 2 * (work.n_steps + n_states) + 256
        # A step is numbered in 32 bits, and no allocator gives -1 bytes.
        work.trail = <Step*> resized(work.trail, -1 if work.step_room >> 32 else work.step_room * sizeof(Step))
    return 0


cdef inline void offer(Workspace* work, Py_ssize_t first_rival, State state) noexcept nogil:
    """Keep the best way to each of the automaton's states, among those from `first_rival` on."""
    cdef State* states = work.states
    cdef Py_ssize_t at = first_rival
    while at < work.n_states and states[at].automaton_state < state.automaton_state:
        at += 1
    if at == work.n_states or states[at].automaton_state != state.automaton_state:
        if at < work.n_states:
            memmove(&states[at + 1], &states[at], (work.n_states - at) * sizeof(State))
        states[at] = state
        work.n_states += 1
    elif state.value > states[at].value:
        states[at] = state


@cython.final
cdef class Decoder:
    """Called with the other two parts of a lattice, it gives each position's label."""

    cdef const float[:, ::1] transitions
    cdef const int32_t[:, ::1] moves
    cdef const int32_t[::1] move_rows, label_columns
    cdef const float[::1] by_label
    cdef HashFinder by_word
    cdef bint has_affinity
    cdef bint is_short  # the automaton looks at most two labels back
    cdef bint keeps_pairs  # there is one state for each pair of neighbouring candidates
    cdef CandidateTable last_table  # kept, as the next lattice will most likely have it too
    cdef Py_ssize_t n_sound  # of its entries. What has been written to a table never changes.

    def __init__(self, automaton, affinity):
        self.transitions = automaton.scores
        self.moves = np.ascontiguousarray(automaton.moves, np.int32)
        self.move_rows = np.ascontiguousarray(automaton.move_rows, np.int32)
        require(self.moves.shape[1] == self.transitions.shape[1], "an automaton")
        require(self.move_rows.shape[0] == self.transitions.shape[0], "an automaton")
        require(is_within(automaton.moves, len(automaton.scores)), "an automaton")
        require(is_within(automaton.move_rows, len(automaton.moves)), "an automaton")
        self.has_affinity = affinity is not None
        self.is_short = automaton.memory <= 2
        self.keeps_pairs = max(automaton.memory, 1 + self.has_affinity) == 2
        if self.has_affinity:
            self.by_label, self.by_word = affinity.by_label, HashFinder(affinity.by_word)
            self.label_columns = np.ascontiguousarray(affinity.label_columns, np.int32)
            require(self.label_columns.shape[0] == self.transitions.shape[1], "an affinity")
            require(is_within(affinity.label_columns, 2**30), "an affinity")

    def __call__(self, IntList given not None, source):
        cdef CandidateTable table = self.last_table
        if table is None or table.source is not source:
            table = CandidateTable(source)
            self.last_table, self.n_sound = table, 0
        self.check(table, given)
        cdef IntList entries = given.part(0, len(given)), path = IntList()  # no other thread has these
        path.pad(len(entries))
        cdef Workspace work
        memset(&work, 0, sizeof(work))
        try:
            with nogil:
                self.decode(&work, table, entries._values, entries._length, path._values)
        finally:
            PyMem_RawFree(work.sources)
            PyMem_RawFree(work.states)
            PyMem_RawFree(work.trail)
            PyMem_RawFree(work.scores)
            PyMem_RawFree(work.look_ups)
        return path

    cdef check(self, CandidateTable table, IntList entries):
        cdef Py_ssize_t position
        for position in range(len(entries)):
            require(entries.get(position) >= 0, "an entry")
            while self.n_sound <= entries.get(position):
                require(self.is_sound(table, self.n_sound), "an entry")
                self.n_sound += 1
        require(entries.get(0) == 0 == entries.get(len(entries) - 1) and table.sizes[0] == 1, "a boundary")

    @cython.boundscheck(False)  # `check` has checked each entry, and `__init__` the rest
    cdef int decode(
        self, Workspace* work, CandidateTable table, const int32_t* entries, Py_ssize_t length, int32_t* path
    ) except -1 nogil:
        cdef Py_ssize_t position, i, entry, candidate, step, traced = 0, fetched = 0
        cdef const double* score = NULL
        cdef const float* row
        cdef bint is_choice
        make_room(work, 1)
        work.sources[0] = State(0, table.first[0], self.moves[self.move_rows[0], 0], 0)
        work.n_sources = work.n_steps = 1
        for position in range(1, length):
            if position % BLOCK == 1:
                score = self.score_block(work, table, entries, position, min(position + BLOCK, length))
            entry = entries[position]
            while fetched < min(position + AHEAD, length - 1):
                self.fetch_affinities(table, entries[fetched], entries[fetched + 1])
                fetched += 1
            is_choice = table.sizes[entry] > 1 or work.n_sources > 1
            make_room(work, work.n_sources * table.sizes[entry])
            for i in range(work.n_sources if is_choice else 0):  # so that the waits for memory overlap
                row = &self.transitions[work.sources[i].automaton_state, 0]
                for candidate in range(table.first[entry], table.first[entry] + table.sizes[entry]):
                    prefetch(row + table.labels[candidate])
            for candidate in range(table.first[entry], table.first[entry] + table.sizes[entry]):
                self.extend(work, table, candidate, score[0], is_choice)
                score += 1

            for i in range(work.n_states):
                work.trail[work.n_steps + i].source = work.states[i].source
                work.trail[work.n_steps + i].label = table.labels[work.states[i].candidate]
            work.n_steps += work.n_states
            work.sources, work.states = work.states, work.sources
            work.n_sources, work.n_states = work.n_states, 0

            if work.n_sources == 1:  # every path comes through here, so all before is decided
                step = work.n_steps - 1
                for i in range(position, traced, -1):
                    path[i] = work.trail[step].label
                    step = work.trail[step].source
                traced, work.n_steps, work.sources[0].value = position, 1, 0
        return 0

    @cython.boundscheck(False)
    cdef inline void extend(
        self, Workspace* work, CandidateTable table, Py_ssize_t candidate, double score, bint is_choice
    ) noexcept nogil:
        """Add the states in which the paths so far end, once they have taken this candidate."""
        cdef const State* sources = work.sources
        cdef Py_ssize_t label = table.labels[candidate], n_sources = work.n_sources, i = 0, best
        cdef Py_ssize_t first_rival = work.n_states
        cdef int32_t earlier
        cdef double value, other
        while i < n_sources:
            best, earlier = i, sources[i].candidate
            value = sources[i].value + self.transitions[sources[i].automaton_state, label]
            i += 1
            # With a short memory, all paths through the same two candidates lead to one state.
            while self.is_short and i < n_sources and sources[i].candidate == earlier:
                other = sources[i].value + self.transitions[sources[i].automaton_state, label]
                best, value = i if other > value else best, other if other > value else value
                i += 1
            if self.has_affinity and is_choice:
                value += self.for_labels(table, earlier, candidate, False)
            offer(
                work,
                work.n_states if self.keeps_pairs else first_rival,
                State(
                    value + score,
                    candidate,
                    self.moves[self.move_rows[sources[best].automaton_state], label],
                    work.n_steps - n_sources + best,
                ),
            )

    @cython.boundscheck(False)
    cdef const double* score_block(
        self, Workspace* work, CandidateTable table, const int32_t* entries, Py_ssize_t start, Py_ssize_t stop
    ) except NULL nogil:
        """The scores of some positions' candidates, given the words on each side."""
        cdef Py_ssize_t position, i, term, n = 0
        cdef uint64_t row, before, after
        for position in range(start, stop):
            n += table.sizes[entries[position]]
        work.scores = <double*> resized(work.scores, n * sizeof(double))
        cdef Py_ssize_t n_terms = table.word_rows.shape[1] * self.has_affinity, n_look_ups = 0
        work.look_ups = <LookUp*> resized(work.look_ups, (2 * n * n_terms + 1) * sizeof(LookUp))
        cdef Py_ssize_t first, done = 0
        for position in range(start, stop):
            first, n = table.first[entries[position]], table.sizes[entries[position]]
            for i in range(n):
                work.scores[done + i] = table.scores[first + i]
            for term in range(n_terms if n > 1 else 0):  # an only candidate gives every path the same
                before = table.word_columns[entries[position - 1], term]
                after = table.word_columns[entries[position + 1], term] + 1
                for i in range(n):
                    row = table.word_rows[first + i, term]
                    if row:
                        work.look_ups[n_look_ups] = LookUp(row + before, done + i, NULL)
                        work.look_ups[n_look_ups + 1] = LookUp(row + after, done + i, NULL)
                        n_look_ups += 2
            done += n
        if n_look_ups:
            self.by_word.add_scores(work.look_ups, n_look_ups, work.scores)
        return work.scores

    @cython.boundscheck(False)
    cdef inline bint is_sound(self, CandidateTable table, size_t entry) noexcept nogil:
        """Whether it has candidates, and all that they point to lies within the tables."""
        if entry >= <size_t> table.first.shape[0]:
            return False
        cdef Py_ssize_t first = table.first[entry], stop = first + table.sizes[entry], candidate, term
        cdef bint is_sound = 0 <= first < stop <= table.labels.shape[0]
        for candidate in range(first, stop if is_sound else first):
            is_sound &= 0 <= table.labels[candidate] < self.transitions.shape[1]
            for term in range(table.n_label_terms * self.has_affinity):
                is_sound &= table.label_rows[candidate, term, 0] >= 0
                is_sound &= 0 <= table.label_rows[candidate, term, 1] < self.by_label.shape[0]
        return is_sound

    @cython.boundscheck(False)
    cdef inline double for_labels(
        self, CandidateTable table, Py_ssize_t left, Py_ssize_t right, bint only_fetch
    ) noexcept nogil:
        """What two neighbouring candidates give each other. It can also just ask for the memory."""
        cdef Py_ssize_t before = self.label_columns[table.labels[left]]
        cdef Py_ssize_t after = self.label_columns[table.labels[right]] + 1
        cdef Py_ssize_t i, n = 2 * table.n_label_terms
        cdef const int32_t* of_right = &table.label_rows[right, 0, 0]
        cdef const int32_t* of_left = &table.label_rows[left, 0, 0]
        cdef const float* one
        cdef const float* other
        cdef double total = 0
        for i in range(0, n, 2):
            one = &self.by_label[min(of_right[i] + before, <Py_ssize_t> of_right[i + 1])]
            other = &self.by_label[min(of_left[i] + after, <Py_ssize_t> of_left[i + 1])]
            if only_fetch:
                prefetch(one)
                prefetch(other)
            else:
                total += <double> one[0] + other[0]
        return total

    @cython.boundscheck(False)
    cdef inline void fetch_affinities(self, CandidateTable table, Py_ssize_t one, Py_ssize_t next) noexcept nogil:
        """Ask for the memory that two neighbouring entries will soon need."""
        cdef Py_ssize_t left, right
        if self.has_affinity and table.sizes[one] * table.sizes[next] > 1:
            for left in range(table.first[one], table.first[one] + table.sizes[one]):
                for right in range(table.first[next], table.first[next] + table.sizes[next]):
                    self.for_labels(table, left, right, True)
