# From tokens to a lattice's entries.
#
# It must equal `tagging.word_cache` and `models.default.sentence_cues`, whose constants it copies.

cdef enum:
    ENDS, STARTS, TITLE, UNCASED, N_CUES

cdef enum:
    SMALL_LETTERS = 3

cdef double TITLE_SURPRISE = 4.0


cdef struct WordType:
    Word word
    bint has_parts
    int32_t[N_MODES] entries  # 0 until it is needed
    double[N_CUES] cues


cdef struct Place:  # a word in a batch
    int32_t type
    int8_t mark  # as in Batch
    int8_t mode


@cython.final
cdef class WordCache:
    """As the class of this name in `tagging.word_cache`. Its user holds a lock."""

    cdef readonly list given
    cdef readonly Py_ssize_t n_characters
    cdef list texts
    cdef dict parts, multiwords
    cdef WordType* types
    cdef KeyMap type_of  # by a word's key in a Doc, or by `key_of` its string
    cdef object pick
    cdef Scorer scorer
    cdef CandidateStore store
    cdef CandidateTable scored
    cdef StringFinder words, lowers
    cdef const int32_t[::1] lower_ids
    cdef const int32_t[:, ::1] scored_entries
    cdef const double[:, ::1] cues
    cdef const double[::1] capital_surprise
    cdef double small_word_cue
    cdef bint has_cues, pairs_quotes
    cdef int32_t straight_quote, opening_quote, closing_quote

    def __init__(self, tables, pick, Scorer scorer):
        """Without a `scorer`, `pick` scores every word that the tables have not."""
        self.pick, self.scorer, self.multiwords = pick, scorer, pick.multiwords
        self.given, self.texts, self.type_of, self.parts = [], [], KeyMap(), {}
        self.words, self.lowers = StringFinder(tables.known.words), StringFinder(tables.known.lowers)
        self.lower_ids = tables.known.lower_ids
        self.scored, self.scored_entries = CandidateTable(tables.scored), tables.scored_entries
        self.store = CandidateStore(tables.scored.take(np.zeros(1, int)))
        cues, token_variants = tables.emissions.sentence_cues, tables.emissions.token_variants
        self.has_cues = cues is not None
        if self.has_cues:
            self.cues, self.capital_surprise = cues.by_word, cues.capital_surprise
            self.small_word_cue = cues.small_word_cue
            require(self.cues.shape[1] == N_CUES, "cues")
        self.pairs_quotes = token_variants is not None and token_variants.has_directions
        self.add_type("")  # number 0, which `type_of` gives for a word that it lacks
        self.straight_quote, self.opening_quote, self.closing_quote = [self.type(q) for q in '"“”']

    def __dealloc__(self):
        free(self.types)

    @property
    def candidates(self):
        return self.store.candidates

    @property
    def n_candidates(self):
        return self.store.n_candidates

    # From tokens to types

    cdef inline int32_t type(self, word) except -1:
        return self.type_of.get(key_of(word)) or self.add_type(str(word))

    cdef inline int32_t type_of_key(self, uint64_t key, spell) except -1:
        cdef int32_t number = self.type_of.get(key)
        if not number:
            number = self.type(spell(key))
            self.type_of.set(key, number)
        return number

    cdef int32_t add_type(self, str given) except -1:
        cdef str text = given if given.isascii() else self.pick.plain(given)
        cdef WordType new
        memset(&new, 0, sizeof(new))
        new.word.id = self.words.id(text)
        new.word.initial = initial_of(text)
        if new.word.id == self.words.unknown:
            new.word.lower_id = self.lowers.id('"' if text in ("``", "''") else text.lower())
        else:
            new.word.lower_id = self.lower_ids[new.word.id]
        if self.has_cues:
            self.find_cues(&new, len(text))
        is_plain = text.isalnum() and text not in self.multiwords
        parts = None if is_plain else self.pick.parts(text)
        new.has_parts = parts is not None

        cdef int32_t number = len(self.texts)
        self.types = <WordType*> with_room(self.types, number, sizeof(WordType))
        self.types[number] = new
        self.texts.append(text)
        self.given.append(given)
        self.type_of.set(key_of(given), number)
        self.n_characters += len(text)
        if new.has_parts:
            self.parts[number] = [self.type(part) for part in parts]
        return number

    cdef int find_cues(self, WordType* new, Py_ssize_t length) except -1:
        cdef Word word = new.word
        cdef Py_ssize_t row = word.id + (word.id == self.words.unknown) * word.initial
        memcpy(new.cues, &self.cues[row, 0], sizeof(new.cues))
        if word.initial == CAPITAL:
            new.cues[TITLE] = self.capital_surprise[word.lower_id]
        elif word.initial == LOWER and length <= SMALL_LETTERS:
            new.cues[TITLE] = self.small_word_cue
        return 0

    # From types to entries

    def add(self, candidates):
        cdef CandidateTable table = CandidateTable(candidates)
        return [self.store.copy(table, entry) for entry in range(table.sizes.shape[0])]

    def entries_of(self, list words, int mode):
        require(0 <= mode < N_MODES, "a mode")
        cdef Py_ssize_t n = len(words), i
        cdef Place* places = <Place*> resized(NULL, (n + 1) * sizeof(Place))
        try:
            for i in range(n):
                places[i] = Place(self.type(words[i]), 0, mode)
            self.score_missing(places, n)
            return np.array([self.types[places[i].type].entries[mode] for i in range(n)], np.int32)
        finally:
            free(places)

    cdef int score_missing(self, const Place* places, Py_ssize_t n) except -1:
        """Give each of these words an entry: from the tables, the scorer, or else from numpy."""
        cdef dict waiting = {}
        cdef Py_ssize_t i, number, mode, scored
        cdef Word word
        for i in range(n):
            number, mode = places[i].type, places[i].mode
            if self.types[number].entries[mode]:
                continue
            word, text = self.types[number].word, self.texts[number]
            is_plain = self.given[number] not in self.pick.restricted
            scored = self.scored_entries[word.id, mode]
            if is_plain and scored:
                self.types[number].entries[mode] = self.store.copy(self.scored, scored)
            elif is_plain and self.scorer is not None and text not in self.pick.lexicon:
                self.types[number].entries[mode] = self.scorer.score(text, word, mode, self.store)
            else:
                waiting[number, mode] = None
        if waiting:
            given, modes = [self.given[slot[0]] for slot in waiting], [slot[1] for slot in waiting]
            blocks = self.pick.candidates(self.pick.words(given, modes), given)
            entries = [entry for block in blocks for entry in self.add(block)]
            for (number, mode), entry in zip(waiting, entries, strict=True):
                self.types[number].entries[mode] = entry
        return 0

    # A batch

    def read(self, words, const int8_t[::1] marks, spell):
        cdef Py_ssize_t n_tokens = len(words), n_words = 0, token
        require(marks.shape[0] == n_tokens, "marks")
        positions = np.empty(n_tokens, np.int64)
        cdef int64_t[::1] by_token = positions  # first its type, then its first word's place
        cdef bint are_strings = isinstance(words, list)
        cdef const uint64_t[:] keys
        if not are_strings:
            keys = words
        cdef int32_t number
        for token in range(n_tokens):
            number = self.type(words[token]) if are_strings else self.type_of_key(keys[token], spell)
            by_token[token] = number
            n_words += len(self.parts[number]) if self.types[number].has_parts else 1
        cdef Place* places = <Place*> resized(NULL, (n_words + 1) * sizeof(Place))
        try:
            self.into_parts(by_token, marks, places)
            self.find_modes(places, n_words)
            self.score_missing(places, n_words)
            entries, types, modes = self.lay_out(places, n_words, by_token)
        finally:
            free(places)
        return entries, types, modes, positions

    cdef int into_parts(self, int64_t[::1] by_token, const int8_t[::1] marks, Place* places) except -1:
        cdef Py_ssize_t token, number, first, n = 0
        cdef bint starts = True  # a sentence that starts at whitespace, starts at the next word
        for token in range(by_token.shape[0]):
            number, first = by_token[token], n
            if self.types[number].has_parts:
                for part in self.parts[number]:
                    places[n] = Place(part, -1, MIDDLE)
                    n += 1
            else:
                places[n] = Place(number, -1, MIDDLE)
                n += 1
            starts = starts or marks[token] == 1
            by_token[token] = first if n > first else -1
            if n > first:
                places[first].mark, starts = 1 if starts else marks[token], False
        return 0

    cdef void find_modes(self, Place* places, Py_ssize_t n) noexcept nogil:
        """Mark the likely starts of sentences too, and read each sentence as a whole."""
        cdef Py_ssize_t i, start = 0
        for i in range(1, n + 1):
            if i < n and places[i].mark == 0 and self.has_cues:
                places[i].mark = (
                    self.types[places[i - 1].type].cues[ENDS] + self.types[places[i].type].cues[STARTS]
                ) > 0
            if i == n or places[i].mark == 1:
                self.read_sentence(places + start, i - start)
                start = i

    cdef void read_sentence(self, Place* places, Py_ssize_t n) noexcept nogil:
        cdef double surprise = 0, uncased = 0
        cdef Py_ssize_t i, n_quotes = 0
        for i in range(n):
            surprise += self.types[places[i].type].cues[TITLE]
            uncased += self.types[places[i].type].cues[UNCASED]
            n_quotes += places[i].type == self.straight_quote
        surprise -= max(self.types[places[0].type].cues[TITLE], 0.0)
        places[0].mode = FIRST
        if surprise > TITLE_SURPRISE or uncased > 0:
            for i in range(n):
                places[i].mode = CASELESS
        if self.pairs_quotes and n_quotes and n_quotes % 2 == 0:
            for i in range(n):
                if places[i].type == self.straight_quote:
                    places[i].type = self.closing_quote if n_quotes % 2 else self.opening_quote
                    n_quotes -= 1

    cdef lay_out(self, const Place* places, Py_ssize_t n_words, int64_t[::1] by_token):
        """Put boundaries around the sentences, and turn each token's place into its position."""
        cdef Py_ssize_t i, n_sentences = 0, position = -2, token = 0
        for i in range(n_words):
            n_sentences += places[i].mark == 1
        result = np.zeros((3, max(n_words + 2 * n_sentences + 1, 2)), np.int32)
        cdef int32_t[:, ::1] by_position = result
        for i in range(n_words):
            position += 3 if places[i].mark == 1 else 1  # two boundaries lie between sentences
            by_position[0, position] = self.types[places[i].type].entries[places[i].mode]
            by_position[1, position], by_position[2, position] = places[i].type, places[i].mode
            while token < by_token.shape[0] and by_token[token] <= i:
                by_token[token] = position if by_token[token] == i else 0
                token += 1
        by_token[token:] = 0
        return result[0], result[1], result[2]


cdef int8_t initial_of(str text) except -1:
    cdef str first = text[:1]
    return LOWER if first.islower() else CAPITAL if first.istitle() else NO_CASE
