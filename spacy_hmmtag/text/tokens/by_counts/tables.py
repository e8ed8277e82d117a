"""What a tokenizer's counts say of the gaps between atoms, and of multiword tokens."""

from dataclasses import dataclass

import numpy as np

from ....store.counts.tallies import Tally
from ....typography import without_typography
from ...gaps.log_odds import Contexts, GapTables, estimate
from ...gaps.windows import NOTHING, REACH, running_text
from .atoms import kinds_of
from .multiwords import MultiwordTables

_KINDS = "class-1 class+1 > kind-1 kind+1"
CONTEXTS = Contexts(
    traits=("space", "class", "kind", "length", "text"),  # each also says if a space follows
    root="space-1",
    chains=(
        f"{_KINDS} > kind-2",
        f"{_KINDS} > kind+2",
        f"{_KINDS} > cut > text-1",
        f"{_KINDS} > cut > text+1 > text-1",
        "kind-1 kind+1 > length-1",
        "kind-1 > text-1 > text+1",
        "kind-1 > text-1 > text-2",
        "kind+1 > text+1 > text+2",
        "kind+2 > text+2",
        "cut > kind-1 > text-1",
        "class-3 class-2 class-1 class+1 class+2 class+3",
    ),
)
LONG = 5  # characters. Only in shorter atoms does the length hint at an abbreviation.
SHARE_LEFT_OPEN = 0.25  # of the sentences, which are learnt as if each were a whole text

SpecialCases = dict[str, tuple[tuple[str, ...], ...]]  # a text -> its tokens -> (text, norm)


def atom_traits(atom: str) -> tuple[str, ...]:
    """An atom's value for each of `CONTEXTS.traits`."""
    if atom == NOTHING:
        return ("",) * len(CONTEXTS.traits)
    text = without_typography(atom.removesuffix(" "))
    space = " " * atom.endswith(" ")
    length = str(min(len(text), LONG))
    return tuple(trait + space for trait in ("", *kinds_of(text), length, text.lower()))


@dataclass(frozen=True)
class TokenTables:
    """What is estimated from a tokenizer's counts, with its special cases."""

    gaps: GapTables | None  # None if the corpus did not show how its text is spaced
    multiwords: MultiwordTables | None
    special_cases: SpecialCases

    @classmethod
    def estimate(cls, tallies: dict[str, Tally], special_cases: SpecialCases) -> "TokenTables":
        if not has_spacing(tallies):
            return cls(None, None, special_cases)
        tally = tallies["token_gaps"]
        gaps = estimate(CONTEXTS, atom_traits, tally.strings, *running_text(tally, SHARE_LEFT_OPEN))
        return cls(gaps, MultiwordTables.estimate(tallies["token_words"]), special_cases)


def has_spacing(tallies: dict[str, Tally]) -> bool:
    """Whether any token was followed by the next with no space."""
    if "token_gaps" not in tallies or "token_words" not in tallies:
        return False
    strings, (columns, _) = tallies["token_gaps"]
    is_unspaced = np.array([text != NOTHING and not text.endswith(" ") for text in strings])
    is_cut = np.array([text in ("01", "11") for text in strings])
    is_inner = columns[REACH] > 0
    return bool((is_unspaced[columns[REACH - 1]] & is_inner & is_cut[columns[-1]]).any())
