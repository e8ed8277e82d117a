"""Adding up many small batches of counts in near-linear time."""

from .counting import Counts, merge

# Below this many waiting rows, a merge would be mostly overhead.
MIN_WAITING_ROWS = 200_000


class Accumulator:
    """Holds new counts back until they are as large as the total, and then merges them all."""

    def __init__(self, counts: Counts) -> None:
        self.attrs, self.history = counts.attrs, counts.history
        self._parts = [counts]
        self._waiting_rows = 0

    def add(self, counts: Counts) -> None:
        self._parts.append(counts)
        self.history = min(self.history, counts.history)
        self._waiting_rows += counts.n_rows
        if self._waiting_rows > max(MIN_WAITING_ROWS, self._parts[0].n_rows):
            self.total()

    def total(self) -> Counts:
        first, *rest = self._parts
        if len(rest) == 1 and not first.n_rows and first.attrs == rest[0].attrs:
            first, rest = rest[0], []
        total = merge([first, *rest])
        self._parts, self._waiting_rows = [total], 0
        return total
