"""Turning a word into another string by editing the two sides of the stem that they share."""

from difflib import SequenceMatcher
from typing import NamedTuple


class Edit(NamedTuple):
    strip: str
    add: str


NO_EDIT = Edit("", "")


def edits_between(word: str, target: str) -> tuple[Edit, str, Edit]:
    """The edit at the start, the stem and the edit at the end. The stem is as long as can be.

    From "gebastelt" to "basteln", they are ("ge", ""), "bastel" and ("t", "n").
    """
    if word == target:
        return NO_EDIT, word, NO_EDIT
    i, j, length = SequenceMatcher(None, word, target, autojunk=False).find_longest_match()
    start, end = Edit(word[:i], target[:j]), Edit(word[i + length :], target[j + length :])
    return start, word[i : i + length], end
