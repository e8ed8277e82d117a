"""The places between tokens at which a sentence could start, and what stands around each."""

from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Ints
from .word_kinds import After, Before, Role, Side


class Between:
    """What stands in a gap: a space, a closing or else an opening quote or bracket, or nothing."""

    SPACE, CLOSER, OPENER, NOTHING, COUNT = range(5)


class Second:
    """The second word after a gap, which tells a sentence's first word from part of a title."""

    OTHER, LOWER, CAPITAL, COUNT = range(4)


SHAPE = Before.COUNT, After.COUNT, Between.COUNT, Second.COUNT

_SECOND = np.zeros(After.COUNT, np.uint8)
_SECOND[After.LOWER] = Second.LOWER
_SECOND[[After.STARTER, After.COMMON, After.NAME]] = Second.CAPITAL
_LEADS_IN = np.zeros(Before.COUNT, bool)
_LEADS_IN[[Before.COLON, Before.DOUBTFUL, Before.STOP, Before.EXCLAMATION]] = True


class Gaps(NamedTuple):
    """One entry for the gap before each word: each token whose side is its own."""

    start: Ints  # the token at which a sentence would start: the word, or what opens before it
    before: Ints
    after: Ints
    between: Ints
    second: Ints
    is_first: Bools  # whether the word is the first of its text
    is_end: Bools  # whether rules say that a sentence ends here, whatever the counts say
    is_inside: Bools  # whether they say that none does


def sides(side: Ints, spaces: Bools, bounds: Ints) -> tuple[Ints, Bools]:
    """Each token's side, with straight quotes decided, and whether whitespace or nothing follows.

    A straight quote opens if it is apart from what precedes it only.
    """
    is_space = side >= Side.SPACE
    apart = spaces | is_space
    apart[:-1] |= is_space[1:]
    apart[bounds[1:] - 1] = True
    quotes = np.flatnonzero(side == Side.QUOTE)
    side = side.copy()
    side[quotes] = np.where(apart[quotes - 1] & ~apart[quotes], Side.OPENS, Side.CLOSES)
    return side, apart


def find_gaps(kinds: Ints, spaces: Bools, bounds: Ints) -> Gaps:
    """`kinds` is [tokens, the fields of `WordKind`]. Text i is `bounds[i] : bounds[i + 1]`."""
    side, apart = sides(kinds[:, 0], spaces, bounds)
    _close_citations(side, kinds[:, 2], kinds[:, 3], bounds)
    words = np.flatnonzero(side == Side.OWN)
    _, ending, after, role = kinds.take(words, axis=0).T.copy()  # each is [words]
    is_first = np.zeros(len(words) + 1, bool)
    is_first[words.searchsorted(bounds)] = True
    is_first, is_last = is_first[:-1], is_first[1:]

    def holds(wanted: int) -> Bools:
        """Whether a token of this side stands in each gap."""
        found = np.zeros(len(words) + 1, bool)
        found[words.searchsorted(np.flatnonzero(side == wanted))] = True
        return found[:-1]

    # A sentence starts at the first of the opening marks before its word.
    start, openers = words.copy(), np.flatnonzero(side == Side.OPENS)
    gaps = words.searchsorted(openers)
    np.minimum.at(start, gaps[gaps < len(words)], openers[gaps < len(words)])
    closes, blank = holds(Side.CLOSES), holds(Side.PARAGRAPH)
    between = np.where(closes, np.uint8(Between.CLOSER), (start < words) * np.uint8(Between.OPENER))
    between[~apart[start - 1] & ~closes] = Between.NOTHING
    second = _SECOND.take(_next(after)) * ~is_last

    is_stop = (ending == Before.STOP) & ~closes & ~is_first
    is_initial = (after == After.PRONOUN_I) & (_last(ending) == Before.CAPITAL) & ~is_first
    ending[is_stop & _last(role == Role.SHORT)] = Before.DOUBTFUL
    ending[is_stop & _last(is_initial)] = Before.ABBREVIATION  # Ann I. Lee
    before, is_lower = _last(ending), after == After.LOWER

    # A line break that does more than wrap the text may come before a heading or an item.
    new_line = (blank | holds(Side.LINE)) & (before != Before.DANGLING) & (before != Before.COMMA)
    leads = is_first | new_line | _LEADS_IN.take(before)
    is_bullet = leads & (role == Role.BULLET)
    is_item = (leads | _last(is_bullet)) & (role == Role.ITEM)
    is_numbered = is_item & _next(is_stop)
    is_end = new_line & (is_bullet | is_numbered | (blank & ~is_lower))
    is_end |= (before == Before.END) | (new_line & is_item & is_lower)

    is_inside = _last(is_bullet | is_item | _last(is_numbered)) & ~new_line
    is_inside |= (before == Before.DOUBTFUL) & (is_lower | (after == After.NUMBER)) & ~is_numbered
    # "Why?" she asked. "Why?" Ann Lee asked.
    says = _next(role == Role.SAYS) & ~is_last
    says |= _next(says) & (second == Second.CAPITAL)
    is_inside |= (before == Before.EXCLAMATION) & closes & (start == words) & (is_lower | says)
    is_inside |= after == After.MARK
    return Gaps(start, before, after, between, second, is_first, is_end, is_inside)


def _close_citations(side: Ints, after: Ints, role: Ints, bounds: Ints) -> None:
    """Give "[12]" and "[...]" to the sentence before them, unless they start a line."""
    at = np.flatnonzero(role[1:-2] == Role.BRACKET) + 1
    at = at[(side[at] == Side.OPENS) & (role[at + 2] == Role.BRACKET) & (side[at - 1] < Side.LINE)]
    at = at[(after[at + 1] == After.NUMBER) | (after[at + 1] == After.MARK)]
    at = at[bounds.searchsorted(at - 1, "right") == bounds.searchsorted(at + 2, "right")]
    side[at] = side[at + 1] = Side.CLOSES


def _last(values: np.ndarray) -> np.ndarray:
    """The value of the word before each."""
    return np.concatenate((values[-1:], values[:-1]))


def _next(values: np.ndarray) -> np.ndarray:
    return np.concatenate((values[1:], values[:1]))
