"""Files as people have them: archives, encodings and lines, and writing that survives a crash."""
