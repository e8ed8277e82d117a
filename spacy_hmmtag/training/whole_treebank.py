"""`train --attrs all`: seeing what a corpus has, and which component is to set each of those."""

import warnings

import numpy as np

from ..errors import CountingWarning
from ..store.counts import Counts
from ..store.counts.counting import reorder
from ..tagger.models.statistics import MAX_LABELS
from .learners import LEMMATIZER, TAGGER

STRAY = 0.01  # labels on no more than this share of the words are slips in an empty column
STRAY_LEMMAS = 0.1  # the same for lemmas, among the words that have a letter
NAMES = {"tag": "tags (XPOS)", "pos": "POS (UPOS)", "morph": "features", "lemma": "lemmas"}


def fit_to_corpus(counted: dict[str, Counts]) -> dict[str, Counts]:
    """The counts by role, each with only the attributes that its learner is to have.

    There are none for a lemmatizer if the corpus has no lemmas.
    """
    counts, fitted = counted[TAGGER], dict(counted)
    found = [attr for attr in counts.attrs if _share(counts, attr) > STRAY]
    found.sort(key=lambda attr: attr == "tag" and _share(counts, attr) < 0.5)
    decoded = list(found or counts.attrs)
    for attr in "morph", "tag":
        n_labels = len(set(reorder(counts.labels[1:], counts.attrs, decoded)))
        if n_labels > MAX_LABELS and attr in decoded and len(decoded) > 1:
            decoded.remove(attr)
    fitted[TAGGER], left_out = counts.only(tuple(decoded)), set(found) - set(decoded)

    forms = fitted.pop(LEMMATIZER, None)
    if forms is not None and _lemma_share(forms) > STRAY_LEMMAS:
        has_features = "morph" in forms.attrs and _share(forms, "morph") > STRAY
        attrs = ["lemma", "morph"] if has_features and "morph" not in decoded else ["lemma"]
        fitted[LEMMATIZER], left_out = forms.only(("tag", "pos", *attrs)), left_out - set(attrs)

    for attr in sorted(left_out):
        message = f"The {NAMES[attr]} are left out: they make more than {MAX_LABELS:,} labels."
        warnings.warn(message, CountingWarning, stacklevel=1)
    return fitted


def _share(counts: Counts, attr: str) -> float:
    """Of the words, those that have a value of this attribute."""
    values = counts.value_counts(attr)
    return (values.total() - values["_"]) / max(counts.n_tokens, 1)


def _lemma_share(counts: Counts) -> float:
    at, ((*_, words, labels), n) = counts.attrs.index("lemma"), counts.pairs
    has_lemma = np.array([bool(label) and label[at] not in ("", "_") for label in counts.labels])
    n = n * np.array([any(map(str.isalpha, word)) for word in counts.words])[words]
    return n[has_lemma[labels]].sum() / max(n.sum(), 1)
