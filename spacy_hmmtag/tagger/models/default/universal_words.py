"""Digits are a number, a stop is punctuation and an emoji is a symbol, in any language.

A corpus that has enough of them may say otherwise.
"""

import re
from collections import Counter, defaultdict
from unicodedata import category

import numpy as np

from ....store.arrays import Bools, arange, sum_by
from ....store.counts import Counts, Label, merge
from ....store.counts.counting import Tokens, count
from ....text.tokens.by_counts.atoms import is_emoji
from ..statistics import Statistics, pos_of

SYMBOL, NUMBER, PUNCTUATION = "SYM", "NUM", "PUNCT"
# The kinds of word.
EMOJI, WHOLE_NUMBER, OTHER_NUMBER = "emoji", "whole number", "other number"
STOP_OR_COMMA, OTHER_MARK = "stop or comma", "other mark"
PRIOR = 5  # emoji that are symbols, beside the corpus's own
FEW_NUMBERS = 10  # different ones. With fewer, a corpus cannot teach the guesser what they are.
FEW_MARKS = 0.001  # of the words
# A word to count for each POS, if a corpus lacks that. The guesser learns only from the first.
EXAMPLES = {SYMBOL: "🙂", NUMBER: "⓪", PUNCTUATION: "‽"}
UNTAUGHT = EXAMPLES[NUMBER], EXAMPLES[PUNCTUATION]
_is_other_number = re.compile(r"\d+(?:[-.,:/]\d+)+").fullmatch


def kind_of(word: str) -> str:
    """One of the kinds above, or ""."""
    if not word or word[0].isalpha():
        return ""
    if is_emoji(word):
        return EMOJI
    if word[0].isdecimal():
        return WHOLE_NUMBER if word.isdecimal() else OTHER_NUMBER if _is_other_number(word) else ""
    if word in (".", ",", "!", "?"):
        return STOP_OR_COMMA
    return OTHER_MARK if all(category(character)[0] == "P" for character in word) else ""


def universal_labels(statistics: Statistics) -> dict[str, Bools]:
    """By kind, the labels that an unseen word may have. A kind that the corpus teaches has none."""
    if "pos" not in statistics.attrs:
        return {}
    pos = np.array([pos_of(label, statistics.attrs) for label in statistics.labels])
    usual_pos = defaultdict[str, list[str]](list)  # by kind, that of each of the corpus's words
    commonest = statistics.word_labels.commonest
    for word, label in zip(statistics.words.strings, commonest, strict=False):
        if kind := kind_of(word):
            usual_pos[kind].append(pos[label])
    votes = Counter([SYMBOL] * PRIOR + usual_pos[EMOJI])
    wanted = {EMOJI: max(votes, key=votes.__getitem__), STOP_OR_COMMA: PUNCTUATION}
    for kind in WHOLE_NUMBER, OTHER_NUMBER:
        if len(usual_pos[kind]) < FEW_NUMBERS:
            wanted[kind] = NUMBER
    if statistics.prior[pos == PUNCTUATION].sum() < FEW_MARKS:
        wanted[OTHER_MARK] = PUNCTUATION
    return {kind: pos == own for kind, own in wanted.items()}


def with_universal_pos(counts: Counts) -> Counts:
    """The counts, and one more sentence with an example of each of these POS that they lack."""
    if "pos" not in counts.attrs or not counts.has("pos"):
        return counts
    counted = counts.value_counts("pos")
    lacking = [pos for pos in EXAMPLES if pos not in counted]
    if not lacking:
        return counts
    words, labels = [EXAMPLES[pos] for pos in lacking], [_label_for(pos, counts) for pos in lacking]
    ids = arange(len(lacking))
    tokens = Tokens(words, labels, ids, ids, ids == 0, [])
    return merge([counts, count(tokens, counts.attrs, counts.history)])


def _label_for(pos: str, counts: Counts) -> Label:
    """It has no features. A symbol has a mark's tag if it can, and any other POS is its own tag."""
    totals = sum_by(counts.pairs.columns[3], counts.pairs.counts, len(counts.labels))
    all_pos = [pos_of(label, counts.attrs) for label in counts.labels]
    nearest = max(range(1, len(totals)), key=lambda i: (all_pos[i] == PUNCTUATION, totals[i]))
    label = dict(zip(counts.attrs, counts.labels[nearest], strict=True))
    if label.get("tag") and pos != SYMBOL:
        label["tag"] = pos
    if label.get("morph"):
        label["morph"] = "_"
    return tuple((label | {"pos": pos}).values())
