"""The tag sets in which gold and predicted tags are compared, and the distinctions they give up."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .brown import convert_token, is_brown_tag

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
Scheme = Literal["Penn", "Brown"]

SCHEME_SHARE = 0.95  # of tokens; real corpora have a few stray tags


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


@dataclass(frozen=True)
class TagSet:
    """One function from a word and its tag to a label, the same for gold and prediction."""

    name: str
    merges: tuple[Merge, ...]
    coarse: bool = False  # end in the 12 universal tags
    source: Scheme = "Penn"  # the tags that both sides come in

    def label(self, word: str, tag: str) -> tuple[str, Merge | None]:
        """The label to compare ("" if there is none), and the merge that made it."""
        if self.source == "Brown":
            word, tag = convert_token(word, tag)[0]
        tag = SPELLINGS.get(tag, tag)
        merge = next((merge for merge in self.merges if merge.covers(word, tag)), None)
        if self.coarse:
            return UNIVERSAL.get(merge.tags[0] if merge else tag, ""), merge
        return (merge.label if merge else tag), merge


def _crossing(merges: tuple[Merge, ...]) -> tuple[Merge, ...]:
    """The merges that still matter among the coarse tags."""
    return tuple(merge for merge in merges if len({UNIVERSAL[tag] for tag in merge.tags}) > 1)


# For a Penn corpus and a Penn model that may be of different dialects.
PENN = TagSet("penn", DIALECT_MERGES)
PENN_UNIVERSAL = TagSet("universal", _crossing(DIALECT_MERGES), coarse=True)
# For the output of `brown_to_penn` and a Penn model.
BROWN_TO_PENN = TagSet("brown-to-penn", BROWN_MERGES + DIALECT_MERGES)
BROWN_TO_UNIVERSAL = TagSet("universal", _crossing(BROWN_TO_PENN.merges), coarse=True)
# For Brown as it is and a Brown model. A contraction counts as its first part.
BROWN_UNIVERSAL = TagSet("universal", (), coarse=True, source="Brown")


def scheme_of(tags: Mapping[str, int]) -> Scheme | None:
    """Recognise an annotation scheme from the number of tokens with each tag."""
    enough = SCHEME_SHARE * sum(tags.values())
    if sum(count for tag, count in tags.items() if tag in PENN_TAGS) >= enough:
        return "Penn"
    if sum(count for tag, count in tags.items() if is_brown_tag(tag)) >= enough:
        return "Brown"
    return None
