"""Penn Treebank tags, and the distinctions that a comparison gives up."""

from typing import NamedTuple

# The 12 coarse tags of Petrov, Das and McDonald (2012), "A Universal Part-of-Speech Tagset".
# Brown's tags reach them through Penn's, as the two published tables disagree on such as "his".
# The WSJ's 45 tags, and those of later treebanks and spaCy: HYPH NFP ADD AFX GW XX _SP.
_MEMBERS = {
    "NOUN": "NN NNP NNPS NNS",
    "VERB": "MD VB VBD VBG VBN VBP VBZ",
    "ADJ": "JJ JJR JJS",
    "ADV": "RB RBR RBS WRB",
    "PRON": "PRP PRP$ WP WP$",
    "DET": "DT EX PDT WDT",
    "ADP": "IN",
    "NUM": "CD",
    "CONJ": "CC",
    "PRT": "POS RP TO",
    ".": "# $ `` '' , . : -LRB- -RRB- HYPH NFP",
    "X": "FW LS SYM UH ADD AFX GW XX _SP",
}
UNIVERSAL = {tag: coarse for coarse, tags in _MEMBERS.items() for tag in tags.split()}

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
