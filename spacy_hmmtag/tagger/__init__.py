"""Words in, labels out. The callers hand in what a language knows: nothing here imports spaCy."""
