# From a text to its atoms, and on to tokens. It must equal `tokens.by_counts.cutter` and `atoms`.

cdef struct Atom:
    Py_ssize_t start, end
    bint is_cut  # after it


@cython.final
cdef class Cutter:
    cdef GapScorer scorer
    cdef object hashes
    cdef bytes margin

    def __init__(self, GapScorer scorer not None, hashes):
        self.scorer, self.hashes, self.margin = scorer, hashes, hashes[""] * (REACH - 1)

    def __call__(self, str text not None, str classes not None, list whole not None):
        cdef bytes ascii_classes = classes.encode("ascii")
        require(len(ascii_classes) == len(text), "classes")
        cdef const char* by_character = ascii_classes
        cdef list starts = [], tokens = [], whitespace = []
        cdef Py_ssize_t n = 0, i = 0, start
        cdef Atom* atoms = NULL
        try:
            while i < len(text):
                if by_character[i] == b" ":
                    i += 1
                    continue
                atoms = <Atom*> with_room(atoms, n, sizeof(Atom))
                atoms[n] = Atom(i, end_of_atom(by_character, i), True)
                i, n = atoms[n].end, n + 1
            if n:
                self.find_cuts(text, by_character, atoms, n)
                start = atoms[0].start
            if n and whole:
                keep_whole(whole, atoms, n)
            for i in range(n):
                if atoms[i].is_cut or i == n - 1:
                    starts.append(start)
                    tokens.append(text[start : atoms[i].end])
                    start = atoms[i + 1].start if i < n - 1 else len(text)
                    whitespace.append(text[atoms[i].end : start])
        finally:
            free(atoms)
        return starts, tokens, whitespace

    cdef find_cuts(self, str text, const char* classes, Atom* atoms, Py_ssize_t n):
        cdef list hashes = [self.margin]
        cdef Py_ssize_t i, end, n_spaces
        for i in range(n):
            end = atoms[i].end
            if classes[end] == b" " and text[end] != " ":
                hashes.append(self.hashes[text[atoms[i].start : end] + " "])
            else:
                hashes.append(self.hashes[text[atoms[i].start : end + (classes[end] == b" ")]])
        hashes.append(self.margin)
        cdef const double[:, ::1] scores = self.scorer.scores(b"".join(hashes))
        cdef bint was_cut = True
        for i in range(n - 1):
            end, n_spaces = atoms[i].end, atoms[i + 1].start - atoms[i].end
            was_cut = scores[i, <int> was_cut] >= 0
            if not was_cut and n_spaces:
                was_cut = n_spaces > 1 or text[end] not in " \xa0\u202f\u2009"
            atoms[i].is_cut = was_cut


cdef Py_ssize_t end_of_atom(const char* classes, Py_ssize_t start) noexcept:
    """Where the pattern of an atom ends, if it starts here. The classes end with a zero byte."""
    cdef Py_ssize_t end = start + strspn(classes + start, "mj")
    if classes[end] == b"a":
        return end + strspn(classes + end, "amj")
    if classes[start] == b"0":
        return start + strspn(classes + start, "0mj")
    if classes[start] == b"@":
        return start + strspn(classes + start, "@")
    if classes[start] == b"f" and classes[start + 1] == b"f":
        return start + 2
    end = start + 1
    while classes[end] == b"m" or classes[end] == b"j":
        end += 2 if classes[end] == b"j" and classes[end + 1] == b"." else 1
    return end


cdef keep_whole(list spans, Atom* atoms, Py_ssize_t n):
    cdef Py_ssize_t i, first, last
    atom_from = {atoms[i].start: i for i in range(n)}
    atom_to = {atoms[i].end: i for i in range(n)}
    for start, end in spans:
        if start in atom_from and end in atom_to:
            first, last = atom_from[start], atom_to[end]
            for i in range(max(first - 1, 0), last + 1):
                atoms[i].is_cut = i < first or i == last
