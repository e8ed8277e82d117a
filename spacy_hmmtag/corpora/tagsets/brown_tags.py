"""The Penn tag for one part of a Brown token, from its Brown tag and its word."""

import re

# Brown's tags under the Penn tag that they have by default.
_MEMBERS = {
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
BY_TAG = {brown: penn for penn, tags in _MEMBERS.items() for brown in tags.split()}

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
