"""The lemmatizer's counts as flat tables, arranged by word and by ending.

A *label* here is a (tag, pos). An *analysis* is a word with one of its lemmas.
"""

import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..dictionary.saved import Dictionary
from ..store.arrays import Ints, Sparse, arange, group, tally
from ..store.counts import Counts
from ..store.counts.tallies import number
from ..store.strings import StringTable
from ..text.affix_tree import beginning, ending
from ..text.edits import NO_EDIT, Edit
from ..text.sorted_affixes import SortedAffixes
from ..text.spellings import Spellings
from ..typography import has_dotless_i
from .choice_counts import LEAST_RIVAL, Attribute, ChoiceCounts, NeighbourContexts
from .rules import N_CASES, SAME, Rule, apply_start_edit, case_of, start_edit, without_marks
from .trust import Trust

NO_FEATURES = "_"
DROPPED_SHARE = 0.05  # a mark that so few of its words keep in their lemmas is no part of a lemma

Exceptions = dict[str, dict[str, str]]  # word -> tag or POS, or "" for any -> lemma


class LemmaResources(NamedTuple):
    """What a lemmatizer has besides its counts."""

    exceptions: Exceptions
    dictionary: Dictionary = Dictionary()
    # A model from a file before version 3 edits only endings, scores its rules one way, and
    # chooses features by the previous word alone.
    endings_only: bool = False


@dataclass(frozen=True)
class LemmaTables:
    words: StringTable
    lemmas: StringTable
    by_word: Sparse  # counts, as [words, lemma x labels + label]
    lemma_labels: Sparse  # [lemmas, labels]
    is_dotless: bool  # whether "I" is the capital of "ı"
    dropped_marks: str  # the combining marks that words have and lemmas do not
    rules: list[Rule]  # in order
    start_edits: list[Edit]  # number 0 is NO_EDIT
    # The analyses in three orders, each with the rule or the start edit that it teaches. Each
    # order has a tree for each label and case, whose number is label x N_CASES + case.
    word_endings: SortedAffixes
    lemma_endings: SortedAffixes
    word_beginnings: SortedAffixes

    @classmethod
    def estimate(
        cls, counts: Counts, tagged: Sparse, labels: Ints, endings_only: bool, chains: bool
    ) -> "LemmaTables":
        """`tagged` is [words, counted labels], and `labels` has the label of each of those."""
        column, n_labels = Attribute(counts, "lemma"), int(labels.max()) + 1
        tagged = tagged.where(column.ids[tagged.columns] > 0)
        words, lemmas, labels = tagged.rows, column.ids[tagged.columns], labels[tagged.columns]
        examples, analyses = group(words, lemmas)
        word_texts = list(map(counts.words.__getitem__, words[examples].tolist()))
        lemma_texts = list(map(column.values.strings.__getitem__, lemmas[examples].tolist()))
        is_dotless = not endings_only and has_dotless_i(counts.words)
        dropped = _dropped_marks(word_texts, lemma_texts)
        if dropped:
            word_texts = [without_marks(word, dropped) for word in word_texts]

        edits, rules = [], []
        for word, lemma in zip(word_texts, lemma_texts, strict=True):
            edit = NO_EDIT if endings_only or word == lemma else start_edit(word, lemma, is_dotless)
            edited = apply_start_edit(edit, word, is_dotless) or word
            edits.append(edit)
            rules.append(SAME if edited == lemma else Rule.between(edited, lemma, is_dotless))
        general = sorted(rule for rule in {SAME, *rules} if rule.is_general(chains))
        number_of = {rule: i for i, rule in enumerate(general)}
        rule_ids = [  # a suppletive one teaches nothing: "are" to "be" says nothing of "prepare"
            number_of.get(rule, -1) if endings_only or len(rule.strip) < len(word) else -1
            for rule, word in zip(rules, word_texts, strict=True)
        ]
        distinct_edits, edit_ids = number([[NO_EDIT], edits])

        n_lemmas, weights = len(column.values), tagged.values
        shape = len(counts.words) + 1, n_lemmas * n_labels
        cases = np.array(list(map(case_of, word_texts)), np.int64)[analyses]
        tree_ids, n_trees = labels * N_CASES + cases, n_labels * N_CASES
        trees = Sparse.of(tree_ids, analyses, weights, (n_trees, len(examples)))
        return cls(
            StringTable.of(counts.words),
            StringTable.of(column.values.strings),
            Sparse.of(words, lemmas * n_labels + labels, weights, shape),
            Sparse.of(lemmas, labels, weights, (n_lemmas, n_labels)),
            is_dotless,
            dropped,
            general,
            distinct_edits,
            SortedAffixes.of(list(map(ending, word_texts)), rule_ids, trees),
            SortedAffixes.of(list(map(ending, lemma_texts)), rule_ids, trees),
            SortedAffixes.of(list(map(beginning, word_texts)), edit_ids[1:].tolist(), trees),
        )

    @cached_property
    def label_sizes(self) -> Ints:
        """[labels]: how many analyses each has."""
        return np.diff(self.word_beginnings.first[::N_CASES])


def _dropped_marks(words: list[str], lemmas: list[str]) -> str:
    in_words, in_lemmas = Counter("".join(words)), Counter("".join(lemmas))
    marks = [mark for mark in in_words if unicodedata.category(mark) == "Mn"]
    return "".join(sorted(m for m in marks if in_lemmas[m] < DROPPED_SHARE * in_words[m]))


def _rival_lemmas(counts: Counts, tagged: Sparse, labels: Ints) -> tuple[list[str], Ints]:
    """The lemmas that share a word and its label with another, as "be" and "have" share "'s".

    Return them after "", and for each counted label the place there of its lemma, or 0.
    """
    lemma = Attribute(counts, "lemma")
    is_plain = np.array([text.islower() for text in lemma.values.strings])
    tagged = tagged.where((tagged.values >= LEAST_RIVAL) & is_plain[lemma.ids[tagged.columns]])
    columns = tagged.rows, labels[tagged.columns], lemma.ids[tagged.columns]
    analyses, _ = tally(columns, tagged.values)
    _, tagged_words = group(*analyses[:2])
    rivals = np.unique(analyses[2][np.bincount(tagged_words)[tagged_words] > 1])
    places = np.zeros(len(lemma.values), np.int64)
    places[rivals] = 1 + arange(len(rivals))
    return ["", *(lemma.values.strings[i] for i in rivals.tolist())], places[lemma.ids]


class FormRecords(NamedTuple):
    """What `FormFinder` has found in advance for the commoner words, with each of their labels."""

    first: Ints  # [words + 2], int32: word i has the rows from `first[i]` up to `first[i + 1]`
    rows: Ints  # [records, fields], int32


@dataclass(frozen=True)
class FormTables:
    tags: list[str]  # [labels]
    pos: list[str]  # [labels]
    lemmas: LemmaTables
    spellings: Spellings
    lowers: StringTable  # the words in lower case
    word_contexts: Ints  # [lowers]: the context that each is, or 0
    tag_contexts: dict[str, int]  # by a tag or a POS. Under "" is that of any other.
    features: ChoiceCounts
    rival_lemmas: ChoiceCounts | None
    exceptions: Exceptions
    dictionary: str  # its key, or ""
    trust: Trust | None  # in the dictionary
    endings_only: bool
    prefers_irregular: bool  # as with `rules = "v3"`: see `LemmaFinder._irregular_lemma`
    chains: bool  # whether one rule may follow another, as from `rules = "v2"` on
    records: FormRecords | None = None

    @classmethod
    def estimate(cls, counts: Counts, settings: LemmaResources, rules: str) -> "FormTables":
        (exceptions, dictionary, endings_only), chains = settings, rules != "v1"
        tag, pos = Attribute(counts, "tag"), Attribute(counts, "pos")
        examples, labels = group(tag.ids, pos.ids)
        words, counted_labels = counts.pairs.columns[2:]
        shape = len(counts.words), len(counts.labels)
        tagged = Sparse.of(words, counted_labels, counts.pairs.counts, shape)
        neighbours, morph = NeighbourContexts(counts, endings_only), Attribute(counts, "morph")
        rivals, rival_ids = _rival_lemmas(counts, tagged, labels)
        has_rivals = len(rivals) > 1 and not endings_only
        lemmas = LemmaTables.estimate(counts, tagged, labels, endings_only, chains)
        tags, all_pos = ([of.values.strings[i] for i in of.ids[examples]] for of in (tag, pos))
        features = [NO_FEATURES, *morph.values.strings[1:]]
        return cls(
            tags,
            all_pos,
            lemmas,
            Spellings.of(lemmas.words, tagged.totals, labels[tagged.commonest], rules == "v3"),
            neighbours.lowers,
            neighbours.context_of,
            {tag: i for i, tag in enumerate(neighbours.tags)} | {"": neighbours.n_contexts - 1},
            ChoiceCounts.estimate(neighbours, features, morph.ids, labels),
            ChoiceCounts.estimate(neighbours, rivals, rival_ids, labels) if has_rivals else None,
            exceptions,
            dictionary.key,
            Trust.estimate(dictionary, lemmas, tags, all_pos, rules) if dictionary else None,
            endings_only,
            rules == "v3",
            chains,
        )

    @cached_property
    def labels_by_tag(self) -> dict[str, list[int]]:
        """Under "" are all."""
        by_tag: dict[str, list[int]] = {"": []}
        for label, tag in enumerate(self.tags):
            for each in {"", tag}:
                by_tag.setdefault(each, []).append(label)
        return by_tag

    def agreeing(self, tag: str, pos: str, sizes: Ints) -> frozenset[int]:
        """The labels that agree best with a word's, among those whose `sizes` are not 0.

        Where the word's tag or POS is "", any agrees with it. Where the two were never seen
        together, the tag decides, as it is the finer. Before format version 3, the POS did.
        """
        partial = [("", pos), (tag, "")] if self.endings_only else [(tag, ""), ("", pos)]
        for wanted_tag, wanted_pos in (tag, pos), *partial:
            with_tag = self.labels_by_tag.get(wanted_tag, ()) if wanted_tag or wanted_pos else ()
            found = [i for i in with_tag if wanted_pos in ("", self.pos[i]) and sizes[i]]
            if found:
                return frozenset(found)
        return frozenset(np.flatnonzero(sizes).tolist())
