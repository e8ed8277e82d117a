"""Arrays, counts and their files: what every component is built from, and saved as."""
