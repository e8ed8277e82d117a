"""Sentence ends in English, by what stands around each gap between tokens: `rules = "v2"`."""

from typing import Any, NamedTuple

from .finder import Rules
from .word_kinds import SHORT, After, Before, Role, Side, WordKind, kind_v2

_MARK, _N_AFTERS = After.MARK, After.COUNT
STAND_INS = "Wordlike", "wordlike", "Wrdl", "wrdl"


class Between:
    """What stands in a gap: a space, a closing or else an opening quote or bracket, or nothing."""

    SPACE, CLOSER, OPENER, NOTHING, COUNT = range(5)


class Second:
    """The second word after a gap, which tells a sentence's first word from part of a title."""

    OTHER, LOWER, CAPITAL, COUNT = range(4)


SHAPE = Before.COUNT, After.COUNT, Between.COUNT, Second.COUNT

_SECOND = {After.LOWER: Second.LOWER}
_SECOND |= dict.fromkeys([After.STARTER, After.COMMON, After.NAME], Second.CAPITAL)
_LEADS_IN = Before.COLON, Before.DOUBTFUL, Before.STOP, Before.EXCLAMATION


class Gap(NamedTuple):
    """What lies between two words.

    Here a word is any token but whitespace, a quote or a bracket. So a full stop is a word.
    """

    start: int  # the token at which a sentence would start: the word, or what opens before it
    features: tuple[int, int, int, int]  # one for each axis of SHAPE
    ruling: bool | None  # whether a sentence ends here, if rules decide that and not the counts


class TokenKinds:
    """One text's tokens. Words are named by their places among them, and None is no word."""

    def __init__(self, kinds: list[WordKind], spaces: bytearray) -> None:
        self.kinds, self._spaces = kinds, spaces

    # Tokens

    def side(self, i: int) -> int:
        """A straight quote opens if it has a space before it and none after."""
        side = self.kinds[i].side
        if side == Side.QUOTE:
            opens = (i == 0 or self._is_apart(i - 1)) and not self._is_apart(i)
            return Side.OPENS if opens else Side.CLOSES
        return side

    def _is_apart(self, i: int) -> bool:
        """Whether whitespace, or the text's end, parts this token from the next."""
        if self._spaces[i] or i + 1 == len(self.kinds):
            return True
        return max(self.kinds[i].side, self.kinds[i + 1].side) >= Side.SPACE

    def _joins(self, i: int) -> int:
        """As `side`, but "[12]" and "[...]" close the sentence before, unless they start a line."""
        is_near = Role.BRACKET in (self.kinds[i].role, self.kinds[i - 1].role)
        if is_near and (self._opens_citation(i) or self._opens_citation(i - 1)):
            return Side.CLOSES
        return self.side(i)

    def _opens_citation(self, i: int) -> bool:
        if not 0 < i < len(self.kinds) - 2:
            return False
        before, opener, inside, closer = [self.kinds[i + step] for step in range(-1, 3)]
        is_bracketed = opener.role == closer.role == Role.BRACKET and opener.side == Side.OPENS
        is_note = inside.after in (After.NUMBER, After.MARK)
        return is_bracketed and is_note and before.side < Side.LINE

    # Words

    def is_word(self, i: int) -> bool:
        return self._joins(i) == Side.OWN

    def _next(self, word: int | None, step: int = 1) -> int | None:
        if word is None:
            return None
        i = word + step
        while 0 <= i < len(self.kinds):
            if self.is_word(i):
                return i
            i += step
        return None

    def _role(self, word: int | None) -> int:
        return Role.NONE if word is None else self.kinds[word].role

    def _sides_between(self, left: int, right: int) -> list[int]:
        return [self._joins(i) for i in range(left + 1, right)]

    def _is_stop(self, word: int | None) -> bool:
        """Whether it is a full stop that may belong to the word before it."""
        if word is None or self.kinds[word].before != Before.STOP:
            return False
        last = self._next(word, -1)
        return last is not None and Side.CLOSES not in self._sides_between(last, word)

    def _ending(self, word: int) -> int:
        """The word's `before`, with a full stop judged by what it follows."""
        if not self._is_stop(word):
            return self.kinds[word].before
        last = self._next(word, -1)
        if last is not None and self.kinds[last].after == After.PRONOUN_I:
            name = self._next(last, -1)
            if name is not None and self.kinds[name].before == Before.CAPITAL:
                return Before.ABBREVIATION  # Ann I. Lee
        return Before.DOUBTFUL if self._role(last) == Role.SHORT else Before.STOP

    # Lists

    def _is_new_line(self, before: int, sides: list[int]) -> bool:
        """Whether a gap has a line break that does more than wrap the text."""
        has_break = Side.LINE in sides or Side.PARAGRAPH in sides
        return has_break and before not in (Before.DANGLING, Before.COMMA)

    def _leads(self, word: int) -> bool:
        """Whether a heading or an item could start with this word."""
        if (last := self._next(word, -1)) is None:
            return True
        before = self._ending(last)
        return before in _LEADS_IN or self._is_new_line(before, self._sides_between(last, word))

    def _is_bullet(self, word: int | None) -> bool:
        return word is not None and self._role(word) == Role.BULLET and self._leads(word)

    def _is_item(self, word: int | None) -> bool:
        """Whether it is the number or the letter of an item."""
        if word is None or self._role(word) != Role.ITEM:
            return False
        return self._leads(word) or self._is_bullet(self._next(word, -1))

    def _is_numbered(self, word: int | None) -> bool:
        return self._is_item(word) and self._is_stop(self._next(word))

    def _follows_list_mark(self, last: int) -> bool:
        if self._is_bullet(last) or self._is_item(last):
            return True
        return self.kinds[last].before == Before.STOP and self._is_numbered(self._next(last, -1))

    # Gaps

    def gap(self, word: int) -> Gap | None:
        """The gap before a token, or None if that is no word or is the first."""
        last = self._next(word, -1) if self.is_word(word) else None
        if last is None:
            return None
        sides, following = self._sides_between(last, word), self._next(word)
        start = last + 1 + sides.index(Side.OPENS) if Side.OPENS in sides else word
        if Side.CLOSES in sides:
            between = Between.CLOSER
        elif not self._is_apart(start - 1):
            between = Between.NOTHING
        else:
            between = Between.OPENER if start < word else Between.SPACE
        before, after = self._ending(last), self.kinds[word].after
        second = Second.OTHER
        if following is not None:
            second = _SECOND.get(self.kinds[following].after, Second.OTHER)
        features = before, after, between, second

        new_line = self._is_new_line(before, sides)
        is_quoted_cry = before == Before.EXCLAMATION and between == Between.CLOSER and start == word
        may_be_abbreviation = before == Before.DOUBTFUL and after in (After.LOWER, After.NUMBER)
        if (
            after == After.MARK
            or (not new_line and self._follows_list_mark(last))
            or (may_be_abbreviation and not self._is_numbered(word))
            or (is_quoted_cry and (after == After.LOWER or self._reports_speech(following, second)))
        ):
            return Gap(start, features, False)
        is_end = before == Before.END or (new_line and self._starts_block(word, sides))
        return Gap(start, features, is_end or None)  # with None, the counts decide

    def _reports_speech(self, second_word: int | None, second: int) -> bool:
        """As after the quote in: "Why?" Ann asked. "Why?" Ann Lee asked."""
        if self._role(second_word) == Role.SAYS:
            return True
        return second == Second.CAPITAL and self._role(self._next(second_word)) == Role.SAYS

    def _starts_block(self, word: int, sides: list[int]) -> bool:
        """Whether the first word of a line starts a paragraph or an item."""
        if self._is_bullet(word) or self._is_numbered(word):
            return True
        if self.kinds[word].after == After.LOWER:
            return self._is_item(word)
        return Side.PARAGRAPH in sides


class EnglishRules(Rules):
    def __init__(self, enders: frozenset[str], counts: Any) -> None:
        """`counts` are `SentenceCounts`."""
        self._enders, self._classes, self._ends = enders, counts.classes, counts.ends().data
        self._singled_out, self._whole = counts.classes.singled_out(), counts.classes.whole
        # For two adjacent words: whether anything else around them could make an end there.
        may_end = counts.ends().max(axis=(2, 3))
        may_end[Before.STOP] |= may_end[Before.DOUBTFUL] | may_end[Before.ABBREVIATION]
        may_end[Before.END] = True
        self._may_end = may_end.tobytes()

    def stand_in(self, word: str) -> str:
        """One of `STAND_INS` that has the same kind, as most words do, or else the word itself."""
        lower = word.lower()
        is_numeral = len(word) < 2 or not lower.strip("ivx")  # it may count the items of a list
        if is_numeral or not (word.isalpha() and word.isascii()):
            return word
        if word in self._singled_out or lower in self._singled_out:
            return word
        may_be_abbreviation = len(word) <= SHORT and lower not in self._whole
        return STAND_INS[2 * may_be_abbreviation + (word == lower)]

    def kind(self, word: str) -> WordKind:
        return kind_v2(word, self._enders, self._classes)

    def starts_among(self, kinds: list[WordKind], spaces: bytearray) -> list[int]:
        text, starts = TokenKinds(kinds, spaces), []
        for i in range(1, len(kinds)):
            # Most gaps are a space between two words that never have an end between them.
            last, own = kinds[i - 1], kinds[i]
            may_end = self._may_end[last.before * _N_AFTERS + own.after] or last.side
            if own.after == _MARK or not may_end:
                continue
            gap = text.gap(i)
            if gap and (self._ends[gap.features] if gap.ruling is None else gap.ruling):
                starts.append(gap.start)
        return starts
