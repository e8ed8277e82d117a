"""The lemmas of the words that have one tag and POS.

A counted word takes its commonest lemma. Any other has candidates, each made by an *edit* to its
start and a *rule* for its end (see `rules`). It takes the one with the best product of:

- P(edit | the word's beginning) and P(rule | the word's ending);
- P(rule | the candidate's ending), which asks whether it would be inflected like this;
- the odds that it is right, if it is a known lemma or the dictionary lists it for this word;
- a penalty if the dictionary lists another form in its place. "tap" gives "tapping", so "taping"
  is "tape";
- a penalty if it is a new word that neither the corpus nor the dictionary has.

From `rules = "v2"` on, a second rule may follow the first, if only that leads to a known lemma. So
a Turkish word may lose a row of endings that no counted word had together.
"""

import re

from ..dictionary.analyser import Analyser
from ..store.lookups import SparseRows, mask_of
from ..text.addresses import looks_like_address
from ..text.affix_tree import beginning, ending
from ..text.word_table import SpeltWord
from ..typography import lower_case, without_typography
from .listed_lemmas import FLOOR, ListedLemmas
from .rules import N_CASES, SAME, apply_rule, apply_start_edit, case_of, without_marks
from .tables import FormTables, LemmaTables

KNOWN_LEMMA_ODDS = 150
ENDINGS_ONLY_ODDS = 50  # the same, for an older model: see `LemmaResources.endings_only`
SURE_ODDS = 6  # a word's only likely listed lemma needs no rules, if it gains so much
CHAINED = 5  # a lemma that is listed for what a rule leaves has this many times its floor
INVENTED = 0.1  # the odds of a new word, where the dictionary's trust is learnt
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

_NAME_ON_THE_WEB = re.compile(r"^[@#]|\w\.(com|org|net|edu|gov)\b", re.IGNORECASE)


class _Trees:
    """What the counted words of one label and capitalisation teach."""

    def __init__(self, tables: LemmaTables, trees: list[int], known_odds: float) -> None:
        same = tables.rules.index(SAME)
        self.word_beginnings = tables.word_beginnings.tree(trees, 0, known_odds, UNINFLECTED)
        self.word_endings = tables.word_endings.tree(trees, same, known_odds, UNINFLECTED)
        self.lemma_endings = tables.lemma_endings.tree(trees, same, KNOWN_LEMMA_ODDS)
        ranking = self.word_endings.root.ranking()
        rules = {tables.rules[each.rule]: each.probability for each in ranking}
        p_unchanged = sum([p for rule, p in rules.items() if not rule.strip + rule.add])
        self.is_uninflected, self.is_lowered = p_unchanged > UNINFLECTED, next(iter(rules)).lower


class LemmaFinder:
    def __init__(self, tables: FormTables, dictionary: Analyser | None, tag: str, pos: str) -> None:
        own, n_labels = tables.lemmas, len(tables.tags)
        self._tables, self._rules, self._dotless = own, own.rules, own.is_dotless
        self._start_edits, self._marks = own.start_edits, own.dropped_marks
        self._words, self._by_word = own.words.finder, SparseRows(own.by_word)
        self._lemmas, self._lemma_labels = own.lemmas.finder, SparseRows(own.lemma_labels)
        self._endings_only, self._chains = tables.endings_only, tables.chains
        self._prefers_irregular = tables.prefers_irregular
        self._known_odds = ENDINGS_ONLY_ODDS if tables.endings_only else KNOWN_LEMMA_ODDS
        self._trees: dict[int, _Trees] = {}  # by the word's case

        self.labels = tables.agreeing(tag, pos, own.label_sizes)
        self._by_case = [[N_CASES * i + case for i in self.labels] for case in range(N_CASES)]
        self._sizes = [len(own.word_beginnings.members_of(trees)) for trees in self._by_case]
        self.is_capitalised = sum(self._sizes[1:]) > self._sizes[0]  # as names are
        same_tag = tables.labels_by_tag.get(tag, ()) if tag else ()
        own_pos = {tables.pos[label] for label in self.labels}
        same_pos = [i for i, other in enumerate(tables.pos) if not pos or other in own_pos]
        self._own_labels = mask_of(self.labels, n_labels)
        self._same_pos = mask_of(same_pos, n_labels)
        self._same_tag = mask_of(() if tables.endings_only else same_tag, n_labels)
        self._listed = None
        if dictionary is not None:
            self._listed = ListedLemmas(tables, dictionary, self.labels, tag, pos)
        # A list like WordNet's knows very many short words by chance.
        has_fixed_trust = self._listed is not None and not self._listed.is_learnt
        self._shortest_chained = SHORT + 1 if has_fixed_trust and self._prefers_irregular else SHORT

    def own_lemma(self, given: SpeltWord) -> str:
        """The lemma that a user has listed, or "". Among several, the usual ways choose."""
        own = self._listed.own_lemmas(given.plain, not self.is_capitalised) if self._listed else []
        if len(own) > 1 and (usual := self.find(given)) in own:
            return usual
        return own[0] if own else ""

    def find(self, given: SpeltWord) -> str:
        word = given.plain
        if not _is_word(word):
            return self._of_mark(given)
        number = self._words.id(word)
        lemma = self._counted(number, self._own_labels)
        if not lemma and not word.islower():
            lemma = self._counted(self._words.id(lower_case(word, self._dotless)), self._own_labels)
        if not lemma:  # it may have been seen with another POS
            lemma = self._counted(number, self._same_tag)
        if lemma and not self._endings_only:  # in its plain form, as "'s" for "’s"
            return lemma
        if not lemma:
            lemma = self._guess(without_marks(word, self._marks) if self._marks else word)
        return given.text if lemma == word else lemma

    def _of_mark(self, given: SpeltWord) -> str:
        """A mark, a number or an address has the corpus's lemma, or else is its own.

        Marks are counted in their plain forms. So where the lemma is only the mark again, "»" is
        its own lemma, unless the corpus has every quotation mark straight in its lemmas.
        """
        lemma = self._counted(self._words.id(given.plain), self._own_labels)
        if not lemma or without_typography(lemma) != given.plain:
            return lemma or given.text
        is_straightened = lemma in ('"', "'") and not self._lemmas.has(given.text)
        return lemma if is_straightened else given.text

    def _counted(self, row: int, is_wanted: bytes) -> str:
        """A word's commonest lemma with the wanted labels, or "". At a tie, the last wins."""
        counts, n_labels = self._by_word, len(is_wanted)
        lemma, total, best, best_total = -1, 0.0, -1, 0.0
        for cell in range(counts.first[row], counts.first[row + 1]):
            if is_wanted[counts.columns[cell] % n_labels]:
                if counts.columns[cell] // n_labels != lemma:  # a lemma's cells lie together
                    lemma, total = counts.columns[cell] // n_labels, 0.0
                total += counts.values[cell]
                if total >= best_total:
                    best, best_total = lemma, total
        return "" if best < 0 else self._lemmas.string(best)

    def _guess(self, word: str) -> str:
        listed, is_learnt = {}, self._listed is not None and self._listed.is_learnt
        if self._listed is not None and is_learnt:
            listed = self._listed.with_learnt_trust(word)
            likely = [lemma for lemma, (_, odds) in listed.items() if odds > 1]
            if len(likely) == 1 and listed[likely[0]][1] > SURE_ODDS:
                return likely[0]
        trees = self._trees_for(case_of(word))
        edits = trees.word_beginnings.node_for(beginning(word))
        rules = trees.word_endings.node_for(ending(word))
        if self._listed is not None and not self._listed.is_learnt:
            form = lower_case(word, self._dotless) if trees.is_lowered else word
            # "saw" as a base form is not "see", but "went" can only be "go".
            is_no_lemma = self._prefers_irregular and self._odds_if_known(form) <= 1
            if is_no_lemma or not trees.is_uninflected:
                listed = self._listed.with_fixed_trust(form)
            if self._prefers_irregular and (irregular := self._irregular_lemma(form, listed)):
                return irregular
        has_choice = len(listed) > 0 or rules.ranked(1) is not None or edits.ranked(1) is not None

        scores = {lemma: floor * odds * KNOWN_LEMMA_ODDS for lemma, (floor, odds) in listed.items()}
        best_score = max(scores.values()) if scores else 0.0
        most_odds = self._known_odds * max([1.0] + [odds for _, odds in listed.values()])
        for edit in edits.ranking():
            edited = apply_start_edit(self._start_edits[edit.rule], word, self._dotless)
            for rank in range(len(self._rules) if edited else 0):
                rule = rules.ranked(rank)
                if rule is None or edit.probability * rule.probability * most_odds <= best_score:
                    break
                lemma = apply_rule(self._rules[rule.rule], edited, self._dotless)
                if lemma and not has_choice:
                    return lemma
                if lemma:
                    known_odds = self._odds_if_known(lemma)
                    score = edit.probability * rule.probability
                    score *= self._plausibility(word, lemma, known_odds, rule.rule, trees)
                    if lemma in listed:
                        score *= listed[lemma][1]
                    elif is_learnt and known_odds <= 1 and lemma.lower() != word.lower():
                        score *= INVENTED
                    scores[lemma] = max(score, scores.get(lemma, 0.0))
                    best_score = max(score, best_score)
        if self._chains and best_score:
            best_score = self._chain(word, scores, best_score, trees)
        for lemma, score in scores.items():
            if score == best_score:
                return lemma
        return word

    def _irregular_lemma(self, form: str, listed: dict[str, tuple[float, float]]) -> str:
        """A listed lemma that changes the stem, and that the corpus has with this POS, or "".

        A dictionary lists "leaves" under the noun "leave" only because it must for "leaf".
        """
        known = [lemma for lemma in listed if self._odds_if_known(lemma) == self._known_odds]
        irregular = [lemma for lemma in known if not form.startswith(lemma)]
        return irregular[0] if len(listed) > 1 and len(irregular) == 1 else ""

    def _chain(
        self, word: str, scores: dict[str, float], best_score: float, trees: _Trees
    ) -> float:
        """Add the known lemmas that a second rule, or the dictionary, makes of unknown ones.

        Return the best score.
        """
        for stem, stem_score in list(scores.items()):
            most = stem_score * self._known_odds
            if most <= best_score or len(stem) >= len(word) or self._odds_if_known(stem) > 1:
                continue
            may_win = most * FLOOR * CHAINED > best_score
            if may_win and self._listed is not None and self._listed.is_learnt:
                for lemma, (floor, _) in self._listed.with_learnt_trust(stem).items():
                    if most * floor * CHAINED > best_score:
                        scores[lemma] = best_score = most * floor * CHAINED
            rules = trees.word_endings.node_for(ending(stem))
            for rank in range(len(self._rules)):
                rule = rules.ranked(rank)
                if rule is None or most * rule.probability <= best_score:
                    break
                lemma = apply_rule(self._rules[rule.rule], stem, self._dotless)
                if len(lemma) >= self._shortest_chained and self._odds_if_known(lemma) > 1:
                    scores[lemma] = best_score = most * rule.probability
        return best_score

    def _plausibility(self, word: str, lemma: str, odds: float, rule: int, trees: _Trees) -> float:
        """How much a lemma itself speaks for the rule that gave it."""
        has_dictionary = self._listed is not None
        if self._endings_only:
            return odds
        usual = trees.lemma_endings.root.probability(rule)
        own = trees.lemma_endings.node_for(ending(lemma)).probability(rule)
        score = min((own + RARE_RULE) / (usual + RARE_RULE), 1.0) ** REVERSE_WEIGHT
        is_short = len(lemma) <= (SHORT_IN_DICTIONARY if has_dictionary else SHORT)
        if not is_short or own > SHORT_LEMMA_FIT * usual:
            score *= odds
        if has_dictionary and odds == 1 and word.isupper() and lemma.islower():
            score *= ACRONYM_IN_LOWER_CASE
        if self._listed is not None and lemma != word and self._listed.is_blocked(word, lemma):
            score *= BLOCKED
        return score

    def _odds_if_known(self, lemma: str) -> float:
        """More than 1 if the counts or the dictionary have it as a lemma of this POS."""
        if self._lemma_labels.has_any(self._lemmas.id(lemma), self._same_pos):
            return self._known_odds
        return 1 if self._listed is None else self._listed.odds_as_lemma(lemma)

    def _trees_for(self, case: int) -> _Trees:
        """What the (word, lemma) pairs in this case teach or, if there are none, all of them."""
        if case not in self._trees:
            cases = [case] if self._sizes[case] else range(N_CASES)
            trees = [tree for each in cases for tree in self._by_case[each]]
            self._trees[case] = _Trees(self._tables, trees, self._known_odds)
        return self._trees[case]


def _is_word(plain: str) -> bool:
    """Whether it has a letter, and is no address, domain, hashtag or mention."""
    if plain.isalpha():
        return True
    is_address = looks_like_address(plain) or _NAME_ON_THE_WEB.search(plain)
    return any(map(str.isalpha, plain)) and not is_address
