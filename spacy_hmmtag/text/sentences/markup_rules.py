"""Sentence ends in English with Markdown, footnotes, lists and citations: `rules = "v3"`.

Before `EnglishRules` looks at a text, the marks that say nothing of where a sentence ends are made
*transparent*: they join the sentence before or after them, as quotation marks do. So in

    **It closed in 1962.**[3] Now

it sees only "1962", a stop and "Now". A stop that is no end is made transparent in the same way.
"""

import re
from enum import Enum, auto

from ...typography import without_typography
from ..tokens.by_rules.english import ALWAYS_SHORT
from .english_gaps import STAND_INS, EnglishRules
from .finder import Rules
from .word_kinds import After, Before, Role, Side, WordKind

LONGEST_NOTE = 12  # tokens, as in "[2, 6, 9-11]" or "[citation needed]"
LONGEST_CITATION = 24  # tokens
_CLOSES, _OPENS, _QUOTE = WordKind(Side.CLOSES), WordKind(Side.OPENS), WordKind(Side.QUOTE)
_COMMA = WordKind(before=Before.COMMA)
_ENDS = Before.STOP, Before.EXCLAMATION, Before.ELLIPSIS, Before.END
_CAPITALISED = After.STARTER, After.COMMON, After.NAME


class Mark(Enum):
    """What a token may be, if its neighbours agree."""

    EMPHASIS = auto()  # ** or _
    NOTE = auto()  # a raised number, or a dagger
    NOTE_START = auto()
    NOTE_END = auto()
    BLOCK = auto()  # what starts a quotation or an item in Markdown
    HEADING = auto()
    ROUND_START = auto()
    ROUND_END = auto()
    STOP = auto()
    LETTER = auto()  # one with its stop, as "B."
    TITLE = auto()  # as "Mr."
    CLIPPED = auto()  # any other capitalised word with its stop
    ITEM = auto()  # a number or a letter that could count the items of a list
    SECTION = auto()


_PATTERNS = {
    Mark.EMPHASIS: r"\*{1,3}|_{1,3}|~~|`",
    Mark.NOTE: r"[⁰¹²³⁴-⁹]+(?:[,⁻-][⁰¹²³⁴-⁹]+)*|[†‡]",
    Mark.NOTE_START: r"\[",
    Mark.NOTE_END: r"\]",
    Mark.BLOCK: r">{1,3}|[-+•‣◦▪]",
    Mark.HEADING: r"#{1,6}",
    Mark.ROUND_START: r"\(",
    Mark.ROUND_END: r"\)",
    Mark.STOP: r"\.",
    Mark.LETTER: r"[A-Za-z]\.",
    Mark.TITLE: r"(?:Mrs?|Ms|Dr|Prof)\.",
    Mark.CLIPPED: r"[A-Z][A-Za-z.]*\.",
    Mark.ITEM: r"\d{1,3}(?:\.\d\d?){0,3}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5}",
    Mark.SECTION: r"§+|¶",
}
_MARK = re.compile("|".join(f"(?P<{mark.name}>{each})" for mark, each in _PATTERNS.items()))
_UNITS = frozenset(f"{word}." for word in ALWAYS_SHORT.split())
_STOP, _SPACE = Mark.STOP, Side.SPACE  # every text needs these, and an enum is slow to give them
_NOTABLE = {Mark.EMPHASIS, Mark.NOTE, Mark.NOTE_START, Mark.LETTER, Mark.STOP, Mark.CLIPPED}


class Token:
    def __init__(self, kind: WordKind, mark: Mark | None) -> None:
        self.kind, self.mark = kind, mark
        # Whether `_Markup` could change it, or start from it.
        self.is_notable = mark in _NOTABLE or kind.side >= Side.LINE


class MarkupRules(Rules):
    """Hides markup, and then asks `EnglishRules`."""

    def __init__(self, english: EnglishRules) -> None:
        self._english = english
        self._shared: dict[tuple[object, ...], Token] = {}  # so that equal ones are one object
        self._ordinary = {word: self._kind(word) for word in STAND_INS}

    def kind(self, word: str) -> Token:
        return self._ordinary.get(self._english.stand_in(word)) or self._kind(word)

    def _kind(self, word: str) -> Token:
        kind, match = self._english.kind(word), _MARK.fullmatch(without_typography(word))
        mark = Mark[str(match.lastgroup)] if match else None
        if word in _UNITS:  # the tokenizer leaves it its stop, which may well be an end
            kind = WordKind(kind.side, Before.DOUBTFUL, kind.after, kind.role)
        key = kind.side, kind.before, kind.after, kind.role, match and match.lastgroup
        return self._shared.setdefault(key, Token(kind, mark))

    def starts_among(self, kinds: list[Token], spaces: bytearray) -> list[int]:
        plain, notable = [], []
        for i in range(len(kinds)):
            token = kinds[i]
            plain.append(token.kind)
            if token.is_notable:
                notable.append(i)
        if notable and notable[-1] == len(kinds) - 1 and kinds[-1].mark is _STOP:
            notable.pop()  # nothing follows it
        if not (notable or kinds[0].mark or plain[0].side >= _SPACE):
            return self._english.starts_among(plain, spaces)
        markup = _Markup(plain, [token.mark for token in kinds], spaces)
        markup.read_line(0)
        for i in notable:
            markup.read(i)
        starts = self._english.starts_among(markup.kinds, spaces)
        return markup.with_blocks(starts) if markup.blocks else starts


class _Markup:
    """One text, in which the kinds of the transparent tokens are changed."""

    def __init__(self, kinds: list[WordKind], marks: list[Mark | None], spaces: bytearray) -> None:
        self.kinds, self._marks, self._spaces = kinds, marks, spaces
        self.blocks: set[int] = set()  # the tokens that start an item or a heading, or follow one
        self._in_heading = False

    def read(self, i: int) -> None:
        mark, kind = self._marks[i], self.kinds[i]
        if kind is _CLOSES or kind is _OPENS or (mark and kind.before == Before.COMMA):
            # It has been read with a token before it.
            return
        if kind.side >= Side.LINE:
            self.read_line(i + 1)
        elif mark is Mark.EMPHASIS and (self._touches_previous(i) or self._touches_previous(i + 1)):
            self.kinds[i] = _QUOTE
        elif mark is Mark.NOTE and self._touches_previous(i):
            self.kinds[i] = _CLOSES
        elif mark is Mark.NOTE_START:
            self._read_note(i)
        elif mark is Mark.STOP and self._mark(i + 1) is Mark.STOP:
            self._read_ellipsis(i)
        elif mark in (Mark.STOP, Mark.LETTER, Mark.CLIPPED) and i + 1 < len(self.kinds):
            self._read_stop(i)

    def with_blocks(self, starts: list[int]) -> list[int]:
        """Whitespace at the start of a text is no sentence of its own."""
        return sorted({*starts, *self.blocks} - {0, self._first_word})

    @property
    def _first_word(self) -> int:
        return next((i for i, kind in enumerate(self.kinds) if kind.side < Side.SPACE), 0)

    def _mark(self, i: int) -> Mark | None:
        return self._marks[i] if 0 <= i < len(self._marks) else None

    def _after(self, i: int) -> int:
        """How token i, or the word that it opens, stands after a gap."""
        while i < len(self.kinds) - 1 and (self.kinds[i].side or self._marks[i] is Mark.EMPHASIS):
            i += 1
        return self.kinds[i].after if i < len(self.kinds) else After.MARK

    def _touches_previous(self, i: int) -> bool:
        if not 0 < i < len(self.kinds) or self._spaces[i - 1]:
            return False
        return max(self.kinds[i - 1].side, self.kinds[i].side) < Side.SPACE

    def _hide(self, start: int, stop: int, kind: WordKind) -> None:
        self.kinds[start:stop] = [kind] * (stop - start)

    def _end_as(self, i: int, before: int) -> None:
        self.kinds[i] = WordKind(self.kinds[i].side, before, self.kinds[i].after, Role.NONE)

    # Lines

    def read_line(self, start: int) -> None:
        """Its first marks go with what follows them, and start a sentence."""
        if start == 0 and self.kinds[0].side >= Side.SPACE:
            start = 1
        if start >= len(self.kinds):
            return
        if self._in_heading:
            self.blocks.add(start)
        self._in_heading, stop = False, start
        is_wrapped = start > 1 and self.kinds[start - 2].before in (Before.DANGLING, Before.COMMA)
        is_wrapped = is_wrapped and self.kinds[start - 1].side == Side.LINE
        while (end := self._end_of_line_mark(stop, is_wrapped)) > stop:
            self._in_heading |= self._marks[stop] is Mark.HEADING
            stop = end
        if stop > start:
            self._hide(start, stop, _OPENS)
            self.blocks.add(start)

    def _end_of_line_mark(self, i: int, is_wrapped: bool = False) -> int:
        """The token after a mark such as "##", "-", "3.", "b)" or "(iv)", or else i."""
        first, second, third = self._mark(i), self._mark(i + 1), self._mark(i + 2)
        if first in (Mark.HEADING, Mark.BLOCK, Mark.EMPHASIS):
            end = i + 1
        elif first is Mark.ROUND_START and (second, third) == (Mark.ITEM, Mark.ROUND_END):
            end = i + 3
        elif first is Mark.ITEM and second is Mark.ROUND_END:
            end = i + 2
        elif is_wrapped:  # a stop may end the sentence of the line before
            return i
        elif first is Mark.ITEM and second is Mark.STOP and third is not Mark.STOP:
            end = i + 2
        elif first is Mark.LETTER and (
            self.kinds[i].after == After.LOWER or self._after(i + 1) != After.NAME
        ):
            end = i + 1
        else:
            return i
        has_text = end < len(self.kinds) and self.kinds[end].side < Side.LINE
        return end if has_text and self._spaces[end - 1] else i

    # Footnotes

    def _read_note(self, start: int) -> None:
        """A short bracket belongs to the punctuation that it touches."""
        inside = self._marks[start : start + LONGEST_NOTE]
        last = self.kinds[start - 1]
        follows_end = last.before in _ENDS or last.side in (Side.CLOSES, Side.QUOTE)
        follows_end |= last.before in (Before.ABBREVIATION, Before.DOUBTFUL)
        if Mark.NOTE_END in inside and self._touches_previous(start) and follows_end:
            self._hide(start, start + inside.index(Mark.NOTE_END) + 1, _CLOSES)

    # Stops

    def _read_ellipsis(self, start: int) -> None:
        """Three spaced stops are a pause. A fourth is an end."""
        stop = start
        while self._mark(stop) is Mark.STOP:
            stop += 1
        if stop - start >= 3:
            is_end = stop - start > 3 or self._after(stop) == After.STARTER
            self._hide(start, stop, _CLOSES)
            self.kinds[start] = WordKind(before=Before.ELLIPSIS) if is_end else _COMMA
            if stop - start > 3 and self._after(stop) in (*_CAPITALISED, After.PRONOUN_I):
                self.kinds[start] = WordKind(before=Before.END)

    def _read_stop(self, i: int) -> None:
        mark = self._marks[i]
        if self._read_citation(i):
            return
        if mark is Mark.LETTER and self._letter_ends_sentence(i):
            self._end_as(i, Before.END)
        elif mark is Mark.STOP and self._touches_previous(i + 1):
            is_number = self._mark(i + 1) is Mark.ITEM and self.kinds[i + 1].after == After.NUMBER
            if is_number and self._after(i + 2) in _CAPITALISED:
                # A footnote's number that is no longer raised, as in "closed.3 Now".
                self.kinds[i + 1] = _CLOSES
        elif mark is Mark.STOP and self._mark(i + 2) in (Mark.ROUND_END, Mark.ITEM):
            end = self._end_of_line_mark(i + 1, is_wrapped=True)  # a list within a line
            if end > i + 1 and self._after(end) in _CAPITALISED:
                self._hide(i + 1, end, _OPENS)

    def _letter_ends_sentence(self, i: int) -> bool:
        """As in "plan B. We", and not in "Ann B. Long" or "by B. Okafor"."""
        if i == 0 or self._mark(i + 1) is Mark.LETTER:
            return False
        following, last = self._after(i + 1), self.kinds[i - 1]
        if following in (After.STARTER, After.PRONOUN_I):
            return last.before not in _ENDS
        is_in_name = last.after == After.NAME or self._mark(i - 1) in (Mark.LETTER, Mark.TITLE)
        is_variable = self.kinds[i].after == After.LOWER and self.kinds[i].before != Before.DANGLING
        is_likely = following == After.COMMON or (following == After.NAME and is_variable)
        return is_likely and not (is_in_name or last.side or last.before in (*_ENDS, Before.COMMA))

    def _read_citation(self, i: int) -> bool:
        """No sentence ends in a run of clipped words up to a number: "J. Appl. Ecol. 41"."""
        stops: list[int] = []
        n_whole_words, place = 0, i - (self._marks[i] is Mark.STOP)
        while 0 <= place < min(len(self.kinds), i + LONGEST_CITATION):
            kind, mark = self.kinds[place], self._marks[place]
            if kind.after == After.NUMBER or mark is Mark.SECTION:
                break
            if kind.after not in _CAPITALISED or mark is Mark.TITLE:
                return False
            if self._mark(place + 1) is Mark.STOP and kind.after != After.STARTER:
                stops.append(place := place + 1)
            elif mark in (Mark.LETTER, Mark.CLIPPED):
                stops.append(place)
            elif n_whole_words or kind.after == After.STARTER:
                return False
            else:
                n_whole_words += 1  # as in "Civ. Code § 12" or "Sci. USA 98"
            place += 1
        else:
            return False
        if len(stops) < 2:
            return False
        for stop in stops:
            self._end_as(stop, Before.COMMA)
        return True
