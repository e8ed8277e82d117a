"""Cutting a text into tokens, at the gaps between its atoms where the counts make a cut likely.

`kernel/cutter.pxi` has a compiled twin of `Cutter`.
"""

from itertools import compress

from ....store.memo import Memo
from ...gaps.scorer import GapScorer
from ...gaps.windows import NOTHING, REACH
from .atoms import atom_spans

_INNER_SPACES = " ", "\xa0", "\u202f", "\u2009"  # a token may hold one of these between two atoms

Spans = list[tuple[int, int]]


class Cutter:
    """`hashes` has those of each atom's traits. An atom there ends with any space after it."""

    def __init__(self, score: GapScorer, hashes: Memo[bytes]) -> None:
        self._score, self._hashes = score, hashes

    def __call__(
        self, text: str, classes: str, whole: Spans
    ) -> tuple[list[int], list[str], list[str]]:
        """Each token's offset, its text, and the whitespace after it, which may be "".

        `classes` are those of the text's characters. Each span of `whole` becomes one token, if
        its edges are those of atoms.
        """
        atoms = atom_spans(classes)
        if not atoms:
            return [], [], []
        is_cut = self._cuts(text, atoms)
        if whole:
            _keep_whole(whole, atoms, is_cut)
        starts = [start for start, _ in compress(atoms, [True, *is_cut])]
        ends = [end for _, end in compress(atoms, [*is_cut, True])]
        tokens = [text[start:end] for start, end in zip(starts, ends, strict=True)]
        next_starts = [*starts[1:], None]
        whitespace = [text[end:start] for end, start in zip(ends, next_starts, strict=True)]
        return starts, tokens, whitespace

    def _cuts(self, text: str, atoms: Spans) -> list[bool]:
        """For each gap between two atoms, whether a token ends there."""
        margin = [NOTHING] * (REACH - 1)
        units = [text[start:end] + " " * text[end : end + 1].isspace() for start, end in atoms]
        scores = self._score(b"".join(map(self._hashes.__getitem__, margin + units + margin)))
        is_cut, was_cut = [], True
        # Each gap has two decisions: for when the gap before it was not cut, and for when it was.
        for gap, decisions in enumerate((scores >= 0).tolist()):
            was_cut = decisions[was_cut]
            if not was_cut:
                between = text[atoms[gap][1] : atoms[gap + 1][0]]
                if between and between not in _INNER_SPACES:
                    was_cut = True
            is_cut.append(was_cut)
        return is_cut


def _keep_whole(spans: Spans, atoms: Spans, is_cut: list[bool]) -> None:
    atom_from = {start: i for i, (start, _) in enumerate(atoms)}
    atom_to = {end: i for i, (_, end) in enumerate(atoms)}
    for start, end in spans:
        if start in atom_from and end in atom_to:
            first, last = atom_from[start], atom_to[end]
            for gap in range(max(first - 1, 0), min(last + 1, len(is_cut))):
                is_cut[gap] = gap < first or gap == last  # at its two edges only
