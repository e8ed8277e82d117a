"""Splitting a text by counts: into atoms, then into tokens, and some of those into words."""

import re
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ...arrays.hashtable import HashTable
from ...arrays.memo import Memo
from ...counts.tallies import Tally
from ...gaps.log_odds import Contexts, GapScorer, estimate, hashes_of
from ...gaps.windows import NOTHING, REACH, running_text
from ...typography import without_typography
from ..split_text import SplitText
from ..surface import Multiword
from .atoms import address_spans, atom_spans, kinds_of, may_have_address
from .counting import GLUED
from .multiwords import MultiwordSplitter, MultiwordTables, split_words

_KINDS = "class-1 class+1 > kind-1 kind+1"
CONTEXTS = Contexts(
    traits=("space", "class", "kind", "length", "text"),  # each also says if a space follows
    root="space-1",
    chains=(
        f"{_KINDS} > kind-2",
        f"{_KINDS} > kind+2",
        f"{_KINDS} > cut > text-1",
        f"{_KINDS} > cut > text+1 > text-1",
        "kind-1 > length-1",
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
_INNER_SPACES = " ", "\xa0", "\u202f", "\u2009"  # a token may hold one of these between two atoms

SpecialCases = dict[str, tuple[tuple[str, ...], ...]]  # a text -> its tokens -> (text, norm)


def _traits(atom: str) -> tuple[str, ...]:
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

    gaps: HashTable | None  # None if the corpus did not show how its text is spaced
    multiwords: MultiwordTables | None
    special_cases: SpecialCases

    @classmethod
    def estimate(cls, tallies: dict[str, Tally], special_cases: SpecialCases) -> "TokenTables":
        if not has_spacing(tallies):
            return cls(None, None, special_cases)
        tally = tallies["token_gaps"]
        gaps = estimate(CONTEXTS, _traits, tally.strings, *running_text(tally, SHARE_LEFT_OPEN))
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


class CountedSplitter:
    """Splits texts by estimated tables. It can be called only if it `is_trained`."""

    def __init__(self, tables: TokenTables) -> None:
        self.special_cases, self.is_trained = tables.special_cases, tables.gaps is not None
        if tables.gaps is None:
            return
        self._score = GapScorer(CONTEXTS, tables.gaps)
        self._hashes = Memo(_hashes)
        self._multiwords = MultiwordSplitter(tables.multiwords) if tables.multiwords else None
        self._analyses = Memo(self._multiwords.analysis) if self._multiwords else None
        longest_first = sorted(self.special_cases, key=len, reverse=True)
        self._special: re.Pattern[str] | None = None
        if longest_first:
            self._special = re.compile("|".join(map(re.escape, longest_first)))

    def __call__(self, text: str) -> SplitText:
        atoms = atom_spans(text)
        if not atoms:  # the text is empty, or one token of whitespace
            return SplitText.plain([text], b"\0") if text else SplitText.plain([], b"")

        # Decide at which gaps between atoms a token ends.
        is_cut = self._cuts(text, atoms)
        special_starts = self._keep_whole(text, atoms, is_cut)

        # Cut there. `whitespace` is what follows each token, and may be "".
        starts = [start for start, _ in compress(atoms, [True, *is_cut])]
        ends = [end for _, end in compress(atoms, [*is_cut, True])]
        next_starts = [*starts[1:], None]
        tokens = [text[start:end] for start, end in zip(starts, ends, strict=True)]
        whitespace = [text[end:start] for end, start in zip(ends, next_starts, strict=True)]
        spaces = bytes(map(bool, whitespace))

        # Find the few tokens that need more work: those that hold several words, those that are
        # special cases, and those with whitespace after them that is not one space.
        analyses = self._analyse(tokens)
        irregular = {i for i, after in enumerate(whitespace) if after and after != " "}
        irregular.update(analyses)
        if special_starts:
            irregular.update(i for i, start in enumerate(starts) if start in special_starts)

        # Add those one by one, and copy the runs of tokens between them.
        leading_whitespace = [text[: starts[0]]] if starts[0] else []
        result = SplitText.plain(leading_whitespace, bytes(len(leading_whitespace)))
        done = 0
        for i in sorted(irregular):
            result.tokens.extend(tokens[done:i])
            result.spaces.extend(spaces[done:i])
            special = self.special_cases[tokens[i]] if starts[i] in special_starts else ()
            _append(result, tokens[i], special, analyses.get(i, ""), whitespace[i])
            done = i + 1
        result.tokens.extend(tokens[done:])
        result.spaces.extend(spaces[done:])
        return result

    def _cuts(self, text: str, atoms: list[tuple[int, int]]) -> list[bool]:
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

    def _keep_whole(self, text: str, atoms: list[tuple[int, int]], is_cut: list[bool]) -> set[int]:
        """Change `is_cut` so that each address and each special case is one token.

        Return the offsets at which the special cases start.
        """
        addresses = list(address_spans(text)) if may_have_address(text) else []
        specials = [match.span() for match in self._special.finditer(text)] if self._special else []
        if not addresses and not specials:
            return set()
        atom_from = {start: i for i, (start, _) in enumerate(atoms)}
        atom_to = {end: i for i, (_, end) in enumerate(atoms)}
        specials = [
            (start, end) for start, end in specials if start in atom_from and end in atom_to
        ]
        for start, end in addresses + specials:
            if start in atom_from and end in atom_to:
                first, last = atom_from[start], atom_to[end]
                for gap in range(max(first - 1, 0), min(last + 1, len(is_cut))):
                    is_cut[gap] = gap < first or gap == last  # at its two edges only
        return {start for start, _ in specials}

    def _analyse(self, tokens: list[str]) -> dict[int, str]:
        """The analysis of each token that holds several words."""
        if not self._multiwords or self._analyses is None:
            return {}
        found = {}
        for i, analysis in enumerate(map(self._analyses.__getitem__, tokens)):
            if analysis is None:
                before, after = "".join(tokens[i - 1 : i]), "".join(tokens[i + 1 : i + 2])
                analysis = self._multiwords.analysis_between(before, tokens[i], after)
            if analysis:
                found[i] = analysis
        return found


def _hashes(atom: str) -> bytes:
    return hashes_of(_traits(atom))


def _append(
    result: SplitText,
    token: str,
    special: tuple[tuple[str, ...], ...],
    analysis: str,
    whitespace: str,
) -> None:
    """Add a token that is split, or that has unusual whitespace after it."""
    at = len(result.tokens)
    words = split_words(analysis or token)
    if special:
        words = [text for text, _ in special]
        result.norms.update({at + i: norm for i, (_, norm) in enumerate(special) if norm})
    elif "".join(words) != token:  # as "de" and "le" do not spell "du"
        result.fused[at] = words
        words = [token]
    elif analysis and GLUED not in analysis:
        result.ranges.append(Multiword(at, at + len(words), token))
    result.tokens.extend(words)
    result.spaces.extend([0] * (len(words) - 1) + [whitespace.startswith(" ")])
    if rest := whitespace.removeprefix(" "):  # a token of its own, as in any Doc
        result.tokens.append(rest)
        result.spaces.append(0)
