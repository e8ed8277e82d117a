"""Comparing tags across annotation schemes: Brown, Penn and the 12 universal tags.

`brown_to_penn` gives a Brown sentence the Penn Treebank's tokens and tags, and reads only its gold
annotation. A `TagSet` then gives up the distinctions that two schemes do not share.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from .sentence import Sentence

# Brown's tags under the Penn tag that they have by default.
_BROWN_MEMBERS = {
    "CC": "CC",
    "CD": "CD",
    "DT": "AT DT DTI DTS DTX ABN ABX",
    "EX": "EX",
    "FW": "FW",
    "IN": "IN CS",
    "JJ": "JJ JJS AP OD ABL",  # Brown's JJS is "chief" and "main"
    "JJR": "JJR",
    "JJS": "JJT",
    "MD": "MD",
    "NN": "NN NR PN",
    "NNS": "NNS NRS",
    "NNP": "NP",
    "NNPS": "NPS",
    "POS": "$",
    "PRP": "PPS PPSS PPO PPL PPLS PP$$",
    "PRP$": "PP$",
    "RB": "RB RN QL QLP *",
    "RBR": "RBR",
    "RBS": "RBT",
    "RP": "RP",
    "TO": "TO",
    "UH": "UH",
    "VB": "VB BE DO HV",
    "VBD": "VBD BED BEDZ DOD HVD",
    "VBG": "VBG BEG HVG",
    "VBN": "VBN BEN HVN",
    "VBP": "BEM BER",
    "VBZ": "VBZ BEZ DOZ HVZ",
    "WDT": "WDT",
    "WP": "WPS WPO",
    "WP$": "WP$",
    "WRB": "WRB WQL",
    "``": "``",
    "''": "''",
    ",": ",",
    ".": ".",
    ":": ": --",
    "-LRB-": "(",
    "-RRB-": ")",
}
BY_TAG = {brown: penn for penn, tags in _BROWN_MEMBERS.items() for brown in tags.split()}

_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
# (Brown tags, words, Penn tag): the words that Penn files elsewhere.
_EXCEPTIONS = (
    ("AP", "more less fewer lesser", "JJR"),
    ("AP", "most least", "JJS"),
    ("QL", "more less", "RBR"),
    ("QL", "most least", "RBS"),
    ("ABL", "quite rather", "RB"),
    ("ABN", "half", "NN"),
    ("ABN", "many", "JJ"),
    ("WPS WPO", "that", "WDT"),
    ("WDT", "what", "WP"),
    ("NR", _WEEKDAYS, "NNP"),
    ("NRS", " ".join(f"{day}s" for day in _WEEKDAYS.split()), "NNPS"),
    ("IN", "to", "TO"),
    ("IN", "according concerning considering excluding following including involving", "VBG"),
    ("IN", "depending excepting pending pertaining regarding respecting", "VBG"),
    (". , IN", "; : - /", ":"),
)
BY_TAG_AND_WORD = {
    (tag, word): penn
    for tags, words, penn in _EXCEPTIONS
    for tag in tags.split()
    for word in words.split()
}

# "all", "half" and "such" are predeterminers to Penn when a determiner follows.
PRE_DETERMINERS = frozenset({"ABL", "ABN", "ABX"})
DETERMINERS = frozenset({"AT", "DT", "DTS", "PP$"})

# In a name Brown keeps a word's own class and adds -TL; Penn makes it a proper noun.
NAME_PARTS = {"NN", "JJ", "JJR", "JJS", "RB", "VB", "VBD", "VBG", "VBN", "VBZ", "CD", "FW", "UH"}

_MARKS = re.compile(r"-(TL|HL|NC)")  # title, headline, cited word
Tagged = tuple[tuple[str, str], ...]  # (word, Penn tag); "" leaves a token unscored

DOUBLED = frozenset(";?!:")  # the public Brown writes these twice at a sentence's end

_CLITIC = re.compile(r"(.+?)(n't|'s|'re|'m|'ve|'ll|'d|')", re.IGNORECASE)
_FUSED = re.compile(r"(can|gon|wan|got|lem|gim)(not|na|ta|me)", re.IGNORECASE)
_AMOUNT = re.compile(r"[\d.,/-]*\d")


def parts_of(tag: str) -> list[str]:
    """The simple tags in a Brown tag: NP$-TL has NP and $, DOD* has DOD and *."""
    tag = _MARKS.sub("", tag)
    if tag.startswith("FW-"):
        return ["FW"]
    parts = []
    for part in tag.split("+"):
        has_clitic = part not in BY_TAG and part.endswith(("$", "*"))
        parts += [part[:-1], part[-1]] if has_clitic else [part]
    return parts


def is_brown_tag(tag: str) -> bool:
    return all(part in BY_TAG for part in parts_of(tag))


def penn_tag(word: str, part: str, *, in_title: bool = False, next_tag: str = "") -> str:
    """The Penn tag of a word with the simple Brown tag `part`, or "" if there is none."""
    if part in PRE_DETERMINERS and parts_of(next_tag)[0] in DETERMINERS:
        return "PDT"
    tag = BY_TAG_AND_WORD.get((part, word.lower())) or BY_TAG.get(part, "")
    if in_title and word[:1].isupper():
        if tag == "NNS":
            return "NNPS"
        if tag in NAME_PARTS:
            return "NNP"
    return tag


def brown_to_penn(sentence: Sentence) -> Sentence:
    """Split contractions, possessives, `$` and `%`, and give each token its Penn tag.

    A token that has no Penn equivalent, such as "whaddya", stays in the text with the tag "".
    """
    source = list(zip(sentence.words, sentence.tags or (), strict=True))
    if len(source) > 1 and source[-1][0] == source[-2][0] and source[-1][0] in DOUBLED:
        source.pop()
    words, tags, spaces = [], [], []
    for i, (word, tag) in enumerate(source):
        next_tag = source[i + 1][1] if tag.startswith("AB") and i + 1 < len(source) else ""
        for piece, penn in convert_token(word, tag, next_tag):
            words.append(piece)
            tags.append(penn)
            spaces.append(False)
        spaces[-1] = True
    return Sentence(words, tags=tags, spaces=spaces)


@lru_cache(maxsize=2**16)
def convert_token(word: str, tag: str, next_tag: str = "") -> Tagged:
    """The Penn tokens in one Brown token."""
    if word.startswith("$") and len(word) > 1:
        return ("$", "$"), _amount(word[1:])
    if word.endswith("%") and len(word) > 1:
        return _amount(word[:-1]), ("%", "NN")
    head, *clitics = parts_of(tag)
    pieces = _split(word, len(clitics))
    if pieces is None:
        return ((word, ""),)
    stem, *endings = pieces
    return (
        (stem, penn_tag(stem, head, in_title="-TL" in tag, next_tag=next_tag)),
        *((ending, penn_tag(ending, part)) for ending, part in zip(endings, clitics, strict=True)),
    )


def _amount(word: str) -> tuple[str, str]:
    """Brown's tag was for the whole of "$25-a-plate", so only a plain number gets one."""
    return word, "CD" if _AMOUNT.fullmatch(word) else ""


def _split(word: str, clitics: int) -> list[str] | None:
    """Cut that many clitics off a word, or None if its spelling does not show them."""
    endings: list[str] = []
    for _ in range(clitics):
        match = _CLITIC.fullmatch(word) or _FUSED.fullmatch(word)
        if not match:
            return None
        word, ending = match.groups()
        endings.insert(0, ending)
    return [word, *endings]


# The 12 coarse tags of Petrov, Das and McDonald (2012), "A Universal Part-of-Speech Tagset".
# Brown's tags reach them through Penn's, as the two published tables disagree on such as "his".
# The WSJ's 45 tags, and those of later treebanks and spaCy: HYPH NFP ADD AFX GW XX _SP.
_COARSE_MEMBERS = {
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
UNIVERSAL = {tag: coarse for coarse, tags in _COARSE_MEMBERS.items() for tag in tags.split()}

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
