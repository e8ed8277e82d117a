"""How far a lemmatizer trusts its dictionary. `listed_lemmas` describes the entries."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..dictionary.analyser import Analyser
from ..dictionary.backoff import Backoff
from ..dictionary.saved import SIMPLEMMA, Dictionary
from ..dictionary.table import ANY_POS, entries_of
from ..store.arrays import group
from ..store.counts.tallies import number
from ..store.strings import StringTable
from .listed_lemmas import bare, chain_of_lemma, described_lemmas, slot_of

RARE = 10  # it learns from the words seen at most this often, as those resemble new ones
MOST_EXAMPLES = 50_000


@dataclass(frozen=True)
class Trust:
    tagged: list[str]  # the entries' POS and tags that the model has. Any other holds for all.
    irregular: StringTable  # the `slot_of` each form that has a POS, and is longer than its lemma
    ranks: StringTable  # where trust is fixed, the lemmas in the order in which they win a tie
    is_right: Backoff | None  # whether an entry has the corpus's lemma: no, or yes
    lemma_pos: Backoff | None  # the POS that the corpus gives a listed lemma
    pos: list[str]  # the outcomes of that
    pos_ids: list[int]  # [labels], in `pos`

    @property
    def is_learnt(self) -> bool:
        return self.is_right is not None

    @classmethod
    def estimate(
        cls, dictionary: Dictionary, counted: Any, tags: list[str], pos: list[str], rules: str
    ) -> "Trust":
        """`counted` are `LemmaTables`, and `tags` and `pos` those of the labels.

        It is learnt for published entries that have no POS: simplemma's, and from `rules = "v3"` on
        any others.
        """
        analyser = dictionary.analyser()
        assert analyser is not None
        table = analyser.table
        is_learnt = SIMPLEMMA in table.sources or (rules == "v3" and table.has_untagged)
        stems = dictionary.read()[0] if any(table.pos) or not is_learnt else []
        entries = [*entries_of(s for s in stems if s[1].pos != ANY_POS or not is_learnt)]
        slots = {slot_of(e.form, e.lemma) for e in entries if e.pos and len(e.form) > len(e.lemma)}
        irregular = StringTable.of(sorted(slots))
        known = {name.upper() for name in tags + pos} - {ANY_POS}
        tagged = [name for name in table.pos if name.upper() in known]
        names, pos_ids = number([[own or tag for tag, own in zip(tags, pos, strict=True)]])
        ranks, is_right, lemma_pos = list[str](), None, None
        if is_learnt:
            is_right = _count_entries(analyser, counted, [names[i] for i in pos_ids])
            lemma_pos = _count_lemmas(analyser, counted, pos_ids)
        else:
            entries.sort(key=lambda e: (e.pos, e.form, e.lemma != e.form, e.lemma))
            inflected = {entry.lemma for entry in entries if entry.form != entry.lemma}
            ranks = list(dict.fromkeys(each.lemma for each in entries if each.lemma in inflected))
        ranked = StringTable.of(ranks)
        return cls(tagged, irregular, ranked, is_right, lemma_pos, names, pos_ids.tolist())


def _count_entries(dictionary: Analyser, counted: Any, label_pos: list[str]) -> Backoff:
    """For each entry of each rare word with each of its POS, whether it has the right lemma."""
    by_word, chains, outcomes = counted.by_word, [], []
    rare = np.flatnonzero(by_word.totals[by_word.rows] <= RARE)
    rare = rare[:: len(rare) // MOST_EXAMPLES + 1]
    lemmas, labels = np.divmod(by_word.columns[rare], len(label_pos))
    given = zip(by_word.rows[rare].tolist(), lemmas.tolist(), labels.tolist(), strict=True)
    for word, lemma, pos in dict.fromkeys((w, lemma, label_pos[i]) for w, lemma, i in given):
        text, right = counted.words.strings[word], bare(counted.lemmas.strings[lemma])
        for entry, chain in described_lemmas(dictionary, text, pos, counted.is_dotless):
            chains.append(chain)
            outcomes.append(bare(entry.lemma) == right)
    return Backoff.count(chains, outcomes, 2)


def _count_lemmas(dictionary: Analyser, counted: Any, pos_ids: Any) -> Backoff:
    """For each of the corpus's lemmas that the dictionary has, its POS."""
    labelled = counted.lemma_labels
    examples, _ = group(labelled.rows, pos_ids[labelled.columns])
    chains, outcomes = [], []
    for lemma, label in zip(labelled.rows[examples], labelled.columns[examples], strict=True):
        for entry in dictionary.analyses(counted.lemmas.strings[lemma]):
            if entry.form == entry.lemma:
                chains.append(chain_of_lemma(entry))
                outcomes.append(pos_ids[label])
    return Backoff.count(chains, outcomes, int(pos_ids.max()) + 1)
