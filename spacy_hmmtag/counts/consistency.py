"""Whether some tables could have come from counting a corpus."""

import re
from operator import itemgetter, lt

import numpy as np

from ..arrays import Ints, mix
from .counting import BOUNDARY, SEGMENTS, TALLIES, Counts
from .tallies import Rows

ATTRS = {"tag", "pos", "morph", "lemma", *SEGMENTS}
MAX_COUNT = 2**53  # the estimators count in floats
# spaCy holds no other POS, and no features in another form.
_POS = "ADJ|ADP|ADV|AUX|C?CONJ|DET|EOL|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SPACE|SYM|VERB|X"
_FORMS = {"pos": re.compile(f"|{_POS}"), "morph": re.compile(r"_?|[^=|]*=[^=|]*(\|[^=|]*=[^=|]*)*")}


def inconsistency(counts: Counts) -> str | None:
    """The first fault. A part that is of the wrong type may raise instead."""
    attrs, words, labels = counts.attrs, counts.words, counts.labels
    if not attrs or len(ATTRS.intersection(attrs)) != len(attrs):
        return "its attributes are unknown"
    if words[0] != "" or not all(map(lt, words, words[1:])):
        return "its words are not distinct and sorted"
    if labels[0] != () or not all(map(lt, labels, labels[1:])):
        return "its labels are not distinct and sorted"
    if set(map(len, labels[1:])) - {len(attrs)}:
        return "its labels do not fit its attributes"
    for place, attr in enumerate(attrs):
        "".join(distinct := set(map(itemgetter(place), labels[1:])))
        if attr in _FORMS and not all(map(_FORMS[attr].fullmatch, distinct)):
            return f"a value of {attr} is invalid"

    for name, (strings, rows) in counts.tallies.items():
        "".join(strings)
        if not (all(map(lt, strings, strings[1:])) and len(rows.counts)):
            return f"its table of {name} is empty or not sorted"
        if not _fits(rows, [len(strings)] * TALLIES[name]):
            return f"its table of {name} is out of range"

    pairs, ngrams = counts.pairs, counts.ngrams
    if not _fits(pairs, [len(words), len(labels)] * 2):
        return "its table of word pairs is out of range"
    if not _fits(ngrams, [len(labels)] * (counts.history + 1)):
        return "its table of label sequences is out of range"
    before, after = pairs.columns[:2], pairs.columns[2:]
    last = min(counts.history + 1, 2)
    agree = (
        np.array_equal(pairs.columns[::2] == BOUNDARY, pairs.columns[1::2] == BOUNDARY)
        and _digest(before, pairs.counts) == _digest(after, pairs.counts)  # what starts, ends
        and _digest(pairs.columns[1::2][-last:], pairs.counts)
        == _digest(ngrams.columns[-last:], ngrams.counts)
        and bool(np.bincount(after[1], minlength=len(labels)).all() or len(labels) == 1)
    )
    return None if agree else "its tables do not agree"


def _fits(rows: Rows, sizes: list[int]) -> bool:
    columns, counts = rows
    return (
        columns.shape == (len(sizes), len(counts))
        and columns.min(initial=0) >= 0
        and bool((columns.max(axis=1, initial=0) < sizes).all())
        and counts.min(initial=1) > 0
        and counts.sum(dtype=float) < MAX_COUNT
    )


def _digest(columns: Ints, counts: Ints) -> int:
    """Equal where each distinct row has the same total, and hardly ever otherwise."""
    return int(mix(*columns) @ counts)
