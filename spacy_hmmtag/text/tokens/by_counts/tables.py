"""What a tokenizer's counts say of the gaps between atoms, and of multiword tokens."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ....dictionary.saved import Dictionary
from ....store.arrays import sum_by
from ....store.counts.tallies import Rows, Tally
from ....store.strings import StringTable, Vocabulary
from ....typography import without_typography
from ...affix_tree import beginning, ending
from ...edits import NO_EDIT, Edit, edits_between
from ...gaps.log_odds import Contexts, GapTables, estimate
from ...gaps.windows import running_text, shows_spacing
from ...sorted_affixes import SortedAffixes
from ...spellings import Spellings
from .atoms import atom_traits, classes_of
from .clitics import CliticTables
from .marks import MarkTables
from .multiword_splitter import MIN_STEM, cues, split_words

LONG = 12  # letters
TRUSTED_RATIO = 0.25
PRIOR = 0.1  # tokens of each length or less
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


@dataclass(frozen=True)
class MultiwordTables:
    """The analyses of the tokens that were seen, and the edits that guess those of new ones."""

    seen: StringTable  # the tokens, in plain form
    spellings: Spellings  # of the same
    # For each that was ever split: a cue, or "" for all -> an analysis -> its count.
    analyses: dict[str, dict[str, dict[str, int]]]
    known: StringTable  # the words, in lower case
    edits: list[Edit]  # number 0 is NO_EDIT
    starts: SortedAffixes
    ends: SortedAffixes
    trust: list[float]  # see `_trust_by_length`

    @classmethod
    def estimate(cls, tally: Tally) -> "MultiwordTables | None":
        """The tables for a tally of `token_words`, or None if no token was ever split."""
        (tokens, *_, analysis_ids), counts = tally.rows
        if not analysis_ids.any():  # "" sorts first
            return None
        plain = list(map(without_typography, tally.strings))
        seen = list(dict.fromkeys(plain[i] for i in np.unique(tokens).tolist()))
        ever_split = {plain[i] for i in tokens[analysis_ids > 0].tolist()}
        is_wanted = np.array([text in ever_split for text in plain])[tokens]
        rows = Rows(tally.rows.columns[:, is_wanted], counts[is_wanted])
        analyses: dict[str, dict[str, dict[str, int]]] = {}
        for (token, before, after, analysis), count in Tally(plain, rows).items():
            for cue in "", *cues(before, after):
                counted = analyses.setdefault(token, {}).setdefault(cue, {})
                counted[analysis] = counted.get(analysis, 0) + count
        for token, by_cue in analyses.items():
            if len(by_cue[""]) == 1:
                analyses[token] = {"": by_cue[""]}

        examples = {
            (token.lower(), (analysis or token).lower())
            for token in seen
            for analysis in (analyses[token][""] if token in analyses else [""])
        }
        known = sorted({word for _, analysis in examples for word in split_words(analysis)})
        teaching, edits = [], []
        for token, analysis in sorted(examples):
            start, stem, end = edits_between(token, analysis)
            if len(stem) >= MIN_STEM:
                teaching.append(token)
                edits.append((start, end))
        distinct = sorted({NO_EDIT}.union(*edits))
        number = {edit: i for i, edit in enumerate(distinct)}
        seen_table = StringTable.of(seen)
        places = Vocabulary(seen).ids(plain)[tokens]
        return cls(
            seen_table,
            Spellings.of(seen_table, sum_by(places, counts, len(seen))),
            analyses,
            StringTable.of(known),
            distinct,
            SortedAffixes.of(list(map(beginning, teaching)), [number[start] for start, _ in edits]),
            SortedAffixes.of(list(map(ending, teaching)), [number[end] for _, end in edits]),
            _trust_by_length(examples),
        )


def _trust_by_length(examples: set[tuple[str, str]]) -> list[float]:
    """How far to trust the split of an unseen token of each length, from 0 to 1.

    It goes by P(so short | a token with a new word in it) / P(so short | a plain new word), where
    a new word is a token's longest, and is in no other token.
    """
    n_uses = Counter(word for _, analysis in examples for word in split_words(analysis))
    split, whole = np.zeros((2, LONG + 1))
    for token, analysis in examples:
        words = split_words(analysis)
        if n_uses[max(words, key=len)] == 1:
            (split if len(words) > 1 else whole)[min(len(token), LONG)] += 1
    split_share, whole_share = ((n.cumsum() + PRIOR) / (n.sum() + 1) for n in (split, whole))
    return np.minimum(split_share / whole_share / TRUSTED_RATIO, 1).tolist()


class TokenResources(NamedTuple):
    """What a tokenizer is given besides its corpus."""

    special_cases: SpecialCases
    dictionary: Dictionary = Dictionary()


@dataclass(frozen=True)
class TokenTables:
    """What is estimated from a tokenizer's counts, with its special cases."""

    special_cases: SpecialCases
    gaps: GapTables | None = None  # None if the corpus showed nothing of its tokens
    has_spacing: bool = False  # without it, the gaps tell only which spaces are inside tokens
    has_emoji: bool = False
    marked: tuple[str, ...] = ()  # without spacing, the tokens that join marks to letters, as "l'"
    multiwords: MultiwordTables | None = None
    # Only version 2 has the rest.
    marks: MarkTables | None = None
    clitics: CliticTables | None = None
    dictionary: str = ""  # its key

    @classmethod
    def estimate(
        cls, tallies: dict[str, Tally], resources: TokenResources, version: int
    ) -> "TokenTables":
        special_cases, dictionary = resources
        if "token_gaps" not in tallies or "token_words" not in tallies:
            return cls(special_cases)
        tally, multiwords = tallies["token_gaps"], MultiwordTables.estimate(tallies["token_words"])
        is_spaced = has_spacing(tallies)
        has_spaces = any(" " in token for token in tallies["token_words"].strings)
        if not (is_spaced or multiwords or has_spaces or version > 1):
            return cls(special_cases)
        gaps = estimate(CONTEXTS, atom_traits, tally.strings, *running_text(tally, SHARE_LEFT_OPEN))
        tokens = () if is_spaced else map(without_typography, tallies["token_words"].strings)
        marked = tuple(token.lower() for token in tokens if not token.replace(" ", "").isalnum())
        n_emoji = classes_of("".join(tally.strings), []).count("e")
        tables = cls(special_cases, gaps, is_spaced, n_emoji >= MANY_EMOJI, marked, multiwords)
        if version < 2:
            return tables
        clitics = CliticTables.estimate(tallies, dictionary.analyser())
        marks = MarkTables.estimate(tallies)
        return replace(tables, marks=marks, clitics=clitics, dictionary=dictionary.key)


def has_spacing(tallies: dict[str, Tally]) -> bool:
    has_counts = "token_gaps" in tallies and "token_words" in tallies
    return has_counts and shows_spacing(tallies["token_gaps"], ("01", "11"))
