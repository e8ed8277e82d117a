cimport cython

from ..typography cimport lower_case

@cython.locals(strip=str, add=str, fits=bint)
cpdef str apply_rule(rule, str word, bint dotless)
cpdef str apply_start_edit(edit, str word, bint dotless)
cpdef int case_of(str word) except -1
