"""Tokens by spaCy's kind of rules, in linear time and with a cache."""
