"""Completing labels that lack some attribute, as when a corpus with tags joins one with both."""

import numpy as np

from ...store.arrays import Bools, Floats, Ints, Sparse, arange, divide, group, sum_by
from ...store.counts import Counts, Label
from ...store.counts.counting import reorder
from ...store.counts.tallies import number

BLANK = "_"


def with_usual_blanks(counts: Counts, attrs: tuple[str, ...]) -> list[Label]:
    """The counted labels for `attrs`, with BLANK as a tag if the corpus tags only some words.

    That is so where most words, or most of one POS, lack a tag and stand among those that have one.
    Where whole sentences lack tags, their tags are merely unknown, and `Completion` supplies them.
    """
    labels = reorder(counts.labels, counts.attrs, attrs)
    if "tag" not in attrs:
        return labels
    at = attrs.index("tag")
    has_tag = np.array([bool(label and label[at]) for label in labels])
    lacks_tag = np.array(list(map(any, labels))) & ~has_tag
    if not lacks_tag.any():
        return labels
    (_, previous, _, own), n = counts.pairs
    n_mixed = n[has_tag[previous] & lacks_tag[own]].sum()
    if not n_mixed:
        return labels
    if n[lacks_tag[own]].sum() <= n[has_tag[own]].sum():
        if "pos" not in attrs:
            return labels
        _, pos = number([reorder(labels, attrs, ["pos"])])
        after_tag = n * has_tag[previous]
        n_lacking, n_having = (
            sum_by(pos[own], after_tag * kind[own], len(labels)) for kind in (lacks_tag, has_tag)
        )
        return _blanked(labels, at, lacks_tag & (n_lacking > n_having)[pos])
    labels = _blanked(labels, at, lacks_tag)
    if n_mixed > n[has_tag[previous] & has_tag[own]].sum():
        return labels
    # Tags come in whole passages, so having one says nothing of a word, and would only split the
    # counts. Labels that agree in all else take their commonest tag.
    rests = [label[:at] + label[at + 1 :] for label in labels]
    by_count = np.argsort(sum_by(own, n, len(labels)), kind="stable").tolist()
    commonest = {rests[i]: labels[i] for i in by_count}
    pairs = zip(rests, labels, strict=True)
    return [commonest[rest] if any(rest) else label for rest, label in pairs]


def _blanked(labels: list[Label], at: int, is_blank: Bools) -> list[Label]:
    return [
        (*label[:at], BLANK, *label[at + 1 :]) if blank else label
        for label, blank in zip(labels, is_blank, strict=True)
    ]


class Completion:
    """Replaces each partial label with the complete labels that agree with it."""

    def __init__(self, labels: list[Label], pairs: Ints, counts: Floats, n_words: int) -> None:
        complete = [i for i, label in enumerate(labels) if label and all(label)]
        partial = [i for i, label in enumerate(labels) if any(label) and not all(label)]
        tagged = Sparse.of(pairs[2], pairs[3], counts, (n_words, len(labels)))
        n_words_with = np.bincount(tagged.columns, minlength=len(labels))
        self.by_word: dict[int, Ints] = {}  # partial label -> [words], what it becomes
        self.by_default = arange(len(labels))
        for i in partial:
            agrees = np.zeros(len(labels), bool)
            agrees[[j for j in complete if _agree(labels[i], labels[j])]] = True
            if agrees.any():
                self.by_default[i] = (n_words_with * agrees).argmax()
                own = tagged.where(agrees[tagged.columns]).commonest
                self.by_word[i] = np.where(own > 0, own, self.by_default[i])
        shared = [n for n in range(len(labels[-1])) if all(labels[i][n] for i in partial)]
        keys = [tuple(label[n] for n in shared) if label else () for label in labels]
        _, self.kinds = number([keys])  # labels that agree on what all partial labels have

    def pairs(self, pairs: Ints) -> Ints:
        """Use the word's commonest agreeing label, or else the one that most words have."""
        result = pairs.copy()
        for label, by_word in self.by_word.items():
            for side in (0, 2):
                rows = pairs[side + 1] == label
                result[side + 1, rows] = by_word[pairs[side, rows]]
        return result

    def ngrams(self, ngrams: Ints, counts: Floats) -> tuple[Ints, Floats]:
        """Share a partial n-gram's count among the complete ones that agree with it."""
        is_partial = (self.by_default[ngrams] != ngrams).any(axis=0)
        kinds = group(*self.kinds[ngrams])[1]
        partial = sum_by(kinds, counts * is_partial, len(counts))[kinds]
        complete = sum_by(kinds, counts * ~is_partial, len(counts))[kinds]
        counts = np.where(is_partial, counts, counts * (1 + divide(partial, complete)))
        keep = ~is_partial | (complete == 0)
        return self.by_default[ngrams[:, keep]], counts[keep]


def _agree(partial: Label, complete: Label) -> bool:
    return all(value in ("", other) for value, other in zip(partial, complete, strict=True))
