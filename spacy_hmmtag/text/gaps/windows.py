"""What is counted of a gap: the units on each side, and whether it was cut.

A *unit* is an atom or a token, with a space at its end if one follows it. A row of the tally is
a window of REACH units on each side, and then a label. No window looks beyond its own sentence,
so the counts do not depend on the order of the sentences, and they add.

For example, the gap between "b" and "c" in the sentence "a b c d" has this window, where `-`
is NOTHING:

    -  a  b | c  d  -
"""

from collections.abc import Sequence

import numpy as np

from ...store.arrays import Ints, arange, int_array, mix
from ...store.counts.tallies import Tally, number

REACH = 3
WIDTH = 2 * REACH
NOTHING = ""  # the unit beyond a sentence's edge
# A label's two digits say whether the gap before this one was cut, and whether this one was.
LABELS = ["00", "01", "10", "11"]
SLIPS = 0.1  # tokens written together, for each mark of a corpus


def count_windows(sentences: Sequence[list[str]], cuts: Sequence[list[bool]]) -> Tally:
    """Count each gap, and each sentence's two edges. `cuts` has the gap after each unit."""
    margin = [NOTHING] * REACH
    strings, units = number([margin, *(sentence + margin for sentence in sentences)])
    is_cut = np.array([True] * REACH + [cut for some in cuts for cut in some + [True] * REACH])
    lefts = np.flatnonzero(units[:-1] | units[1:])  # the unit before each gap
    windows = units[lefts + arange(1 - REACH, REACH + 1)[:, None]]
    labels = len(strings) + 2 * int_array(is_cut[lefts - 1]) + is_cut[lefts]
    return Tally.of_ids(strings + LABELS, np.vstack([windows, labels]))


def running_text(tally: Tally, share_left_open: float) -> tuple[Ints, Ints, Ints]:
    """The windows as running text would have them, as [WIDTH, rows], their labels and counts.

    What lies beyond a sentence's edge is filled with the end or the start of another sentence,
    dealt as if at random. Some windows are left open, as they are at the edge of a text.

    With a sentence that ends in "y z" and one that starts with "p q":

        counted    -  a  b | c  -  -
        filled     z  a  b | c  p  q
    """
    (*units, label_ids), counts = tally.rows
    windows = np.array(units)
    label_of_string = int_array([LABELS.index(s) if s in LABELS else 0 for s in tally.strings])
    labels = label_of_string[label_ids]
    is_nothing = windows == 0  # NOTHING sorts first
    is_start = is_nothing[REACH - 1]  # [rows], the gap before a sentence's first unit
    is_end = is_nothing[REACH]  # and the gap after its last

    # Chance comes from each window's hash, so every run gives the same.
    hashes = mix(*windows)
    open_draw = (hashes >> 16 & 0xFFFFFF) / 2**24  # in [0, 1)
    is_filled = (open_draw >= share_left_open) & is_start.any() & is_end.any()

    filled = windows.copy()
    if is_filled.any():
        # Each side of a window, from the gap outwards. The right side goes on into the start of a
        # sentence, and the left side into the end of one.
        right, left = np.s_[REACH:], np.s_[REACH - 1 :: -1]
        for side, is_edge in (right, is_start), (left, is_end):
            n_missing = np.count_nonzero(is_nothing[side], axis=0)
            for n in range(1, REACH + 1):
                rows = np.flatnonzero(is_filled & (n_missing == n))
                shuffled = rows[hashes[rows].argsort(kind="stable")]
                neighbours = _deal(np.flatnonzero(is_edge), counts, len(rows))
                filled[side][-n:, shuffled] = windows[side][:n, neighbours]

    # In running text, the gap before a sentence is the gap after another. It counts only once.
    keep = ~is_start
    return filled[:, keep], labels[keep], counts[keep]


def _deal(rows: Ints, counts: Ints, n: int) -> Ints:
    """Choose `n` of `rows`, each about as often as its share of their counts.

    This is systematic sampling. Independent draws would miss a third of the rows.
    """
    bounds = counts[rows].cumsum()
    evenly_spaced = (arange(n) + 0.5) / n
    return rows[bounds.searchsorted(evenly_spaced * bounds[-1], "right")]


def shows_spacing(tally: Tally, labels: Sequence[str]) -> bool:
    """Whether the corpus writes its marks against their words, and does so not only by a slip.

    `labels` are those of a gap between two tokens.
    """
    strings, (columns, counts) = tally
    is_mark = np.array([not any(map(str.isalnum, text)) and text != NOTHING for text in strings])
    is_unspaced = np.array([text != NOTHING and not text.endswith(" ") for text in strings])
    is_between_tokens = np.array([text in labels for text in strings])[columns[-1]]
    lefts, rights = columns[REACH - 1 : REACH + 1]
    n_together = counts[is_unspaced[lefts] & (rights > 0) & is_between_tokens].sum()
    return bool(n_together > SLIPS * counts[is_mark[lefts]].sum())
