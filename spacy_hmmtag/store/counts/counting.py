"""Counting a corpus, and adding counts.

Words, labels and rows are kept sorted, so a corpus gives the same tables however it is
shuffled, batched or sharded.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...errors import HMMTagError
from ...typography import without_typography
from ..arrays import Bools, Ints, arange, int_array
from .auxiliaries import count_waits
from .tallies import Rows, Tally, sort_used, unite

# One value for each attribute, "" where the token has none.
Label = tuple[str, ...]
# What a model counts: the attributes of its labels, and how many earlier labels an n-gram holds.
CountSpec = tuple[tuple[str, ...], int]
# The word and the label that pad each sentence. They are "" and (), which sort first.
BOUNDARY = 0
# What whitespace is tagged as, and nothing else.
SPACE_VALUES = {"tag": "_SP", "pos": "SPACE", "morph": "_"}

# What the tokenizer and the sentencizer learn. Their counts have tallies, and no labels.
SEGMENTS = "tokens", "sentences"
# The tallies that counts may have, and the width of each one's rows.
TALLIES = {
    "multiwords": 2,  # a multiword token, and its words with tabs between them
    "waits": 3,  # see `auxiliaries`
    "chunks": 5,  # see `tagger.chunker`
    "token_gaps": 7,  # see `text.gaps.windows`
    "token_words": 4,  # see `text.tokens.by_counts.counting`
    "sentence_gaps": 7,
    "word_classes": 2,  # see `text.sentences.sentence_model`
}

MAX_WEIGHT = 1_000_000
BATCH_TOKENS = 250_000  # a stream is counted this many tokens at a time
# Below this many waiting rows, a merge would be mostly overhead.
MIN_WAITING_ROWS = 200_000


@dataclass(frozen=True, eq=False)
class Counts:
    """All that a model has learnt from a corpus. Its tables index `words` and `labels`."""

    attrs: tuple[str, ...]
    words: list[str]
    labels: list[Label]
    pairs: Rows  # previous word, its label, word, its label
    ngrams: Rows  # the labels before a label, oldest first, and then that label
    # Whatever else was counted, by its name in TALLIES. One that has no rows is left out.
    tallies: dict[str, Tally] = field(default_factory=dict)

    @classmethod
    def empty(cls, attrs: tuple[str, ...], history: int) -> "Counts":
        def no_rows(width: int) -> Rows:
            return Rows(np.zeros((width, 0), np.int32), np.zeros(0, np.int64))

        return cls(attrs, [""], [()], no_rows(4), no_rows(history + 1))

    @property
    def history(self) -> int:
        """How many earlier labels the n-grams hold."""
        return len(self.ngrams.columns) - 1

    @property
    def n_tokens(self) -> int:
        """The number of labelled tokens counted."""
        is_labelled = np.fromiter(map(any, self.labels), bool)
        return int(self.pairs.counts[is_labelled[self.pairs.columns[3]]].sum())

    @property
    def n_sentences(self) -> int:
        return int(self.pairs.counts[self.pairs.columns[3] == BOUNDARY].sum())

    @property
    def values(self) -> set[str]:
        """The values of all attributes."""
        return {value for label in self.labels for value in label if value}

    def value_counts(self, attr: str) -> Counter[str]:
        """How many tokens have each value of an attribute."""
        totals = np.bincount(self.pairs.columns[3], self.pairs.counts, len(self.labels))
        result: Counter[str] = Counter()
        values = reorder(self.labels[1:], self.attrs, [attr])
        for (value,), total in zip(values, totals[1:], strict=True):
            result[value] += int(total) if value else 0
        return +result  # without the zeros

    def has(self, attr: str) -> bool:
        """Whether any token has a value of this attribute."""
        if attr in SEGMENTS:
            return bool(self.tallies)
        place = self.attrs.index(attr)
        return any(label[place] for label in self.labels[1:])

    def times(self, weight: int) -> "Counts":
        """The counts of `weight` copies of the corpus."""
        if weight != int(weight) or not 1 <= weight <= MAX_WEIGHT:
            raise HMMTagError(
                f"The weight is {weight}. Give a whole number from 1 to {MAX_WEIGHT}."
            )
        pairs, ngrams = self.pairs.times(int(weight)), self.ngrams.times(int(weight))
        tallies = {name: tally.times(int(weight)) for name, tally in self.tallies.items()}
        return replace(self, pairs=pairs, ngrams=ngrams, tallies=tallies)

    def only(self, attrs: tuple[str, ...]) -> "Counts":
        """The same counts, with the labels cut down to these attributes."""
        labels, (renumber,) = unite([reorder(self.labels, self.attrs, attrs)])
        pairs = self.pairs.columns.copy()
        pairs[1::2] = renumber[pairs[1::2]]
        new_pairs = Rows.of(pairs, self.pairs.counts)
        ngrams = Rows.of(renumber[self.ngrams.columns], self.ngrams.counts)
        return Counts(attrs, self.words, labels, new_pairs, ngrams, self.tallies)

    def contains(self, other: "Counts") -> bool:
        """Whether every pair of labelled words in `other` has been counted here."""
        return len(merge([self, other]).pairs.counts) == len(self.pairs.counts)

    @property
    def n_rows(self) -> int:
        """A measure of its size, which is 0 if nothing has been counted."""
        return len(self.pairs.counts) + sum(len(t.rows.counts) for t in self.tallies.values())


class Tokens(NamedTuple):
    """A batch of sentences as flat arrays."""

    words: Sequence[str]
    labels: Sequence[Label]
    word_ids: Ints  # [tokens], into `words`
    label_ids: Ints  # [tokens], into `labels`
    starts: Bools  # [tokens], whether a sentence starts here
    multiwords: Sequence[tuple[int, int, str]] = ()  # each one's range of tokens, and its text


def count(tokens: Tokens, attrs: tuple[str, ...], history: int) -> Counts:
    """Count a batch, leaving out whitespace and the sentences that have no label at all."""
    words = [without_typography(word) for word in tokens.words]
    labels = [_without_non_labels(label, attrs) for label in tokens.labels]
    sentences = tokens.starts.cumsum(dtype=np.int64)
    if "lemma" in attrs and "morph" in attrs:
        labels, label_ids = _without_empty_features(labels, tokens.label_ids, sentences, attrs)
        tokens = tokens._replace(label_ids=label_ids)
    is_word = np.array([bool(word.strip()) for word in words], bool)[tokens.word_ids]
    is_labelled = np.array([any(label) for label in labels], bool)[tokens.label_ids]
    n_labelled = np.bincount(sentences, is_word & is_labelled)  # [sentences]
    keep = is_word & (n_labelled[sentences] > 0)
    if not keep.any():
        return Counts.empty(attrs, history)
    tallies = {} if "lemma" in attrs else _count_multiwords(tokens, words, keep)
    words, word_ids = sort_used(words, tokens.word_ids[keep], always=[""])
    labels, label_ids = sort_used(labels, tokens.label_ids[keep], always=[()])

    word_row, label_row = _pad_sentences(word_ids, label_ids, sentences[keep], history)
    # A pair and an n-gram end at each token, and at the first boundary after each sentence.
    at = 1 + np.flatnonzero(word_row[1:] | word_row[:-1])
    ones = np.ones(len(at), np.int64)
    pairs = Rows.of([word_row[at - 1], label_row[at - 1], word_row[at], label_row[at]], ones)
    ngrams = Rows.of([label_row[at - back] for back in range(history, -1, -1)], ones)
    if "lemma" not in attrs:
        tallies |= count_waits(words, labels, attrs, (word_row, label_row))
    return Counts(attrs, words, labels, pairs, ngrams, tallies)


def _pad_sentences(
    word_ids: Ints, label_ids: Ints, sentences: Ints, history: int
) -> tuple[Ints, Ints]:
    """Lay the words out in one row and the labels in another, with boundaries around sentences.

    `sentences` has each token's sentence. Each gets enough boundaries before it for an n-gram, and
    one comes last. With a history of 2, the sentences "a b" and "c" become `0 0 a b 0 0 c 0`.
    """
    starts = np.diff(sentences, prepend=-1) > 0
    n_boundaries_before = max(history, 1) * starts.cumsum(dtype=np.int64)
    places = arange(len(word_ids)) + n_boundaries_before
    word_row, label_row = np.zeros((2, places[-1] + 2), np.int64)  # 0 is BOUNDARY
    word_row[places] = word_ids
    label_row[places] = label_ids
    return word_row, label_row


def _count_multiwords(tokens: Tokens, words: list[str], keep: Bools) -> dict[str, Tally]:
    rows = [
        (without_typography(text), "\t".join(words[i] for i in tokens.word_ids[start:end].tolist()))
        for start, end, text in tokens.multiwords
        if keep[start]
    ]
    return {"multiwords": Tally.of(rows)} if rows else {}


def merge(parts: Sequence[Counts]) -> Counts:
    """The counts of all the parts' corpora together, with the shortest of their histories."""
    if len(parts) == 1:
        return parts[0]
    attrs = max((part.attrs for part in parts), key=len)
    for part in parts:
        if not set(part.attrs) <= set(attrs):
            raise HMMTagError(
                f"One model learnt {','.join(attrs)} and another {','.join(part.attrs)}, "
                "so they cannot be added. Train one with all the attrs of the other."
            )
    history = min(part.history for part in parts)
    words, word_maps = unite([part.words for part in parts])
    labels, label_maps = unite([reorder(part.labels, part.attrs, attrs) for part in parts])
    pairs, ngrams = [], []
    for part, word_map, label_map in zip(parts, word_maps, label_maps, strict=True):
        maps = (word_map, label_map, word_map, label_map)
        pairs.append([new[old] for new, old in zip(maps, part.pairs.columns, strict=True)])
        ngrams.append(label_map[part.ngrams.columns[-history - 1 :]])
    tallies = {}
    for name in TALLIES:
        to_add = [part.tallies[name] for part in parts if name in part.tallies]
        if to_add:
            tallies[name] = Tally.sum(to_add)
    all_pairs = Rows.of(np.hstack(pairs), np.hstack([part.pairs.counts for part in parts]))
    all_ngrams = Rows.of(np.hstack(ngrams), np.hstack([part.ngrams.counts for part in parts]))
    return Counts(attrs, words, labels, all_pairs, all_ngrams, tallies)


def reorder(labels: Sequence[Label], attrs: Sequence[str], wanted: Sequence[str]) -> list[Label]:
    """Each label's values for the `wanted` attributes, with "" for one that it lacks."""
    places = [attrs.index(attr) if attr in attrs else -1 for attr in wanted]
    # Place -1 picks the added "". The boundary has no values, and stays as it is.
    return [tuple((*label, "")[place] for place in places) if label else () for label in labels]


def _without_non_labels(label: Label, attrs: tuple[str, ...]) -> Label:
    """Blank what is no label: `_`, a negative example (`!NN`), or the label of whitespace."""

    def is_label(attr: str, value: str) -> bool:
        is_negative = value.startswith("!") and value[1:2].isalnum()
        return attr == "morph" or not (is_negative or value in ("_", SPACE_VALUES.get(attr)))

    values = {a: v if is_label(a, v) else "" for a, v in zip(attrs, label, strict=True)}
    # A file that has neither tags nor features shows `_` for both: that token is unlabelled.
    if len(attrs) > 1 and set(values.values()) <= {"", "_"}:
        return ("",) * len(attrs)
    return tuple(values.values())


def _without_empty_features(
    labels: list[Label], ids: Ints, sentences: Ints, attrs: tuple[str, ...]
) -> tuple[list[Label], Ints]:
    """Blank the features in each sentence where all are `_`, as it has not been given any."""
    at = attrs.index("morph")
    has_some = np.array([label[at] not in ("", "_") for label in labels], bool)[ids]
    is_bare = np.bincount(sentences, has_some)[sentences] == 0
    blanked = [(*label[:at], "", *label[at + 1 :]) for label in labels]
    return labels + blanked, ids + len(labels) * int_array(is_bare)


class Accumulator:
    """Holds new counts back until they are as large as the total, and then merges them all."""

    def __init__(self, counts: Counts) -> None:
        self.attrs, self.history = counts.attrs, counts.history
        self._parts = [counts]
        self._waiting_rows = 0

    def add(self, counts: Counts) -> None:
        self._parts.append(counts)
        self.history = min(self.history, counts.history)
        self._waiting_rows += counts.n_rows
        if self._waiting_rows > max(MIN_WAITING_ROWS, self._parts[0].n_rows):
            self.total()

    def total(self) -> Counts:
        first, *rest = self._parts
        if len(rest) == 1 and not first.n_rows and first.attrs == rest[0].attrs:
            first, rest = rest[0], []
        total = merge([first, *rest])
        self._parts, self._waiting_rows = [total], 0
        return total
