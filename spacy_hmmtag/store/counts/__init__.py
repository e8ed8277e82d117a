"""What a tagger learns: tables of counts that add, and their file format."""

from .accumulator import Accumulator
from .counting import BOUNDARY, Counts, CountSpec, Label, count, merge

__all__ = ["BOUNDARY", "Accumulator", "CountSpec", "Counts", "Label", "count", "merge"]
