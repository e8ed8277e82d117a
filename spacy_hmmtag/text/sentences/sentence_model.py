"""What a sentencizer counts of the gaps between a corpus's tokens, and estimates from that."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import HMMTagError
from ...store.arrays import Ints
from ...store.counts import Counts
from ...store.counts.counted_model import CountedModel, Read
from ...store.counts.tallies import Tally
from ...store.strings import StringTable
from ...typography import without_typography
from ..gaps.gap_reader import GapReader
from ..gaps.log_odds import Contexts, GapTables, estimate, gap_scorer
from ..gaps.windows import LABELS, count_windows, running_text, shows_spacing
from ..surface import Written, fused, surface_tokens
from .counted_rules import CountedRules, TokenTraits, endings_of
from .priors import Priors, count_stops, starts_with_capitals

# `Contexts` explains the notation, and `TokenTraits` the traits.
CONTEXTS = Contexts(
    traits=("is_word", "class", "kind", "text", "ending", "letter", "pos", "lowered"),
    root="is_word-1",
    chains=(
        "class-1 class+1 > kind-1 kind+1 > letter-1",
        "kind-1 > kind-2",
        "kind-1 > text-1 > text-2",
        "kind-1 > text-1 > text+1",
        "kind+1 > kind+2",
        "kind+1 > text+1 > text+2",
        "kind+1 > lowered+1",
        "letter-1 > ending-1",
        "pos-1 > pos+1",
        "pos+1 > pos+2",
        "pos+1 > text-1",
        "pos-2 > text-2",
        "pos-3 > text-3",
        "pos+2 > text+2",
    ),
    second_opinion=0.5,
)
MIN_COUNT = 2  # a rarer word takes the POS of its ending, as a new one must
MIN_WORDS = 3  # an ending that fewer words have says nothing


def count_sentence_ends(sentences: Iterable[Written]) -> dict[str, Tally]:
    """The gaps between the tokens that a Doc would have, and each token's POS or else its tag."""
    units, classes = [], []
    for sentence in sentences:
        words, spaces = sentence.words, sentence.spaces or [True] * len(sentence.words)
        labels = sentence.pos if any(sentence.pos or ()) else sentence.tags
        own: list[str] = []
        for start, end, text in surface_tokens(words, fused(words, sentence.multiwords)):
            if text.strip():
                own.append(text.strip() + " " * spaces[end - 1])
                classes.append((text.lower(), labels[start] if labels else ""))
            elif own:
                own[-1] = own[-1].rstrip() + " "
        units += [own] if own else []
    if not units:
        return {}
    cuts = [[False] * (len(own) - 1) + [True] for own in units]
    return {"sentence_gaps": count_windows(units, cuts), "word_classes": Tally.of(classes)}


@dataclass(frozen=True)
class LikeliestPos:
    """The likeliest POS of common words and of the endings of others, and which are lower-case."""

    words: StringTable
    classes: Ints  # [words], in `names`
    names: list[str]
    lower_case: StringTable  # the words that were seen with no capital

    @classmethod
    def estimate(cls, tally: Tally, units: list[str]) -> "LikeliestPos":
        by_word: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for (word, pos), count in tally.items():
            by_word[without_typography(word)][pos] += count
        likeliest, by_ending = {}, defaultdict[str, Counter[str]](Counter)
        for word, counts in by_word.items():
            pos = max(counts, key=counts.__getitem__)
            if counts.total() >= MIN_COUNT:
                likeliest[word] = pos
            for ending in endings_of(word):
                by_ending[ending][pos] += 1
        for ending, counts in by_ending.items():
            if counts.total() >= MIN_WORDS:
                likeliest[ending] = max(counts, key=counts.__getitem__)
        names, classes = np.unique([*likeliest.values(), ""], return_inverse=True)
        lower_case = sorted({without_typography(unit.strip()) for unit in units if unit.islower()})
        words = StringTable.of(list(likeliest))
        return cls(words, classes, names.tolist(), StringTable.of(lower_case))


@dataclass(frozen=True)
class SentenceTables:
    gaps: GapTables
    classes: LikeliestPos
    stops: dict[str, list[int]]  # see `count_stops`
    has_spacing: bool  # without it, the corpus had a space after every token
    has_capitals: bool  # at the starts of its sentences


class NoResources(NamedTuple):
    pass


class SentenceModel(CountedModel[NoResources, CountedRules]):
    """All that a sentencizer has learnt."""

    OTHER_REMEDY = 'or use rules = "v1", which needs no training'
    TABLES = SentenceTables

    def __init__(self, abbreviations: Container[str], version: int) -> None:
        """`abbreviations` has those that are listed for the language, each with its stop."""
        super().__init__(("sentences",), Counts.empty(("sentences",), history=0), NoResources())
        self._listed, self.version = abbreviations, version

    def _estimate(self, counts: Counts, resources: NoResources) -> SentenceTables:
        if not {"sentence_gaps", "word_classes"} <= counts.tallies.keys():
            raise HMMTagError(
                'A sentencizer with rules = "counted" has not seen any sentence. Train or load it '
                'first, or use rules = "v1", which needs no training.'
            )
        tally = counts.tallies["sentence_gaps"]
        classes = LikeliestPos.estimate(counts.tallies["word_classes"], tally.strings)
        describe = TokenTraits(classes).describe
        gaps = estimate(CONTEXTS, describe, tally.strings, *running_text(tally, 0))
        has_spacing, has_capitals = shows_spacing(tally, LABELS), starts_with_capitals(tally)
        return SentenceTables(gaps, classes, count_stops(tally), has_spacing, has_capitals)

    def _ready(self, tables: SentenceTables, read: Read[NoResources]) -> CountedRules:
        describe = TokenTraits(tables.classes).describe
        gaps = GapReader(gap_scorer(CONTEXTS, tables.gaps), tables.gaps, describe)
        priors = Priors(self._listed, tables.stops, gaps.count, tables.has_capitals, self.version)
        return CountedRules(gaps, priors, tables.has_spacing, self.version)

    def _joined(self, other: NoResources) -> NoResources:
        return other
