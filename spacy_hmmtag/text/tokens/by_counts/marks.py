"""Where marks part from words in any language, unless the corpus shows that they do not.

The counts cannot know a mark that they never met, such as the stars of Markdown. So a token that
the corpus lacks is cut at each mark that too few of its tokens hold in that *place*, which is the
mark with the kinds of atom on its two sides.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....store.arrays import sum_by
from ....store.counts.tallies import Tally
from ....store.strings import StringTable
from ....typography import without_typography
from ...addresses import address_spans
from ...gaps.windows import REACH
from .atoms import SHORTEST_WORD, atom_spans, classes_of

# So many different tokens must hold a mark in a place, for the counts to decide there. It takes
# more for the marks that enclose words or part clauses.
LEAST_TOKENS, LEAST_FOR_OUTER = 2, 20
LEAST_TAGS = 3  # times that "#" or "@" is a token before a word, for that to be the custom
LEAST_NUMBERS = 3  # times that a mark stands between digits, for the counts to decide there
COMMON = 3  # times. So common a word after a stop starts a sentence, and ends no address.
LONGEST_WORD = 40
EDGE, SPACE, WORD, SHORT, DIGITS, MARK, UNSPACED = "|", " ", "a", "s", "0", ".", "c"
# The places where a mark often belongs to a word or a number, so that the counts always decide.
_USUAL = re.compile(
    "|".join(
        [
            r"[as0][-'./&·_][as0]",  # inside a word
            r'[as]"[as]',  # as in Hebrew abbreviations
            r"[as0][-'.][|.]",  # at its end
            r"[|.][-'][as]",  # at its start
            r"0[,:]0|[|.][-+.']0",  # in a number, or before one
            r"[s0][²³¼-¾°ºª+%][|.]",  # after a number or a unit
        ]
    )
)
_OUTER = re.compile(r'.(?:[][(){}<>*_`",;!?¹²³⁴-⁹]|\.\.\.|~~).+')
_ENCLOSED = re.compile(r"[(\[{<][^][(){}<>]+[)\]}>]")
_MARKDOWN_AND_STOP = re.compile(r"[.,!?][*`]|[*`][.,!?]")
_TAG = "#_*(?:0[0_]*)?a[a0m_]*(?<!_)"  # in classes, with "#" for either sign
_ONE_TAG, _TAGS = re.compile(_TAG), re.compile(f"(?<![a0cm])(?:{_TAG})+")
_NUMBER = re.compile(r"(?<!\d)\d+(?:([.,:])\d+)+")
_DOMAINS = "com", "org", "net", "de", "es", "it", "no", "se"  # which are words too

Spans = list[tuple[int, int]]


@dataclass(frozen=True)
class MarkTables:
    tokens: StringTable  # those that have a mark, and the common words, in lower case
    sticking: list[str]  # the places where the corpus's tokens often hold a mark
    split_signs: str  # "#" and "@", if the corpus cuts them from their words
    number_marks: str  # those that stay between digits, as the corpus hardly has them there

    @classmethod
    def estimate(cls, tallies: dict[str, Tally]) -> "MarkTables":
        strings, ((tokens, *_), counts) = tallies["token_words"]
        totals = sum_by(tokens, counts, len(strings)).tolist()
        seen = Counter[str]()
        for text, total in zip(strings, totals, strict=True):
            seen[without_typography(text).lower()] += int(total)
        marked = [text for text in +seen if not text.isalnum()]
        places = Counter(place for text in marked for place in {p for _, _, p in _places(text)})
        common = [text for text, n in seen.items() if n >= COMMON and text.isalpha()]
        least = {p: LEAST_FOR_OUTER if _OUTER.match(p) else LEAST_TOKENS for p in places}
        sticking = sorted(place for place, n in places.items() if n >= least[place])
        signs = "".join(sign for sign in "#@" if _is_split(sign, tallies["token_gaps"]))
        between_digits = _between_digits(tallies["token_gaps"])
        number_marks = "".join(mark for mark in ".,:" if between_digits[mark] < LEAST_NUMBERS)
        return cls(StringTable.of(marked + common), sticking, signs, number_marks)


def _between_digits(gaps: Tally) -> Counter[str]:
    """How often each atom stands between digits, with no space on either side."""
    strings, (columns, counts) = gaps
    is_number = np.array([unit.rstrip().isdecimal() for unit in strings])
    is_unspaced = np.array([not unit.endswith(" ") for unit in strings])
    before, atoms, after = columns[REACH - 2 : REACH + 1]
    at = is_number[before] & is_unspaced[before] & is_number[after]
    return Counter(dict(zip(strings, sum_by(atoms[at], counts[at], len(strings)), strict=True)))


def _is_split(sign: str, gaps: Tally) -> bool:
    strings, (columns, counts) = gaps
    if sign not in strings:
        return False
    at = columns[REACH - 1] == strings.index(sign)
    by_cut = Counter[str]()
    for right, label, n in zip(columns[REACH, at], columns[-1, at], counts[at], strict=True):
        by_cut[strings[label][-1]] += n * strings[right][:1].isalpha()
    return by_cut["1"] >= max(by_cut["0"], LEAST_TAGS)


def _places(token: str) -> Iterator[tuple[int, int, str]]:
    """The start, the end and the place of each mark of a token. A run of one mark is one."""
    classes = classes_of(token, address_spans(token))
    atoms: Spans = []
    for start, end in atom_spans(classes):
        is_adjacent = atoms and atoms[-1][1] == start
        if is_adjacent and classes[start] == MARK and token[start] == token[start - 1]:
            start = atoms.pop()[0]
        atoms.append((start, end))

    def kind(i: int, at: int) -> str:
        if not 0 <= i < len(atoms):
            return EDGE
        start, end = atoms[i]
        if classes[at] in (SPACE, DIGITS, MARK, UNSPACED):
            return classes[at]
        return WORD if end - start >= SHORTEST_WORD or classes[start] != WORD else SHORT

    for i, (start, end) in enumerate(atoms):
        if classes[start] == MARK:
            mark = without_typography(token[start:end])
            yield start, end, kind(i - 1, start - 1) + mark + kind(i + 1, end)


class MarkCutter:
    def __init__(self, tables: MarkTables) -> None:
        self._tokens, self._sticking = tables.tokens.finder, frozenset(tables.sticking)
        self._split_signs = tables.split_signs
        self._number_marks = tables.number_marks

    def number_spans(self, text: str) -> Spans:
        """Those such as "15,5", which the corpus has too few of to say where they end."""
        numbers = _NUMBER.finditer(text)
        return [each.span() for each in numbers if each[1] in self._number_marks]

    def tag_spans(self, text: str, classes: str) -> Spans:
        """The hashtags and mentions of a text, each less its sign if the corpus cuts that off."""
        spans = []
        shapes = "".join(
            "#" if c in "#@" and own != "@" else c if c == "_" else own
            for c, own in zip(text, classes, strict=True)
        )
        for run in _TAGS.finditer(shapes):
            for start, end in map(re.Match.span, _ONE_TAG.finditer(shapes, *run.span())):
                spans.append((start + (text[start] in self._split_signs), end))
        return spans

    def cuts(self, token: str) -> set[int]:
        """Where to cut what the counts took for one token."""
        is_mark = not any(map(str.isalnum, token))  # which may well be an emoticon
        if self._is_seen(token) or (is_mark and not _MARKDOWN_AND_STOP.search(token)):
            return set()
        if _ENCLOSED.fullmatch(token):
            return {1, len(token) - 1}
        loose = [(a, b) for a, b, place in _places(token) if self._is_loose(token, b, place)]
        cuts, done = [], 0
        for start, end in loose:
            if start > done and not self._is_seen(token[done:end]):  # as "etc." is
                cuts.append(start)
            cuts.append(done := end)
        return set(cuts) - {len(token)}

    def _is_loose(self, token: str, end: int, place: str) -> bool:
        if place in ("a.a", "a.s"):  # a missing space, or else an address
            following = token[end : end + LONGEST_WORD]
            return following.islower() and self._is_seen(following) and following not in _DOMAINS
        return place not in self._sticking and not _USUAL.fullmatch(place)

    def _is_seen(self, token: str) -> bool:
        return self._tokens.has(without_typography(token).lower())
