"""Penn Treebank tags, and the distinctions that a comparison gives up."""

from typing import NamedTuple

from .universal import UNIVERSAL

# The Treebank's .pos files write these two tags as plain brackets.
SPELLINGS = {"(": "-LRB-", ")": "-RRB-"}
PENN_TAGS = UNIVERSAL.keys() | SPELLINGS.keys()


class Merge(NamedTuple):
    """Tags that count as one, on `words` (in lower case) or, without any, on every word."""

    tags: tuple[str, ...]
    words: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return "|".join(self.tags)

    def covers(self, word: str, tag: str) -> bool:
        return tag in self.tags and (not self.words or word.lower() in self.words)


# Where the WSJ differs from the later treebanks. Neither kind of model should pay for its own.
DIALECT_MERGES = (
    # The preposition is TO in the WSJ, and IN later.
    Merge(("TO", "IN"), ("to",)),
    # The WSJ tags these marks by their form, and later treebanks by their function.
    Merge((":", ",", ".", "HYPH", "NFP", "SYM"), (";", ":", "--", "-", "/", "...")),
)

PARTICLES = "about across along apart around aside away back by down in off on out over through up"

# Where one Brown tag on one word stands for two Penn tags.
BROWN_MERGES = (
    Merge(("VB", "VBP")),  # Brown's VB, DO and HV are both the base form and the present tense
    Merge(("RP", "RB"), tuple(PARTICLES.split())),  # Brown goes by the word, Penn by its use
    Merge(("WP", "WDT"), ("what", "whatever")),  # Brown's WDT is both pronoun and determiner
    Merge(("DT", "CC"), ("both",)),  # Brown's ABX is both determiner and conjunction
)
