"""The work of `spacy-hmmtag tag`: reading inputs, tagging them in batches, and writing."""
