"""The lemmas of the words that have one tag and POS.

A counted word takes its commonest lemma. Any other has candidates, each made by an *edit* to its
start and a *rule* for its end (see `rules`). It takes the one with the best product of:

- P(edit | the word's beginning) and P(rule | the word's ending);
- P(rule | the candidate's ending), which asks whether it would be inflected like this;
- the odds that it is right, if it is a known lemma or the dictionary lists it for this word;
- a penalty if the dictionary lists another form in its place. "tap" gives "tapping", so "taping"
  is "tape".

`kernel/lemma_finder.pxi` has a compiled twin of `LemmaFinder`.
"""

import re
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from ..store.arrays import distinct
from ..text.affix_tree import AffixNode, beginning, ending
from ..typography import without_typography
from .dictionary import ANY_POS
from .rules import SAME, apply_start_edit, case_of, lower_case
from .tables import FormTables

KNOWN_LEMMA_ODDS = 150
DICTIONARY_ODDS = 50  # the same, for a lemma that only the dictionary has, and so is rarer
ENDINGS_ONLY_ODDS = 50  # the same, for an older model: see `LemmaResources.endings_only`
LISTED_ODDS = 5  # besides those of a known lemma
# The least probability of a listed lemma, whatever the rules say: with its POS, and without.
LISTED_FLOOR, ANY_POS_FLOOR = 0.05, 0.0005
BLOCKED = 0.05  # the odds of a lemma for which the dictionary has another form like this one
# The odds of lowering a word in capitals where no known word is spelt so. It is likely an acronym.
ACRONYM_IN_LOWER_CASE = 0.005
REVERSE_WEIGHT = 0.5
RARE_RULE = 0.01  # a share of a label's words, below which lemmas' endings say little of a rule
SHORT = 2  # a lemma of so few letters is often known by chance
SHORT_IN_DICTIONARY = 3  # the same, if the model has a dictionary
# A short lemma counts as known only if lemmas with its ending take the rule at least this share as
# often as others do.
SHORT_LEMMA_FIT = 0.3
UNINFLECTED = 0.955  # where one rule has this share of a label, the others mend typing errors

_ADDRESS = re.compile(r"^[@#]|://|^www\.|\w@\w|\w\.(com|org|net|edu|gov)\b", re.IGNORECASE)


class _Trees(NamedTuple):
    """What the counted words of one label and capitalisation teach."""

    word_beginnings: AffixNode
    word_endings: AffixNode
    lemma_endings: AffixNode


class LemmaFinder:
    def __init__(self, tables: FormTables, tag: str, pos: str) -> None:
        self._tables, self._n_labels = tables.lemmas, len(tables.tags)
        self._dictionary, self._endings_only = tables.dictionary, tables.endings_only
        self.known_odds = ENDINGS_ONLY_ODDS if tables.endings_only else KNOWN_LEMMA_ODDS
        self._unknown, self._dotless = tables.lemmas.words.unknown, tables.lemmas.is_dotless
        self.labels = tables.agreeing(tag, pos, tables.lemmas.label_analyses)
        self.same_tag = {i for i, other in enumerate(tables.tags) if other == tag != ""}
        if tables.endings_only or not self.same_tag - self.labels:
            self.same_tag = set()
        own_pos = {tables.pos[label] for label in self.labels}
        self.same_pos = {i for i, other in enumerate(tables.pos) if not pos or other in own_pos}
        self.dictionary_pos = {ANY_POS, tag, *own_pos}
        self._trees: dict[int, _Trees] = {}  # by the word's case

    def find(self, given: str) -> str:
        word = without_typography(given)
        if not self.is_word(word):
            is_mark = word in ('"', "'")  # of quotation, or of possession
            return (is_mark and self._counted(word, self.labels)) or given
        lemma = self._counted(word, self.labels)
        if not lemma and not word.islower():
            lemma = self._counted(lower_case(word, self._dotless), self.labels)
        if not lemma and self.same_tag:  # it may have been seen with another POS
            lemma = self._counted(word, self.same_tag)
        if lemma and not self._endings_only:  # in its plain form, as "'s" for "’s"
            return lemma
        lemma = lemma or self._guess(word)
        return given if lemma == word else lemma

    @staticmethod
    def is_word(plain: str) -> bool:
        """Whether it has a letter, and is no address."""
        return plain.isalpha() or (any(map(str.isalpha, plain)) and not _ADDRESS.search(plain))

    def _counted(self, word: str, labels: Container[int]) -> str:
        """The word's commonest lemma with these labels, or "" if it has none."""
        if (row := self._tables.words.id(word)) == self._unknown:
            return ""
        counts: dict[int, float] = {}
        for column, count in self._tables.by_word.row(row):
            lemma, label = divmod(column, self._n_labels)
            if label in labels:
                counts[lemma] = counts.get(lemma, 0) + count
        return self._tables.lemmas[max(reversed(counts), key=counts.__getitem__)] if counts else ""

    def _guess(self, word: str) -> str:
        trees, tables = self.trees_for(case_of(word)), self._tables
        edits = trees.word_beginnings.rules_for(beginning(word))
        rules = trees.word_endings.rules_for(ending(word))
        listed = self.listed(word, trees)
        has_choice = len(edits) > 1 or len(rules) > 1 or listed

        scores = {lemma: floor * LISTED_ODDS * KNOWN_LEMMA_ODDS for lemma, floor in listed.items()}
        best_score = max(scores.values(), default=0.0)
        most_odds = self.known_odds * (LISTED_ODDS if listed else 1)
        for edit, p_edit in edits.items():
            edited = apply_start_edit(tables.start_edits[edit], word, self._dotless)
            for rule, p_rule in rules.items() if edited else ():
                if p_edit * p_rule * most_odds <= best_score:
                    break
                lemma = tables.rules[rule].apply(edited, self._dotless)
                if lemma and not has_choice:
                    return lemma
                if lemma:
                    score = p_edit * p_rule * self._plausibility(word, lemma, rule, trees)
                    score *= LISTED_ODDS if lemma in listed else 1
                    scores[lemma] = max(score, scores.get(lemma, 0))
                    best_score = max(score, best_score)
        return max(scores, key=scores.__getitem__, default=word)

    def _plausibility(self, word: str, lemma: str, rule: int, trees: _Trees) -> float:
        """How much a lemma itself speaks for the rule that gave it."""
        if self._endings_only:
            return self._odds_if_known(lemma)
        usual = trees.lemma_endings.probabilities.get(rule, 0)
        own = trees.lemma_endings.rules_for(ending(lemma)).get(rule, 0)
        score = min((own + RARE_RULE) / (usual + RARE_RULE), 1) ** REVERSE_WEIGHT
        is_short = len(lemma) <= (SHORT_IN_DICTIONARY if self._dictionary else SHORT)
        odds = self._odds_if_known(lemma)
        if not is_short or own > SHORT_LEMMA_FIT * usual:
            score *= odds
        if self._dictionary and odds == 1 and word.isupper() and lemma.islower():
            score *= ACRONYM_IN_LOWER_CASE
        if self._dictionary and lemma != word and self._dictionary.blocks(word, lemma):
            score *= BLOCKED
        return score

    def _odds_if_known(self, lemma: str) -> float:
        """More than 1 if the counts or the dictionary have it as a lemma of this POS."""
        cells = self._tables.lemma_labels.row(self._tables.lemmas.id(lemma))
        if not self.same_pos.isdisjoint(dict(cells)):
            return self.known_odds
        listed_pos = self._dictionary.pos_of(lemma) if self._dictionary else ()
        return 1 if self.dictionary_pos.isdisjoint(listed_pos) else DICTIONARY_ODDS

    def listed(self, word: str, trees: _Trees) -> dict[str, float]:
        """The dictionary's lemmas for a word, each with its least probability."""
        if self._dictionary is None or not self._dictionary.has_form(
            word, lower_case(word, self._dotless)
        ):
            return {}
        rules = {self._tables.rules[i]: p for i, p in trees.word_endings.probabilities.items()}
        if sum(p for rule, p in rules.items() if not rule.strip + rule.add) > UNINFLECTED:
            return {}  # "saw" as a base form is not "see"
        form = lower_case(word, self._dotless) if next(iter(rules)).lower else word
        return {
            lemma: ANY_POS_FLOOR if pos == ANY_POS else LISTED_FLOOR
            for _, lemma, pos in self._dictionary.entries_for(form)
            if pos in self.dictionary_pos
        }

    def trees_for(self, case: int, compiled: bool = False) -> _Trees:
        """What the (word, lemma) pairs in this case teach or, if there are none, all of them."""
        if case not in self._trees:
            tables = self._tables
            _, cells = tables.label_analyses.cells(np.fromiter(self.labels, np.int64))
            examples = distinct(tables.label_analyses.columns[cells])
            in_case = examples[tables.cases[examples] == case]
            examples, same = in_case if len(in_case) else examples, tables.rules.index(SAME)
            self._trees[case] = _Trees(
                tables.word_beginnings.tree(compiled, examples, 0, self.known_odds, UNINFLECTED),
                tables.word_endings.tree(compiled, examples, same, self.known_odds, UNINFLECTED),
                tables.lemma_endings.tree(compiled, examples, same, KNOWN_LEMMA_ODDS),
            )
        return self._trees[case]
