"""What is counted of a gap: the units on each side, and whether it was cut.

A *unit* is an atom or a token, with a space at its end if one follows it. A row of the tally is
a window of REACH units on each side, and then a label. No window looks beyond its own sentence,
so the counts do not depend on the order of the sentences, and they add.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Ints, mix
from ..counts.tallies import Tally, number

REACH = 3
WIDTH = 2 * REACH
NOTHING = ""  # the unit beyond a sentence's edge
# A label's two digits say whether the gap before this one was cut, and whether this one was.
LABELS = ["00", "01", "10", "11"]


def count_windows(sentences: Sequence[list[str]], cuts: Sequence[list[bool]]) -> Tally:
    """Count each gap, and each sentence's two edges. `cuts` has the gap after each unit."""
    margin = [NOTHING] * REACH
    strings, units = number([margin, *(sentence + margin for sentence in sentences)])
    is_cut = np.array([True] * REACH + [cut for some in cuts for cut in some + [True] * REACH])
    lefts = np.flatnonzero(units[:-1] | units[1:])  # the unit before each gap
    windows = units[lefts + np.arange(1 - REACH, REACH + 1)[:, None]]
    labels = len(strings) + 2 * is_cut[lefts - 1] + is_cut[lefts]
    return Tally.of_ids(strings + LABELS, np.vstack([windows, labels]))


def running_text(tally: Tally, share_left_open: float) -> tuple[Ints, Ints, Ints]:
    """The windows as running text would have them, as [WIDTH, rows], their labels and counts.

    What lies beyond a sentence's edge is filled with the end or the start of another sentence,
    drawn as if at random. Some windows are left open, as they are at the edge of a text.
    """
    (*units, label_ids), counts = tally.rows
    windows = np.array(units)
    labels = np.array([LABELS.index(s) if s in LABELS else 0 for s in tally.strings])[label_ids]
    is_nothing = windows == 0  # NOTHING sorts first
    is_start, is_end = is_nothing[REACH - 1], is_nothing[REACH]
    chance = (mix(*windows) >> 16 & 0xFFFFFF) / 2**24
    is_filled = (chance * 1000 % 1 >= share_left_open) & is_start.any() & is_end.any()

    def drawn(rows: Ints, outwards: slice) -> Ints:
        """[REACH, all rows]: for each, one side of one of these rows, from the gap outwards."""
        bounds = counts[rows].cumsum()
        return windows[outwards][:, rows[bounds.searchsorted(chance * bounds[-1], "right")]]

    filled = windows.copy()
    if is_filled.any():
        for outwards, edges in (np.s_[REACH:], is_start), (np.s_[REACH - 1 :: -1], is_end):
            others = drawn(np.flatnonzero(edges), outwards)
            depths = is_nothing[outwards].cumsum(axis=0) - 1  # how far each is beyond the edge
            beyond = np.take_along_axis(others, depths.clip(0), axis=0)
            np.copyto(filled[outwards], beyond, where=is_nothing[outwards] & is_filled)
    return filled[:, ~is_start], labels[~is_start], counts[~is_start]
