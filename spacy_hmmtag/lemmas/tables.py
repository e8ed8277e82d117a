"""The lemmatizer's counts as flat tables, arranged by word and by ending.

A *label* here is a (tag, pos). An *analysis* is a word with one of its lemmas.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Ints, Sparse, group
from ..arrays.strings import StringTable, Vocabulary
from ..counts import Counts
from ..counts.tallies import number
from ..models.affix_tree import Affixes, beginning, ending
from ..models.edits import NO_EDIT, Edit
from .dictionary import Dictionary, DictionaryTables
from .rules import SAME, Rule, apply_start_edit, case_of, start_edit

NO_FEATURES = "_"
# What follows these depends on the word itself, as in "I was" and "she was", "has seen", "is seen".
TELLING_POS = ("PRON", "AUX")
DOTLESS_SHARE = 0.02  # of the words. Turkish has "ı" in over a third of them.

Exceptions = dict[str, dict[str, str]]  # word -> tag or POS, or "" for any -> lemma


class LemmaSettings(NamedTuple):
    """What a lemmatizer has besides its counts."""

    exceptions: Exceptions
    dictionary: Dictionary = Dictionary()
    # A model from a file before version 3 edits only endings, and scores its rules one way.
    endings_only: bool = False


class Column:
    """One attribute of the counted labels. Value 0 is "", which the boundary has."""

    def __init__(self, counts: Counts, attr: str) -> None:
        place = counts.attrs.index(attr) if attr in counts.attrs else None
        values = [label[place] if label and place is not None else "" for label in counts.labels]
        self.values = Vocabulary(list(dict.fromkeys(values)))
        self.ids = self.values.ids(values)  # [counted labels]


@dataclass(frozen=True)
class LemmaTables:
    words: StringTable
    lemmas: StringTable
    by_word: Sparse  # counts, as [words, lemma x labels + label]
    lemma_labels: Sparse  # [lemmas, labels]
    is_dotless: bool  # whether "I" is the capital of "ı"
    label_analyses: Sparse  # [labels, analyses]
    cases: Ints  # [analyses], int8: the word's
    rules: list[Rule]  # in order
    start_edits: list[Edit]  # number 0 is NO_EDIT
    # The analyses in three orders, each with the rule or the start edit that it teaches.
    word_endings: Affixes
    lemma_endings: Affixes
    word_beginnings: Affixes

    @classmethod
    def estimate(
        cls, counts: Counts, tagged: Sparse, labels: Ints, endings_only: bool
    ) -> "LemmaTables":
        """`tagged` is [words, counted labels], and `labels` has the label of each of those."""
        column, n_labels = Column(counts, "lemma"), int(labels.max()) + 1
        tagged = tagged.where(column.ids[tagged.columns] > 0)
        words, lemmas, labels = tagged.rows, column.ids[tagged.columns], labels[tagged.columns]
        examples, analyses = group(words, lemmas)
        word_texts = list(map(counts.words.__getitem__, words[examples].tolist()))
        lemma_texts = list(map(column.values.strings.__getitem__, lemmas[examples].tolist()))
        n_dotless = sum("ı" in word for word in counts.words)
        is_dotless = not endings_only and n_dotless >= DOTLESS_SHARE * len(counts.words)

        edits, rules = [], []
        for word, lemma in zip(word_texts, lemma_texts, strict=True):
            edit = NO_EDIT if endings_only or word == lemma else start_edit(word, lemma, is_dotless)
            edited = apply_start_edit(edit, word, is_dotless) or word
            edits.append(edit)
            rules.append(SAME if edited == lemma else Rule.between(edited, lemma, is_dotless))
        general = sorted(rule for rule in {SAME, *rules} if rule.is_general)
        number_of = {rule: i for i, rule in enumerate(general)}
        rule_ids = [number_of.get(rule, -1) for rule in rules]
        distinct_edits, edit_ids = number([[NO_EDIT], edits])

        n_lemmas, weights = len(column.values), tagged.values
        shape = len(counts.words) + 1, n_lemmas * n_labels
        return cls(
            StringTable.of(counts.words),
            StringTable.of(column.values.strings),
            Sparse.of(words, lemmas * n_labels + labels, weights, shape),
            Sparse.of(lemmas, labels, weights, (n_lemmas, n_labels)),
            is_dotless,
            Sparse.of(labels, analyses, weights, (n_labels, len(examples))),
            np.array(list(map(case_of, word_texts)), np.int8),
            general,
            distinct_edits,
            Affixes.of(list(map(ending, word_texts)), rule_ids),
            Affixes.of(list(map(ending, lemma_texts)), rule_ids),
            Affixes.of(list(map(beginning, word_texts)), edit_ids[1:].tolist()),
        )


@dataclass(frozen=True)
class FeatureTables:
    morphs: list[str]  # number 0 is for no features
    lowers: StringTable
    contexts: list[str]  # what a word says to the next: its tag, or a space and the word itself
    by_word: Sparse  # counts, as [words in lower case, morph x labels + label]
    by_label: Sparse  # counts, as [labels, morph x (contexts + 1) + context]

    @classmethod
    def estimate(cls, counts: Counts, tagged: Sparse, labels: Ints) -> "FeatureTables":
        morph, n_labels = Column(counts, "morph"), int(labels.max()) + 1
        tagged = tagged.where(morph.ids[tagged.columns] > 0)
        lower_texts = list(map(str.lower, counts.words))
        lowers = StringTable.of(list(dict.fromkeys(lower_texts)))
        by_word = Sparse.of(
            lowers.ids(lower_texts)[tagged.rows],
            (morph.ids * n_labels + labels)[tagged.columns],
            tagged.values,
            (len(lowers), len(morph.values) * n_labels),
        )
        contexts, context_ids = _contexts(counts, lower_texts)
        counted_labels = counts.pairs.columns[3]
        use = morph.ids[counted_labels] > 0
        by_label = Sparse.of(
            labels[counted_labels[use]],
            morph.ids[counted_labels[use]] * len(contexts) + context_ids[use],
            counts.pairs.counts[use],
            (n_labels, len(morph.values) * len(contexts)),
        )
        morphs = [NO_FEATURES, *morph.values.strings[1:]]
        return cls(morphs, lowers, contexts.strings, by_word, by_label)


def _contexts(counts: Counts, lower_texts: list[str]) -> tuple[Vocabulary, Ints]:
    """What words say to the word after them, and for each counted pair what its first says."""
    words, labels = counts.pairs.columns[:2]
    tag, pos = Column(counts, "tag"), Column(counts, "pos")
    is_telling = np.isin(pos.ids, pos.values.ids(TELLING_POS))[labels]
    telling, which = np.unique(words[is_telling], return_inverse=True)
    by_word = [f" {lower_texts[i]}" for i in telling.tolist()]
    column = tag if tag.ids.any() else pos
    contexts = Vocabulary(list(dict.fromkeys(column.values.strings + by_word)))
    ids = column.ids[labels]
    ids[is_telling] = contexts.ids(by_word)[which]
    return contexts, ids


@dataclass(frozen=True)
class FormTables:
    tags: list[str]  # [labels]
    pos: list[str]  # [labels]
    lemmas: LemmaTables
    features: FeatureTables
    exceptions: Exceptions
    dictionary: DictionaryTables | None
    endings_only: bool

    @classmethod
    def estimate(cls, counts: Counts, settings: LemmaSettings) -> "FormTables":
        exceptions, dictionary, endings_only = settings
        tag, pos = Column(counts, "tag"), Column(counts, "pos")
        examples, labels = group(tag.ids, pos.ids)
        words, counted_labels = counts.pairs.columns[2:]
        shape = len(counts.words), len(counts.labels)
        tagged = Sparse.of(words, counted_labels, counts.pairs.counts, shape)
        return cls(
            [tag.values.strings[i] for i in tag.ids[examples]],
            [pos.values.strings[i] for i in pos.ids[examples]],
            LemmaTables.estimate(counts, tagged, labels, endings_only),
            FeatureTables.estimate(counts, tagged, labels),
            exceptions,
            DictionaryTables.of(dictionary, {*tag.values.strings, *pos.values.strings})
            if dictionary
            else None,
            endings_only,
        )

    def agreeing(self, tag: str, pos: str, counts: Sparse) -> frozenset[int]:
        """The labels that agree best with a word's, among those with a row in `counts`.

        Where the word's tag or POS is "", any agrees with it. Where the two were never seen
        together, the tag decides, as it is the finer.
        """
        counted = np.flatnonzero(counts.sizes).tolist()
        for wanted_tag, wanted_pos in (tag, pos), (tag, ""), ("", pos):
            found = [
                label
                for label in counted
                if wanted_tag in ("", self.tags[label]) and wanted_pos in ("", self.pos[label])
            ]
            if found and (wanted_tag or wanted_pos):
                return frozenset(found)
        return frozenset(counted)
