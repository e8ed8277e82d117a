# The loop over a text's tokens for `sentences.english_rules`, which it must equal.

cdef enum:  # the fields of a `WordKind`
    KIND_SIDE, KIND_BEFORE, KIND_AFTER


def gaps_to_judge(list kinds, bytes may_end, Py_ssize_t n_afters):
    cdef Py_ssize_t i, before, after
    cdef list gaps = []
    for i in range(1, len(kinds)):
        before, after = field(kinds[i - 1], KIND_BEFORE), field(kinds[i], KIND_AFTER)
        if after and (may_end[before * n_afters + after] or field(kinds[i - 1], KIND_SIDE)):
            gaps.append(i)
    return gaps


cdef inline Py_ssize_t field(named_tuple, Py_ssize_t place) except -1:
    return <object> PyTuple_GetItem(named_tuple, place)
