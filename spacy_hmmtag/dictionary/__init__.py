"""A language's forms and their lemmas, for the tagger and the lemmatizer.

- `table.py` packs entries as stems with shared sets of endings, and lays those out in arrays.
- `saved.py` has `Dictionary`, which is what a model holds, and `analyser.py` looks a word up.
- `backoff.py` counts what a corpus says of the dictionary's entries.
"""
