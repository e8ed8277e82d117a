# The lemmas and features of a batch. It must equal `lemmas.form_cache`.

cdef enum:
    BOUNDARY_CONTEXT = 1
    WORD_RANK = 0
    WHITESPACE_RANK = 2


cdef struct Form:
    int32_t lemma  # its place in `strings`
    int32_t features  # or UNDECIDED
    int32_t finders
    int32_t lower_id
    Context context
    int8_t rank
    int8_t has_rivals


@cython.final
cdef class Finders:
    cdef object reference
    cdef LemmaFinder lemma
    cdef LabelValues rival_lemmas, features
    cdef int32_t context, rank
    cdef bint tells

    def __init__(self, reference, LemmaTables tables):
        self.reference, self.lemma = reference, LemmaFinder(reference.lemma, tables)
        if reference.rival_lemmas is not None:
            self.rival_lemmas = LabelValues(reference.rival_lemmas)
        if reference.features is not None:
            self.features = LabelValues(reference.features)
        self.context, self.rank, self.tells = reference.context, reference.rank, reference.tells


@cython.final
cdef class FormCache:
    """Its user holds a lock."""

    cdef readonly list strings
    cdef object source
    cdef LemmaTables tables
    cdef StringFinder lowers, contexts
    cdef KeyMap form_numbers, finder_numbers
    cdef list finders  # number 0 is not used
    cdef Form* forms  # nor is it here
    cdef Py_ssize_t n_forms, first_rival
    cdef bint has_own_lemmas, needs_neighbours

    def __init__(self, source, apply_start_edit):
        self.source, self.tables = source, LemmaTables(source.tables, apply_start_edit)
        self.lowers = StringFinder(source.tables.lowers)
        self.contexts = StringFinder(source.tables.contexts)
        self.strings, self.first_rival = source.features + source.rivals, len(source.features)
        self.has_own_lemmas = not (source.tables.exceptions or source.convert)
        self.needs_neighbours = source.needs_neighbours
        self.form_numbers, self.finder_numbers, self.finders = KeyMap(), KeyMap(), [None]
        self.forms, self.n_forms = <Form*> with_room(NULL, 0, sizeof(Form)), 1

    def __dealloc__(self):
        free(self.forms)

    def __len__(self):
        return len(self.strings)

    def read(self, words, const uint64_t[:, :] labels, const int8_t[::1] marks, spell):
        cdef bint are_strings = isinstance(words, list)
        cdef const uint64_t[:] keys
        if not are_strings:
            keys = words
        cdef Py_ssize_t token, number, n_tokens = marks.shape[0]
        require(len(words) == labels.shape[0] == n_tokens, "marks")
        result = np.empty((n_tokens, 2), np.int64)
        cdef int64_t[:, ::1] values = result
        cdef uint64_t label, key
        cdef int32_t* numbers = <int32_t*> resized(NULL, (n_tokens + 1) * sizeof(int32_t))
        try:
            for token in range(n_tokens):
                label = labels[token, 0] * TO_BUCKET + labels[token, 1] * TO_SLOT
                key = label + (key_of(words[token]) if are_strings else keys[token])
                number = self.form_numbers.get(key)
                if not number:
                    if not self.finder_numbers.get(label):
                        self.add_finders(label, spell(labels[token, 0]), spell(labels[token, 1]))
                    word = words[token] if are_strings else spell(keys[token])
                    number = self.add_form(str(word), self.finder_numbers.get(label))
                    self.form_numbers.set(key, number)
                numbers[token] = number
            for token in range(n_tokens):
                self.choose(numbers, &marks[0], token, n_tokens, &values[token, 0])
        finally:
            free(numbers)
        return result

    cdef add_finders(self, uint64_t label, tag, pos):
        self.finders.append(Finders(self.source[tag, pos], self.tables))
        self.finder_numbers.set(label, len(self.finders) - 1)

    cdef Py_ssize_t add_form(self, str word, Py_ssize_t label) except -1:
        cdef Finders finders = self.finders[label]
        cdef Form form = Form(0, 0, label, 0, Context(BOUNDARY_CONTEXT, 0), WORD_RANK, False)
        cdef str lemma = finders.lemma.find(word), lower
        cdef bint is_final = False
        if not self.has_own_lemmas:
            lemma, is_final = self.source.amended(word, finders.reference, lemma)
        if word.isspace():
            form.rank = WHITESPACE_RANK
        elif self.needs_neighbours:
            lower = plain(word).lower()
            form.lower_id, form.rank = self.lowers.id(lower), finders.rank
            form.context.tag = finders.context
            if finders.tells:
                form.context.word = self.contexts.id(" " + lower) % self.contexts.unknown
            if finders.rival_lemmas is not None and not is_final and lemma.islower():
                form.has_rivals = finders.rival_lemmas.has_rivals(form.lower_id)
            if finders.features is not None:
                form.features = finders.features.features_of(form.lower_id)
        form.lemma = len(self.strings)
        self.strings.append(lemma)
        self.forms = <Form*> with_room(self.forms, self.n_forms, sizeof(Form))
        self.forms[self.n_forms] = form
        self.n_forms += 1
        return self.n_forms - 1

    cdef inline int choose(
        self, const int32_t* numbers, const int8_t* marks, Py_ssize_t token, Py_ssize_t n, int64_t* values
    ) except -1:
        """Write a token's lemma and features. Its nearest neighbours in its sentence may choose."""
        cdef const Form* form = &self.forms[numbers[token]]
        values[0], values[1] = form.lemma, form.features
        if form.features != UNDECIDED and not form.has_rivals:
            return 0
        cdef Context[2] contexts
        cdef Py_ssize_t first = token, last = token
        contexts[0] = contexts[1] = Context(BOUNDARY_CONTEXT, 0)
        while first > 0 and marks[first] != 1:
            first -= 1
            if self.forms[numbers[first]].rank <= form.rank:
                contexts[0] = self.forms[numbers[first]].context
                break
        while last + 1 < n and marks[last + 1] != 1:
            last += 1
            if self.forms[numbers[last]].rank <= form.rank:
                contexts[1] = self.forms[numbers[last]].context
                break
        cdef Finders finders = self.finders[form.finders]
        if form.features == UNDECIDED:
            values[1] = finders.features.choose_features(form.lower_id, contexts)
        if form.has_rivals:
            values[0] = self.first_rival + finders.rival_lemmas.choose_lemma(form.lower_id, contexts)
        return 0
