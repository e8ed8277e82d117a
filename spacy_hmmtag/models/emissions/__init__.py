"""How a label depends on the word."""
