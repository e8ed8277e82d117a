"""What a tagger learns: tables of counts that add, and their file format."""

from .counting import BOUNDARY, Accumulator, Counts, CountSpec, Label, count, merge

__all__ = ["BOUNDARY", "Accumulator", "CountSpec", "Counts", "Label", "count", "merge"]
