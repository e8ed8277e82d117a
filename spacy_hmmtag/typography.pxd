cpdef without_typography(word)
cpdef fold(word)
cpdef str lower_case(str word, bint dotless)
cpdef bint has_accents(str word) except -1
cpdef str without_accents(str word)
cpdef str loose(str word)
cpdef Py_ssize_t shared_letters(str one, str other) except -1
