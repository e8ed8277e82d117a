cpdef tuple plain_text(str text)
