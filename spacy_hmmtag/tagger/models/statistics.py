"""Counts as the estimators want them: for the chosen attributes, with the usual marginals."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...dictionary.analyser import Analyser
from ...errors import HMMTagError
from ...store.arrays import Bools, Floats, Ints, Sparse, arange, int_array, normalise, sum_by, tally
from ...store.counts import BOUNDARY, Counts, Label
from ...store.counts.counting import reorder
from ...store.counts.tallies import unite
from ...store.hashtable import HashTable
from ...store.strings import StringTable
from ...typography import fold
from ..clusters import Clusters
from .partial_labels import Completion, with_usual_blanks
from .spelling import Speller

UNLABELLED = -1
# Tables over pairs of labels are dense, so their memory grows with the square of this.
MAX_LABELS = 4000
# A table over triples of coarse labels is dense too.
MAX_GROUPS = 200


@dataclass(frozen=True)
class KnownWords:
    """The training vocabulary, with each word's label counts and cluster.

    Word 0 is the boundary, and the last row of each table is for any unknown word.
    """

    words: StringTable
    lowers: StringTable  # the words in lower case
    lower_ids: Ints  # [words], int32
    word_counts: Ints  # C(w)
    word_labels: Sparse  # C(w, t), as [words, labels]
    lower_labels: Sparse  # C(l, t), as [lowers, labels]
    commonest: Ints  # [lowers], int16: each one's commonest label
    label_counts: Floats  # C(t)
    groups: Ints  # [labels], as in Statistics
    clustered: StringTable  # the words that have a cluster
    clusters: Ints  # [clustered], int32: each one's cluster, from 1
    cluster_paths: tuple[str, ...]  # empty if the model has no clusters

    def count(self, word: str) -> int:
        """How often the word was seen with a label."""
        return self.word_counts.item(self.words.finder.id(word))


class Statistics:
    """The counts that one tagger is estimated from. Marginals are computed when first needed.

    Label 0 is the boundary. Every other label has been seen at least once.
    """

    def __init__(
        self,
        counts: Counts,
        attrs: tuple[str, ...],
        speller: Speller,
        clusters: Clusters | None,
        groups_tags: bool = False,
        dictionary: Analyser | None = None,
    ) -> None:
        self._groups_tags, self.dictionary = groups_tags, dictionary
        self.attrs, self.speller, self.history = attrs, speller, counts.history
        self.clusters, self.multiwords = clusters, counts.tallies.get("multiwords")
        self.waits = counts.tallies.get("waits")
        self.words = StringTable.of(counts.words)
        lowers = list(map(fold, counts.words))
        self.lowers = StringTable.of(list(dict.fromkeys(lowers)))  # the words in lower case
        self.lower_ids = np.append(self.lowers.ids(lowers), self.lowers.unknown)  # [words]
        pairs: Ints = counts.pairs.columns.astype(np.int64)
        ngrams = counts.ngrams.columns
        self.pair_counts: Floats = counts.pairs.counts.astype(np.float64)
        self._ngram_counts: Floats = counts.ngrams.counts.astype(np.float64)

        labels = with_usual_blanks(counts, attrs)
        if any(any(label) and not all(label) for label in labels):
            completion = Completion(labels, pairs, self.pair_counts, len(self.words))
            pairs = completion.pairs(pairs)
            ngrams, self._ngram_counts = completion.ngrams(ngrams, self._ngram_counts)
        used = (labels[i] for i in np.flatnonzero(np.bincount(pairs[3])))
        self.labels: list[Label] = sorted({(), *filter(any, used)})
        self.n_labels = len(self.labels)
        check_label_count(self.n_labels - 1, attrs)
        index = {label: i for i, label in enumerate(self.labels)}
        renumber = int_array([index.get(label, UNLABELLED) for label in labels])
        for row in pairs[1::2]:
            row[:] = renumber.take(row)
        self.pairs = pairs  # [4, rows]: previous word, its label, word, its label
        self._ngrams = renumber.take(ngrams)
        self._marginals: dict[int, tuple[Ints, Floats]] = {}

    def ngrams(self, n: int) -> tuple[Ints, Floats]:
        """The runs of n labels, as [n, rows], with their counts. Boundaries pad each sentence."""
        if n not in self._marginals:
            columns = self._ngrams[-n:]
            at = np.flatnonzero((columns != UNLABELLED).all(axis=0))
            self._marginals[n] = tally(columns.take(at, axis=1), self._ngram_counts.take(at))
        return self._marginals[n]

    @cached_property
    def word_labels(self) -> Sparse:
        """C(w, t), as [words, labels]."""
        return self.word_labels_where(self.pairs[3] > BOUNDARY)

    def word_labels_where(self, rows: Bools) -> Sparse:
        """C(w, t) over some rows of `pairs`."""
        at, shape = np.flatnonzero(rows), (len(self.words), self.n_labels)
        words, labels = self.pairs[2:].take(at, axis=1)
        return Sparse.of(words, labels, self.pair_counts.take(at), shape)

    @cached_property
    def pair_cells(self) -> list[Ints]:
        """For both words of each row of `pairs`, 1 + its cell in `word_labels`, or else 0."""
        tagged = self.word_labels
        keys = tagged.rows * self.n_labels + tagged.columns
        cells = HashTable.of(keys, np.arange(1, len(keys) + 1, dtype=np.int32))
        sides = self.pairs[:2], self.pairs[2:]
        return [cells.get(words * self.n_labels + labels.clip(0)) for words, labels in sides]

    @cached_property
    def label_counts(self) -> Floats:
        """C(t). The boundary has none."""
        return sum_by(self.word_labels.columns, self.word_labels.values, self.n_labels)

    @cached_property
    def prior(self) -> Floats:
        """P(t)."""
        return normalise(self.label_counts)

    @cached_property
    def lower_labels(self) -> Sparse:
        """C(l, t), as [lowers, labels]."""
        words, shape = self.word_labels, (len(self.lowers), self.n_labels)
        return Sparse.of(self.lower_ids[words.rows], words.columns, words.values, shape)

    @cached_property
    def groups(self) -> Ints:
        """[labels], the coarse part of each label, to which sparse estimates back off.

        A label with morphology backs off to its other attributes or, if those take too many
        values, to its POS. With `groups_tags`, so do that many labels without morphology. Any
        other label is its own group. Group 0 is the boundary.
        """
        are_many = self._groups_tags and self.n_labels > MAX_GROUPS
        for coarse in (("tag", "pos"), ("pos",)):
            attrs = [attr for attr in coarse if attr in self.attrs]
            if attrs and ("morph" in self.attrs or are_many):
                values, (groups,) = unite([reorder(self.labels, self.attrs, attrs)])
                if len(values) <= MAX_GROUPS:
                    return int_array(groups)
        return arange(self.n_labels)

    @cached_property
    def n_groups(self) -> int:
        return int(self.groups.max()) + 1

    @cached_property
    def known(self) -> KnownWords:
        clustered, clusters = self.clusters.numbered() if self.clusters else ([], int_array([]))
        return KnownWords(
            self.words,
            self.lowers,
            self.lower_ids.astype(np.int32),
            self.word_labels.totals.astype(np.int64),
            self.word_labels,
            self.lower_labels,
            self.lower_labels.commonest.astype(np.int16),
            self.label_counts,
            self.groups,
            StringTable.of(clustered),
            np.append(clusters, 0).astype(np.int32),
            self.clusters.paths if self.clusters else (),
        )

    def name(self, label: int) -> str:
        return "/".join(self.labels[label]) or "<boundary>"


def check_label_count(n_labels: int, attrs: Sequence[str]) -> None:
    if n_labels > MAX_LABELS:
        raise HMMTagError(
            f"The corpus has {n_labels} labels for {','.join(attrs)}, and the limit is "
            f"{MAX_LABELS}. Check that the column holds tags, or use fewer attrs."
        )


def pos_of(label: Label, attrs: tuple[str, ...]) -> str:
    """Its POS, or else its tag."""
    values = dict(zip(attrs, label, strict=False))  # the boundary has none
    return values.get("pos") or values.get("tag", "")


def features_of(label: Label, attrs: tuple[str, ...]) -> dict[str, str]:
    morph = dict(zip(attrs, label, strict=False)).get("morph", "")
    pairs = [feature.partition("=") for feature in morph.split("|")]
    return {name: value for name, _, value in pairs if value}


def parts_of(label: Label, attrs: tuple[str, ...]) -> list[str]:
    """Its POS, its tag, each feature, and each feature with the POS.

    A tag that joins those of several morphemes, as Korean "NNG+JKS" does, also has its pieces.
    """
    values, pos = dict(zip(attrs, label, strict=False)), pos_of(label, attrs)
    parts = [f"{attr} {value}" for attr, value in values.items() if attr != "morph"]
    for name, value in features_of(label, attrs).items():
        parts += f"{name}={value}", f"{pos} {name}={value}"
    first, *later = values.get("tag", "").split("+")
    if later:
        parts += f"{first}+", f"+{later[-1]}", *(f"+{piece}+" for piece in dict.fromkeys(later))
    return parts if parts or not label else ["no features"]
