cpdef without_typography(word)
cpdef fold(word)
cpdef lower_case(word, bint dotless)
cpdef bint has_accents(word) except -1
cpdef without_accents(word)
cpdef loose(word)
cpdef Py_ssize_t shared_letters(str one, str other) except -1
