"""What a word, taken alone, says about whether a sentence ends near it."""

import re
import unicodedata
from dataclasses import dataclass

from ...typography import without_typography
from ..addresses import looks_like_address

# These four are plain numbers, since Python takes several times as long over an enum.


class Side:
    """Which sentence a token between two others joins. A straight quote's spacing decides."""

    OWN, CLOSES, OPENS, QUOTE, SPACE, LINE, PARAGRAPH = range(7)


class Before:
    """A token as the last before a gap.

    A DANGLING word, such as "of" or "Dr.", hardly ever ends a sentence, and an END always does. A
    DOUBTFUL stop follows a word that may be an abbreviation.
    """

    LOWER, CAPITAL, NUMBER, ADDRESS, DANGLING, COMMA, COLON, SYMBOL = range(8)
    EMOTICON, ELLIPSIS, ABBREVIATION, DOUBTFUL, STOP, EXCLAMATION, END, COUNT = range(8, 16)


class After:
    """A token as the first after a gap.

    With a capital, a STARTER nearly always starts a sentence, a COMMON word mostly does, and a
    NAME has one anywhere. A MARK, such as a comma, starts none.
    """

    MARK, LOWER, STARTER, COMMON, NAME, PRONOUN_I = range(6)
    NUMBER, DATE, ADDRESS, SYMBOL, EMOTICON, COUNT = range(6, 12)


class Role:
    """What else the rules ask: whether it may be an abbreviation, mark an item, report speech."""

    NONE, SHORT, ITEM, SAYS, BULLET, BRACKET = range(6)


SHORT = 5  # the most letters of an abbreviation that the tokenizer does not know
_SAYS = """
    added answered asked asks barked begged called cried cries demanded echoed exclaimed gasped
    inquired insisted murmured muttered repeated replied replies roared said says screamed shouted
    shouts snapped thought whispered wondered yelled
"""
# Abbreviations that stand before what they belong to. Counts cannot tell them from "U.S.".
_TITLES = "Capt Col Dr Gen Gov Lt Messrs Mr Mrs Ms Mt Prof Rep Rev Sen Sgt cf e.g i.e v viz vs"
_LEADING = {f"{word}." for word in _TITLES.split()}
_ROLES = dict.fromkeys(_SAYS.split(), Role.SAYS) | dict.fromkeys(["--", *"-*•‣◦▪"], Role.BULLET)
_ROLES |= dict.fromkeys("[]", Role.BRACKET)
_ITEM = re.compile(r"\d\d?(?:\.\d\d?){0,3}|[IVX]{1,4}|[ivx]{2,4}|[A-Za-z]\.").fullmatch
_DATE = re.compile(r"\d\d?/\d\d?/\d{2,4}").fullmatch
_EMOTICON = re.compile(r"[:;=]'?-?[()DPpO/]+|\(:|</?3+|\^[_.-]*\^|[☀-➿\U0001f300-\U0001faff].*")
_PUNCTUATION = {",": Before.COMMA, ";": Before.COMMA, ":": Before.COLON, ".": Before.STOP}


class WordKind:
    def __init__(
        self,
        side: int = Side.OWN,
        before: int = Before.LOWER,
        after: int = After.MARK,
        role: int = Role.NONE,
    ) -> None:
        self.side, self.before, self.after, self.role = side, before, after, role


@dataclass(frozen=True)
class WordClasses:
    """The words that counts have singled out."""

    starters: frozenset[str]
    common: frozenset[str]
    dangling: frozenset[str]  # in lower case
    whole: frozenset[str]  # short words that are not abbreviations, in lower case

    def singled_out(self) -> frozenset[str]:
        """Those of any length, with the words that have a role."""
        return self.starters.union(self.common, self.dangling, _ROLES)


def kind_v1(word: str, enders: frozenset[str]) -> WordKind:
    """All punctuation but what opens and what ends stays with the sentence before it."""
    if word in enders:
        return WordKind(before=Before.END)
    if word.isspace():
        return WordKind(Side.SPACE)
    word = without_typography(word)
    if word in ('"', "'"):
        return WordKind(Side.QUOTE)
    is_mark = not word.isalnum() and all(unicodedata.category(c)[0] == "P" for c in word)
    return WordKind(Side.CLOSES) if is_mark and not _opens(word) else WordKind(after=After.NAME)


def kind_v2(word: str, enders: frozenset[str], classes: WordClasses) -> WordKind:
    if word.isspace():
        return WordKind((Side.SPACE, Side.LINE, Side.PARAGRAPH)[min(n_line_breaks(word), 2)])
    plain = without_typography(word)
    role = _ROLES.get(plain) or (Role.ITEM if len(plain) < 12 and _ITEM(plain) else Role.NONE)
    if plain.isalpha() or (plain[0].isalpha() and not looks_like_address(plain)):
        return _word(plain, role, classes)
    if looks_like_address(plain):
        return WordKind(Side.OWN, Before.ADDRESS, After.ADDRESS)
    if _EMOTICON.fullmatch(plain):
        return WordKind(Side.OWN, Before.EMOTICON, After.EMOTICON)
    if any(map(str.isdigit, plain)) or unicodedata.category(plain[0]) == "Sc":
        return WordKind(Side.OWN, Before.NUMBER, After.DATE if _DATE(plain) else After.NUMBER, role)
    if any(map(str.isalpha, plain)):  # such as 's, 'Tis or a hashtag
        return WordKind(after=After.LOWER if plain[0] == "'" and plain.islower() else After.NAME)
    if word in enders and plain not in (".", "?", "!"):
        return WordKind(before=Before.END)
    return _mark(word, plain, role)


def n_line_breaks(whitespace: str) -> int:
    return len(f".{whitespace}.".splitlines()) - 1


def _word(word: str, role: int, classes: WordClasses) -> WordKind:
    lower = word.lower()
    if word[0].islower() and word == lower:
        before, after = Before.LOWER, After.LOWER
    elif word in classes.starters:
        before, after = Before.CAPITAL, After.STARTER
    else:
        before, after = Before.CAPITAL, After.COMMON if word in classes.common else After.NAME
    if lower in classes.dangling or word in _LEADING:
        before = Before.DANGLING
    elif word[-1] == ".":
        before = Before.ABBREVIATION
    if not role and len(word) <= SHORT and lower not in classes.whole:
        role = Role.SHORT
    return WordKind(Side.OWN, before, After.PRONOUN_I if word == "I" else after, role)


def _mark(word: str, plain: str, role: int) -> WordKind:
    if word in ("“", "‘", "``", "`") or _opens(plain):
        return WordKind(Side.OPENS, role=role)
    if word in ("”", "’", "''") or unicodedata.category(plain[0]) == "Pe":
        return WordKind(Side.CLOSES, role=role)
    if plain in ('"', "'"):
        return WordKind(Side.QUOTE)
    if plain in _PUNCTUATION:
        return WordKind(before=_PUNCTUATION[plain])
    if not plain.strip(".?!"):
        return WordKind(before=Before.EXCLAMATION if plain.strip(".") else Before.ELLIPSIS)
    return WordKind(Side.OWN, Before.SYMBOL, After.SYMBOL, role)


def _opens(mark: str) -> bool:
    return unicodedata.category(mark[0]) == "Ps" or mark[0] in "¿¡"
