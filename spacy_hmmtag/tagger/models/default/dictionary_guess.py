"""What a dictionary says of a rare word's POS, as far as the corpus bears it out.

A dictionary need have no POS. The corpus's rare words show which POS go with each kind of entry,
and so its conventions win. `dictionary_clues` describes the entries, and weighs them.
"""

from dataclasses import dataclass, replace

import numpy as np

from ....dictionary.analyser import Analyser
from ....dictionary.backoff import Backoff
from ....dictionary.table import IMPLIED
from ....store.arrays import Floats, Ints, Sparse, divide, normalise, stable_order, table
from ....store.counts.tallies import number
from ....store.strings import StringTable
from ....typography import has_dotless_i
from ..statistics import Statistics, pos_of
from ..words import Words
from .dictionary_clues import N_KIN, DictionaryClues

LEAST_LISTED = 0.05  # a list with a smaller share of the rare words teaches nothing


@dataclass(frozen=True)
class DictionaryGuess:
    is_dotless: bool
    pos_ids: Ints  # [labels]
    n_pos: int
    lemmas: StringTable  # those that the dictionary gives the corpus's words
    kin: Ints  # [lemmas, N_KIN], in `known.lowers`: each one's commonest forms, and then 0
    by_entry: Backoff | None = None  # counts of the POS

    @classmethod
    def estimate(
        cls, statistics: Statistics, words: Words, targets: Sparse
    ) -> "DictionaryGuess | None":
        """Learn from some rare words, given the weights of their labels."""
        assert statistics.dictionary is not None
        if sum(map(statistics.dictionary.lists, words.texts)) < LEAST_LISTED * len(words.texts):
            return None
        names, pos_ids = number([[pos_of(each, statistics.attrs) for each in statistics.labels]])
        is_dotless = has_dotless_i(statistics.words.strings)
        guess = cls(is_dotless, pos_ids, len(names), *_kin(statistics, statistics.dictionary))
        reader, owners, chains = guess.reader(words), [], []
        for row, (text, mode) in enumerate(zip(words.texts, words.modes.tolist(), strict=True)):
            analyses = reader.analyses(text, mode)
            owners += [row] * len(analyses)
            chains += [reader.chain(text, mode, each, len(analyses) == 1) for each in analyses]
        rows, cells = targets.cells(np.array(owners, np.int64))
        columns, shape = pos_ids[targets.columns[cells]], (len(chains), len(names))
        outcomes = Sparse.of(rows, columns, targets.values[cells], shape)
        return replace(guess, by_entry=Backoff.estimate(chains, outcomes))

    def reader(self, words: Words) -> DictionaryClues:
        return DictionaryClues(self, words.known, words.dictionary)

    def mix(self, words: Words, guess: Floats) -> Floats:
        """A guess, as [words, labels], with new shares for its POS."""
        rows, labels = guess.nonzero()
        before = table(rows, self.pos_ids[labels], guess[rows, labels], (len(guess), self.n_pos))
        shares, reader = before.copy(), self.reader(words)
        for text, mode, own in zip(words.texts, words.modes.tolist(), shares, strict=True):
            reader.reweigh(own.data, text, mode, reader.analyses(text, mode))
        return normalise(guess * divide(shares, before)[:, self.pos_ids])

    def evidence(self, word: Words, label: int, before: Floats) -> str:
        """The word's lemmas, and how they change the share of a label's POS in a guess."""
        analyses = self.reader(word).analyses(word.texts[0], int(word.modes[0]))
        if not analyses:
            return "not in the dictionary"
        lemmas = dict.fromkeys(a.lemma + " (implied)" * (a.origin == IMPLIED) for a in analyses)
        same_pos = self.pos_ids == self.pos_ids[label]
        old, new = (guess[0, same_pos].sum() for guess in (before, self.mix(word, before)))
        return f"the dictionary has {', '.join(lemmas)}: this POS goes from {old:.2f} to {new:.2f}"


def _kin(statistics: Statistics, dictionary: Analyser) -> tuple[StringTable, Ints]:
    """The lemmas of the corpus's words, each with its commonest forms there."""
    totals, forms = statistics.word_labels.totals, dict[str, dict[int, None]]()
    for word in stable_order((totals.max() - totals).astype(np.int64)).tolist():
        for analysis in dictionary.analyses(statistics.words.strings[word]) if totals[word] else ():
            if analysis.origin != IMPLIED:
                forms.setdefault(analysis.lemma, {})[int(statistics.lower_ids[word])] = None
    kin = [[*own, *[0] * N_KIN][:N_KIN] for own in (*forms.values(), ())]
    return StringTable.of(list(forms)), np.array(kin, np.int64)
