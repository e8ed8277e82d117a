"""The lemmatizer: tagged words in, and their lemmas and features out."""
