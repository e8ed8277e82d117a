"""The edits that turn a word into its lemma."""

from typing import NamedTuple

from ..text.edits import NO_EDIT, Edit, edits_between
from ..typography import lower_case, shared_letters

MAX_GROWTH = 2  # a rule that adds more letters spells out an abbreviation, and teaches nothing
N_CASES = 3  # see `case_of`
MIN_STEM = 3  # letters that a word and its lemma must share for the word's start to be edited


class Rule(NamedTuple):
    """How to edit a word's end."""

    lower: bool  # first put it in lower case
    strip: str
    add: str

    @classmethod
    def between(cls, word: str, lemma: str, dotless: bool) -> "Rule":
        lower = lemma[0] != word[0] or (lemma != word and lemma.islower())
        word = lower_case(word, dotless) if lower else word
        kept = shared_letters(word, lemma)
        return cls(lower, lower_case(word[kept:], dotless), lemma[kept:])

    def is_general(self, marks_are_free: bool) -> bool:
        """The marks between a lemma's morphemes, as in Korean "하+았+다", may be free."""
        n_added = sum(map(str.isalnum, self.add)) if marks_are_free else len(self.add)
        return n_added <= len(self.strip) + MAX_GROWTH


SAME = Rule(False, "", "")


def apply_rule(rule: Rule, word: str, dotless: bool) -> str:
    """The result is "" where the rule does not fit, or would leave nothing of the word."""
    strip, add = rule.strip, rule.add
    word = lower_case(word, dotless) if rule.lower else word
    kept = len(word) - len(strip)
    fits = word.endswith(strip) or (
        not word.islower() and lower_case(word[kept:], dotless) == strip
    )
    return word[:kept] + add if kept > 0 and fits else ""


def start_edit(word: str, lemma: str, dotless: bool) -> Edit:
    """The edit in lower case that gives a word its lemma's start, as for German "ge-"."""
    word, lemma = lower_case(word, dotless), lower_case(lemma, dotless)
    shared = shared_letters(word, lemma)
    if 2 * shared >= len(lemma):
        return NO_EDIT
    edit, stem, _ = edits_between(word, lemma)
    return edit if len(stem) >= max(MIN_STEM, shared + 1) else NO_EDIT


def apply_start_edit(edit: Edit, word: str, dotless: bool) -> str:
    """A capital in what is stripped passes to the new first letter. "" if the edit does not fit."""
    if edit == NO_EDIT:
        return word
    stripped, rest = word[: len(edit.strip)], word[len(edit.strip) :]
    if lower_case(stripped, dotless) != edit.strip or len(rest) < MIN_STEM:
        return ""
    edited = edit.add + rest
    return edited if stripped == edit.strip else edited[0].upper() + edited[1:]


def without_marks(word: str, marks: str) -> str:
    return "".join([letter for letter in word if letter not in marks]) or word


def case_of(word: str) -> int:
    """0 in lower case, 1 with a capital, and 2 in capitals."""
    return 0 if not word[:1].isupper() else 1 + (len(word) > 1 and word.isupper())
