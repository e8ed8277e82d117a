"""What a tagger learns: tables of counts that add, and their file format."""

from .accumulator import Accumulator
from .tables import BOUNDARY, Counts, Label, count, merge

__all__ = ["BOUNDARY", "Accumulator", "Counts", "Label", "count", "merge"]
