"""Running a built model: from token keys to a lattice, and from a lattice to answers."""
