cpdef bint looks_like_address(str token) except -1
cpdef bint may_have_address(str text) except -1
cpdef list address_spans(str text)
