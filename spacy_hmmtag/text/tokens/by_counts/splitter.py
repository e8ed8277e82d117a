"""Splitting a text by counts: into atoms, then into tokens, and some of those into words."""

import re
from dataclasses import dataclass
from itertools import compress, count, repeat
from operator import ne

import numpy as np

from .... import kernel
from ....store.counts.tallies import Tally
from ....store.hashtable import HashTable
from ....store.memo import Memo
from ....typography import without_typography
from ...gaps.log_odds import Contexts, estimate, hashes_of
from ...gaps.scorer import gap_scorer
from ...gaps.windows import NOTHING, REACH, running_text
from ...surface import Multiword
from ..split_text import SplitText
from .atoms import address_spans, classes_of, kinds_of
from .counting import GLUED
from .cutter import Cutter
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
_PLAIN_SPACING = frozenset(["", " "])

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
        hash_traits = kernel.twin(hashes_of)
        hashes = Memo(lambda atom: hash_traits(_traits(atom)))
        self._cut = kernel.twin(Cutter)(gap_scorer(CONTEXTS, tables.gaps), hashes)
        self._multiwords = MultiwordSplitter(tables.multiwords) if tables.multiwords else None
        self._analyses = Memo(self._multiwords.analysis) if self._multiwords else None
        longest_first = sorted(self.special_cases, key=len, reverse=True)
        self._special: re.Pattern[str] | None = None
        if longest_first:
            self._special = re.compile("|".join(map(re.escape, longest_first)))

    def __call__(self, text: str) -> SplitText:
        text = str.__str__(text)  # the kernel takes no subclass, such as numpy's
        addresses = address_spans(text)
        specials = [match.span() for match in self._special.finditer(text)] if self._special else []
        classes = classes_of(text, addresses)
        starts, tokens, whitespace = self._cut(text, classes, addresses + specials)
        if not tokens:  # the text is empty, or one token of whitespace
            return SplitText.plain([text], b"\0") if text else SplitText.plain([], b"")
        spaces = bytes(map(bool, whitespace))

        # Find the few tokens that need more work: those that hold several words, those that are
        # special cases, and those with whitespace after them that is not one space.
        analyses, special_ends = self._analyse(tokens), dict(specials)
        irregular = set(analyses)
        if not _PLAIN_SPACING.issuperset(whitespace):
            irregular.update(i for i, after in enumerate(whitespace) if after not in _PLAIN_SPACING)
        if specials:
            irregular.update(i for i, start in enumerate(starts) if start in special_ends)

        # Add those one by one, and copy the runs of tokens between them.
        leading_whitespace = [text[: starts[0]]] if starts[0] else []
        result = SplitText.plain(leading_whitespace, bytes(len(leading_whitespace)))
        done = 0
        for i in sorted(irregular):
            result.tokens.extend(tokens[done:i])
            result.spaces.extend(spaces[done:i])
            is_special = special_ends.get(starts[i]) == starts[i] + len(tokens[i])
            special = self.special_cases[tokens[i]] if is_special else ()
            _append(result, tokens[i], special, analyses.get(i, ""), whitespace[i])
            done = i + 1
        result.tokens.extend(tokens[done:])
        result.spaces.extend(spaces[done:])
        return result

    def _analyse(self, tokens: list[str]) -> dict[int, str]:
        """The analysis of each token that holds several words."""
        if not self._multiwords or self._analyses is None:
            return {}
        found, analyses = {}, list(map(self._analyses.__getitem__, tokens))
        for i in compress(count(), map(ne, analyses, repeat(""))):
            analysis = analyses[i]
            if analysis is None:
                before, after = "".join(tokens[i - 1 : i]), "".join(tokens[i + 1 : i + 2])
                analysis = self._multiwords.analysis_between(before, tokens[i], after)
            if analysis:
                found[i] = analysis
        return found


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
