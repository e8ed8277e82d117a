"""The spaCy side: the component, and everything that reads or writes a Doc."""
