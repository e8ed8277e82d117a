"""A text as a batch of words, and the steps that find its tokens and its sentences."""
