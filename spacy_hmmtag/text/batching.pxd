from .batch cimport Batch

cdef Batch _batch_of(list words, list lengths)
cdef _not_text(given, str wanted)
