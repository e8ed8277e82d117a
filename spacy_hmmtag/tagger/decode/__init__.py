"""Decoding a lattice of candidate labels: arrays in, arrays out."""
