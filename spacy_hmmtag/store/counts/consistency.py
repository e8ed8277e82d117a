"""Whether some tables could have come from counting a corpus."""

import re
from collections.abc import Iterable, Sequence
from operator import itemgetter, lt
from typing import Any

import numpy as np

from ..arrays import Ints, mix
from .counting import BOUNDARY, SEGMENTS, TALLIES, Counts
from .tallies import Rows

ATTRS = {"tag", "pos", "morph", "lemma", *SEGMENTS}
MAX_COUNT = 2**53  # the estimators count in floats
# spaCy holds no other POS, and no features in another form.
_UD_POS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X"
UNIVERSAL_POS = tuple(_UD_POS.split())
_POS = "|".join([*UNIVERSAL_POS, "CONJ", "EOL", "SPACE"])
_FORMS = {"pos": re.compile(f"|{_POS}"), "morph": re.compile(r"_?|[^=|]*=[^=|]*(\|[^=|]*=[^=|]*)*")}


def inconsistency(counts: Counts) -> str | None:
    """Describe the first fault in some counts, or return None if they have none.

    A part that is of the wrong type may raise instead.
    """
    attrs, words, labels = counts.attrs, counts.words, counts.labels
    if not attrs or len(ATTRS.intersection(attrs)) != len(attrs):
        return "its attributes are unknown"
    if words[0] != "" or not _is_ascending(words):
        return "its words are not distinct and sorted"
    if labels[0] != () or not _is_ascending(labels):
        return "its labels are not distinct and sorted"
    if set(map(len, labels[1:])) - {len(attrs)}:
        return "its labels do not fit its attributes"
    for place, attr in enumerate(attrs):
        values = set(map(itemgetter(place), labels[1:]))
        _require_strings(values)
        if attr in _FORMS and not all(map(_FORMS[attr].fullmatch, values)):
            return f"a value of {attr} is invalid"

    for name, (strings, rows) in counts.tallies.items():
        _require_strings(strings)
        if not _is_ascending(strings) or len(rows.counts) == 0:
            return f"its table of {name} is empty or not sorted"
        if not _fits(rows, [len(strings)] * TALLIES[name]):
            return f"its table of {name} is out of range"

    if not _fits(counts.pairs, [len(words), len(labels)] * 2):
        return "its table of word pairs is out of range"
    if not _fits(counts.ngrams, [len(labels)] * (counts.history + 1)):
        return "its table of label sequences is out of range"
    if not _tables_agree(counts):
        return "its tables do not agree"
    return None


def _tables_agree(counts: Counts) -> bool:
    """Whether the word pairs, the label n-grams and the list of labels describe one corpus."""
    pairs, ngrams = counts.pairs, counts.ngrams
    pair_words, pair_labels = pairs.columns[::2], pairs.columns[1::2]

    # The boundary word has the boundary label, and no other word has it.
    if not np.array_equal(pair_words == BOUNDARY, pair_labels == BOUNDARY):
        return False

    # Each labelled word is the first of a pair as often as it is the second.
    firsts, seconds = pairs.columns[:2], pairs.columns[2:]
    if _digest(firsts, pairs.counts) != _digest(seconds, pairs.counts):
        return False

    # Both tables give the same label bigrams, or the same unigrams if there is no history.
    n = min(counts.history + 1, 2)
    if _digest(pair_labels[-n:], pairs.counts) != _digest(ngrams.columns[-n:], ngrams.counts):
        return False

    # Every label occurs, unless the boundary is the only one.
    n_labels = len(counts.labels)
    return n_labels == 1 or bool(np.bincount(pair_labels[1], minlength=n_labels).all())


def _is_ascending(items: Sequence[Any]) -> bool:
    """Whether the items are distinct and sorted."""
    return all(map(lt, items, items[1:]))


def _require_strings(items: Iterable[str]) -> None:
    """Raise a TypeError unless all are strings. Joining them is the quickest way to see that."""
    "".join(items)


def _fits(rows: Rows, sizes: list[int]) -> bool:
    """Whether column i holds only numbers in `range(sizes[i])`, and the counts are in range."""
    columns, counts = rows
    return (
        columns.shape == (len(sizes), len(counts))
        and columns.min(initial=0) >= 0
        and bool((columns.max(axis=1, initial=0) < sizes).all())
        and counts.min(initial=1) > 0
        and counts.sum(dtype=float) < MAX_COUNT
    )


def _digest(columns: Ints, counts: Ints) -> int:
    """A hash of the total count of each distinct row, in whatever order or pieces they come."""
    return int(mix(*columns) @ counts)
