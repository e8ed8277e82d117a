"""Where sentences end, in a file that gives its words one by one."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from .base import Reader
from .marks import Mark

FINAL = frozenset({".", "!", "?", "…", "。", "！", "？", "।", "؟"})
_CLOSING = frozenset({"''", "'", "”", "’", "»", ")", "]", "}", "）", "」", "』"})
_NEVER_FIRST = FINAL | _CLOSING | {",", ";", ":"}
_LOOK_BACK = 4  # words: a stop, and the brackets and quotes that close after it

_HEAD_WORDS = 1_000
_DECLARED = (Mark.ID, Mark.ELEMENT)  # these name sentences, so they are always believed
_HABITUAL = (Mark.RESTART, Mark.BLANK, Mark.COMMENT)  # these may as well divide documents
_STOPS_PER_MARK = 4  # with more unmarked stops than this, they do


class Token(NamedTuple):
    line: int
    word: str
    cells: list[str]  # its labels, in the reader's own order
    marks: Collection[Mark]  # what stands before it


def ends_before(words: Sequence[str], following: str, *, cased: bool = True) -> bool:
    """Whether `words` end in a full stop or the like, and `following` could begin a sentence."""
    if following in _NEVER_FIRST or (cased and following[0].islower()):
        return False
    last = reversed(words[-_LOOK_BACK:])
    return next((word in FINAL for word in last if word not in _CLOSING), False)


def inner_ends(words: Sequence[str], *, cased: bool = True) -> list[int]:
    """The place of each word that the punctuation would have begin a new sentence."""
    return [
        i
        for i in range(1, len(words))
        if ends_before(words[max(i - _LOOK_BACK, 0) : i], words[i], cased=cased)
    ]


def is_cased(words: Sequence[str]) -> bool:
    """Whether a text's sentences begin with capitals, so that a small letter begins none."""
    firsts = [*words[:1], *(b for a, b in pairwise(words) if a in FINAL)]
    return sum(word[0].isupper() for word in firsts) >= sum(word[0].islower() for word in firsts)


def sentences(reader: Reader, tokens: Iterator[Token]) -> Iterator[list[Token]]:
    """Group tokens by one rule, which the first of them decide and which holds to the end."""
    head = list(islice(tokens, _HEAD_WORDS))
    cased = is_cased([token.word for token in head])
    rule = _rule(head, cased)
    by_stops = Mark.STOP in rule
    used: set[Mark] = set()
    sentence: list[Token] = []
    words: list[str] = []
    for token in chain(head, tokens):
        end = next((mark for mark in rule if mark in token.marks), None) if token.marks else None
        if by_stops and not end and ends_before(words, token.word, cased=cased):
            end = Mark.STOP
            if end not in used:
                message = "no blank lines between sentences, so they end at . ! and ?"
                reader.warn(token.line, message)
        if end and sentence:
            used.add(end)
            yield sentence
            sentence, words = [], []
        sentence.append(token)
        words.append(token.word)
        reader.check_length(sentence[0].line, len(sentence))
    reader.reading.ends = " and ".join(mark.value for mark in Mark if mark in used)
    if sentence:
        yield sentence


def _rule(head: list[Token], cased: bool) -> list[Mark]:
    """The marks that end sentences in this file. Punctuation does if nothing else marks them."""
    declared = [mark for mark in _DECLARED if any(mark in token.marks for token in head)]
    if Mark.ID in declared:
        return [Mark.ID]
    rule = [Mark.ELEMENT, Mark.RESTART, Mark.BLANK, Mark.BLOCK]
    if declared:
        return rule
    seen = Counter(mark for token in head[1:] for mark in token.marks)
    stops = inner_ends([token.word for token in head], cased=cased)
    for mark in filter(seen.get, _HABITUAL):
        if sum(mark not in head[i].marks for i in stops) <= _STOPS_PER_MARK * (seen[mark] + 1):
            return [*rule, mark]
    return [*rule, Mark.STOP]
