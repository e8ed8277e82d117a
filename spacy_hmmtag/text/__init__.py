"""Raw text before it is tagged. Nothing here imports spaCy."""
