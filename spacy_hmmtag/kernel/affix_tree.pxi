# P(rule | affix). It must equal `models.affix_tree`, whose constants it copies.

cdef enum:
    AFFIX_LETTERS = 8

cdef double AFFIX_SMOOTHING = 2.0, NEGLIGIBLE = 1e-3


cdef struct Ranked:
    double probability
    int32_t rule


cdef struct Node:  # an `AffixNode`
    Py_ssize_t start, stop  # its rows of the examples
    Ranked* rules  # the likeliest first. They never move.
    Py_ssize_t n_rules
    bint is_last


cdef int by_rank(const void* one, const void* other) noexcept nogil:
    cdef Ranked a = (<const Ranked*> one)[0], b = (<const Ranked*> other)[0]
    if a.probability != b.probability:
        return -1 if a.probability > b.probability else 1
    return a.rule - b.rule


cdef inline double probability_at(Node node, int32_t rule) noexcept:
    cdef Py_ssize_t i
    for i in range(node.n_rules):
        if node.rules[i].rule == rule:
            return node.rules[i].probability
    return 0


@cython.final
cdef class AffixTree:
    """The root `AffixNode`, with all that have grown from it. Growing keeps the GIL throughout."""

    cdef const uint32_t[:, ::1] letters
    cdef const int32_t[::1] rules
    cdef double most_odds, enough
    cdef Node* nodes  # number 0 is the root
    cdef Py_ssize_t n_nodes
    cdef KeyMap longer  # from a node and a letter to a node
    cdef double[::1] weights  # [rules], scratch space that is left at zero

    def __init__(self, examples):
        self.letters, self.rules, self.most_odds, self.enough = examples
        require(examples.letters.shape == (AFFIX_LETTERS, len(examples.rules)), "affixes")
        self.longer, self.weights = KeyMap(), np.zeros(examples.rules.max() + 1)
        self.add_node(0, self.rules.shape[0], 0, Node(0, 0, NULL, 0, False))

    def __dealloc__(self):
        for i in range(self.n_nodes):
            free(self.nodes[i].rules)
        free(self.nodes)

    @property
    def probabilities(self):
        return self.rules_for("")

    def rules_for(self, str affix):
        cdef Node node = self.node_for(affix)
        return {node.rules[i].rule: node.rules[i].probability for i in range(node.n_rules)}

    cdef Node node_for(self, str affix) except *:
        cdef Py_ssize_t number = 0, depth = 0, longer
        cdef Py_UCS4 letter
        for letter in affix:
            if self.nodes[number].is_last:
                break
            longer = self.longer.get(number << 21 | <int> letter) or self.grow(number, depth, letter)
            if not longer:
                break
            number, depth = longer, depth + 1
        return self.nodes[number]

    cdef Py_ssize_t grow(self, Py_ssize_t number, Py_ssize_t depth, uint32_t letter) except -1:
        """The new node for an affix that is one letter longer, or 0 if no example has that."""
        cdef Node wider = self.nodes[number]
        cdef const uint32_t* letters = &self.letters[depth, 0]
        cdef Py_ssize_t start = bisect(letters, letter, wider.start, wider.stop)
        cdef Py_ssize_t stop = bisect(letters, letter + 1, start, wider.stop)
        if start == stop:
            return 0
        self.add_node(start, stop, depth + 1, wider)
        self.longer.set(number << 21 | letter, self.n_nodes - 1)
        return self.n_nodes - 1

    cdef int add_node(self, Py_ssize_t start, Py_ssize_t stop, int depth, Node wider) except -1:
        cdef Py_ssize_t i, n = 0, most = min(stop - start + wider.n_rules, self.weights.shape[0])
        self.nodes = <Node*> with_room(self.nodes, self.n_nodes, sizeof(Node))
        cdef Node* node = &self.nodes[self.n_nodes]
        cdef Ranked* ranked = <Ranked*> resized(NULL, most * sizeof(Ranked))
        node[0] = Node(start, stop, ranked, 0, True)
        self.n_nodes += 1

        for i in range(start, stop):
            if not self.weights[self.rules[i]]:
                ranked[n].rule = self.rules[i]
                n += 1
            self.weights[self.rules[i]] += 1
        cdef Py_ssize_t n_counted = n
        cdef double k = AFFIX_SMOOTHING * n_counted * (wider.n_rules > 0)
        for i in range(wider.n_rules):
            if not self.weights[wider.rules[i].rule]:
                ranked[n].rule = wider.rules[i].rule
                n += 1
            self.weights[wider.rules[i].rule] += k * wider.rules[i].probability
        for i in range(n):
            ranked[i].probability = self.weights[ranked[i].rule] / (stop - start + k)
            self.weights[ranked[i].rule] = 0

        qsort(ranked, n, sizeof(Ranked), by_rank)
        cdef double best = ranked[0].probability
        while ranked[n - 1].probability <= NEGLIGIBLE * best:
            n -= 1
        cdef double second = ranked[1].probability if n > 1 else 0
        cdef bint is_only = n_counted == 1 and ranked[0].rule == self.rules[start]
        cdef bint is_settled = is_only and best > self.most_odds * second
        node.n_rules = n
        node.is_last = depth == AFFIX_LETTERS or is_settled or (depth == 0 and best > self.enough)
        return 0


cdef inline str ending(str word):
    return word[: -AFFIX_LETTERS - 1 : -1].lower()


cdef inline str beginning(str word):
    return word[:AFFIX_LETTERS].lower()
