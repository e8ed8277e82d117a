"""How a label depends on the labels before it."""
