"""A language's forms and their lemmas, for the tagger and the lemmatizer.

- `paradigms.py` packs entries as stems with shared sets of endings.
- `saved.py` has `Dictionary`, which is what a model holds and saves.
- `table.py` lays that out in flat arrays, and `analyser.py` looks a word up in them.
- `backoff.py` counts what a corpus says of the dictionary's entries.
"""
