"""Digits are a number, a stop is punctuation and an emoji is a symbol, in any language.

A corpus that has enough of them may say otherwise.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ....store.arrays import Bools, arange, int_array, sum_by
from ....store.counts import Counts, Label, merge
from ....store.counts.counting import Tokens, count
from ....text.tokens.by_counts.atoms import is_emoji
from ..label_parts import pos_of
from ..statistics import Statistics

SYMBOL, NUMBER, PUNCTUATION = "SYM", "NUM", "PUNCT"
PRIOR = 5  # emoji that are symbols, beside the corpus's own
FEW_NUMBERS = 10  # different ones. With fewer, a corpus cannot teach the guesser what they are.
FEW_MARKS = 0.001  # of the words
# What is counted for a corpus that lacks them. The guesser learns the rest of each kind from these.
EMOJI = "🙂"
WHOLE_NUMBERS = "1 2 7 10 36 48 100 529 1999 2010"
OTHER_NUMBERS = "0,5 3.14 12,99 1.000 60.5 9:15 17:45 1/2 2-3 4.5.2001"
MARKS = ". , ; : ! ? ... - -- ( ) [ ] \" ' 。 、 ·"
_is_other_number = re.compile(r"\d+(?:[-.,:/]\d+)+").fullmatch


def emoji_labels(statistics: Statistics) -> Bools | None:
    """[labels]: those that an unseen emoji may have. None if the labels have no POS."""
    if "pos" not in statistics.attrs:
        return None
    pos = [pos_of(label, statistics.attrs) for label in statistics.labels]
    words = [i for i, word in enumerate(statistics.words.strings) if is_emoji(word)]
    own_votes = [pos[label] for label in statistics.word_labels.commonest[words]]
    votes = Counter([SYMBOL] * PRIOR + own_votes)
    return np.array(pos) == max(votes, key=votes.__getitem__)


def with_universal_words(counts: Counts) -> Counts:
    """The counts, and one more sentence with examples of each kind that they lack."""
    if "pos" not in counts.attrs or not counts.has("pos"):
        return counts
    by_pos = counts.value_counts("pos")
    kinds = [  # each with its POS, and whether it is lacking
        (EMOJI, SYMBOL, not by_pos[SYMBOL]),
        (WHOLE_NUMBERS, NUMBER, _are_few(filter(str.isdecimal, counts.words))),
        (OTHER_NUMBERS, NUMBER, _are_few(filter(_is_other_number, counts.words))),
        (MARKS, PUNCTUATION, by_pos[PUNCTUATION] < FEW_MARKS * counts.n_tokens),
    ]
    kinds += [(mark, PUNCTUATION, mark not in counts.words) for mark in ".,!?"]
    examples = {
        word: pos for words, pos, is_lacking in kinds if is_lacking for word in words.split()
    }
    if not examples:
        return counts
    all_pos = sorted(set(examples.values()))
    labels, word_ids = [_label_for(pos, counts) for pos in all_pos], arange(len(examples))
    label_ids = int_array([all_pos.index(pos) for pos in examples.values()])
    tokens = Tokens(list(examples), labels, word_ids, label_ids, word_ids == 0, [])
    return merge([counts, count(tokens, counts.attrs, counts.history)])


def _are_few(numbers: Iterator[str]) -> bool:
    return len(list(islice(numbers, FEW_NUMBERS))) < FEW_NUMBERS


def _label_for(pos: str, counts: Counts) -> Label:
    """It has no features, and the commonest tag of that POS, or else that of a mark."""
    totals = sum_by(counts.pairs.columns[3], counts.pairs.counts, len(counts.labels))
    all_pos = [pos_of(label, counts.attrs) for label in counts.labels]
    nearest = max(
        range(1, len(totals)),
        key=lambda i: (all_pos[i] == pos, all_pos[i] == PUNCTUATION, totals[i]),
    )
    label = dict(zip(counts.attrs, counts.labels[nearest], strict=True))
    if label.get("tag") and all_pos[nearest] not in (pos, PUNCTUATION):
        label["tag"] = pos
    if label.get("morph"):
        label["morph"] = "_"
    return tuple((label | {"pos": pos}).values())
