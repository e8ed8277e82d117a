"""What a tokenizer's counts say of the gaps between atoms, and of multiword tokens."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from ....dictionary.saved import Dictionary
from ....store.counts.tallies import Tally
from ....typography import without_typography
from ...gaps.log_odds import Contexts, GapTables, estimate
from ...gaps.windows import running_text, shows_spacing
from .atoms import atom_traits, classes_of
from .clitics import CliticTables
from .marks import MarkTables
from .multiwords import MultiwordTables

_KINDS = "class-1 class+1 > kind-1 kind+1"
CONTEXTS = Contexts(
    traits=("space", "class", "kind", "length", "text"),  # see `atom_traits`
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
MANY_EMOJI = 10  # different ones
SHARE_LEFT_OPEN = 0.25  # of the sentences, which are learnt as if each were a whole text

SpecialCases = dict[str, tuple[tuple[str, ...], ...]]  # a text -> its tokens -> (text, norm)


class TokenResources(NamedTuple):
    """What a tokenizer is given besides its corpus."""

    special_cases: SpecialCases
    dictionary: Dictionary = Dictionary()


@dataclass(frozen=True)
class TokenTables:
    """What is estimated from a tokenizer's counts, with its special cases."""

    gaps: GapTables | None  # None if the corpus showed nothing of its tokens
    has_spacing: bool  # without it, the gaps tell only which spaces are inside tokens
    has_emoji: bool
    marked: list[str]  # without spacing, the tokens that join marks to letters, as "l'" does
    multiwords: MultiwordTables | None
    special_cases: SpecialCases
    # Only version 2 has the rest.
    marks: MarkTables | None = None
    clitics: CliticTables | None = None
    dictionary: str = ""  # its key

    @classmethod
    def estimate(
        cls, tallies: dict[str, Tally], resources: TokenResources, version: int
    ) -> "TokenTables":
        tables = cls._of_counts(tallies, resources.special_cases, version)
        if version < 2 or tables.gaps is None:
            return tables
        clitics = CliticTables.estimate(tallies, resources.dictionary.analyser())
        marks = MarkTables.estimate(tallies)
        return replace(tables, marks=marks, clitics=clitics, dictionary=resources.dictionary.key)

    @classmethod
    def _of_counts(
        cls, tallies: dict[str, Tally], special_cases: SpecialCases, version: int
    ) -> "TokenTables":
        if "token_gaps" not in tallies or "token_words" not in tallies:
            return cls(None, False, False, [], None, special_cases)
        tally, multiwords = tallies["token_gaps"], MultiwordTables.estimate(tallies["token_words"])
        is_spaced = has_spacing(tallies)
        has_spaces = any(" " in token for token in tallies["token_words"].strings)
        if not (is_spaced or multiwords or has_spaces or version > 1):
            return cls(None, False, False, [], None, special_cases)
        gaps = estimate(CONTEXTS, atom_traits, tally.strings, *running_text(tally, SHARE_LEFT_OPEN))
        tokens = () if is_spaced else map(without_typography, tallies["token_words"].strings)
        marked = [token.lower() for token in tokens if not token.replace(" ", "").isalnum()]
        n_emoji = classes_of("".join(tally.strings), []).count("e")
        return cls(gaps, is_spaced, n_emoji >= MANY_EMOJI, marked, multiwords, special_cases)


def has_spacing(tallies: dict[str, Tally]) -> bool:
    has_counts = "token_gaps" in tallies and "token_words" in tallies
    return has_counts and shows_spacing(tallies["token_gaps"], ("01", "11"))
