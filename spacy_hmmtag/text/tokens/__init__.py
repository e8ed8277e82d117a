"""Splitting a text into tokens, by rules or by counts."""
