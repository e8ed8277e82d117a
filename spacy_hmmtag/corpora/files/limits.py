"""Bounds on input: far above real use, so that only a damaged or hostile file meets one."""

LINE_CHARACTERS = 20_000_000  # War and Peace, six times over
SENTENCE_WORDS = 2_000_000  # twice the Brown corpus
BRACKET_DEPTH = 1_000
LABELS = 20_000  # in one column of one file

# Tagged text packs to between a third and a fiftieth of its size.
UNPACKED_RATIO = 200
UNPACKED_BYTES = 256 * 2**20  # allowed whatever the ratio
