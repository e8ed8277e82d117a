"""Deciding by counts whether to cut a gap in a sequence.

The tokenizer asks this of the gaps between atoms, and the sentencizer of those between tokens.
"""
