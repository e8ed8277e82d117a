"""A part-of-speech tagger for spaCy that learns by counting."""
