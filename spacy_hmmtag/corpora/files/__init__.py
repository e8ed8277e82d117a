"""Reading files as people have them: archives, encodings, lines and limits."""
