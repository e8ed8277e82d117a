"""From a batch's words to a lattice. Each distinct word is looked up and scored once.

For example, the two sentences "I don't" and "Go", with a line break between them, are laid out as:

    rows          I   don't   (line break)   Go
    positions     1   2       0              6

    position      0   1       2        3        4   5   6       7   8
    type              I       do       n't              Go
    mode              FIRST   MIDDLE   MIDDLE           FIRST

The blank positions are boundaries, which have entry 0.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..store.arrays import Ints, log, normalise
from ..store.counts import Label
from ..text.batch import START, UNKNOWN, Batch
from ..text.respeller import Respeller
from ..text.word_table import Column, Word, WordTable
from ..typography import fold
from .candidates import Scorer
from .decode.lattice import Affinity, Lattice
from .entries import CandidateStore, CandidateTable, WordType
from .governed_verbs import GovernedVerbs
from .models.default.sentence_cues import (
    ENDS,
    SMALL_LETTERS,
    STARTS,
    TITLE,
    TITLE_SURPRISE,
    UNCASED,
)
from .models.default.token_variants import PENN_BRACKETS, QUOTES
from .models.words import CAPITAL, CASELESS, FIRST, LOWER, N_MODES, initial_of
from .tables import TaggerTables
from .waiting_words import WaitingWords

CANDIDATE_BYTES = 200  # with the room that the store keeps spare
PENDING = -1  # in the place of an entry, until the batch's new words are scored


class BatchLattice(NamedTuple):
    """A batch's lattice, and where its words are. A row has the answer of its first part."""

    lattice: Lattice
    types: list[Any]  # [positions]: a WordType, or None at a boundary
    modes: bytearray  # [positions]
    positions: Ints  # [rows]. Whitespace is at position 0, which is a boundary.
    entries: Ints  # [positions], without the waiting copies
    origins: dict[int, dict[int, int]]  # see `GovernedVerbs`

    def by_row(self, by_position: NDArray[Any]) -> NDArray[Any]:
        return by_position.take(self.positions, axis=0)


class LatticeBuilder:
    """Builds one model's lattices from the words of one word table. Its user holds the lock.

    `quick_scorer` is for the words whose labels nothing restricts.
    """

    def __init__(
        self, tables: TaggerTables, affinity: Affinity | None, scorer: Scorer, quick_scorer: Any
    ) -> None:
        self._tables, self._affinity = tables, affinity
        self._scorer, self._quick_scorer = scorer, quick_scorer
        self._restricted, self._lexicon = scorer.restricted, tables.lexicon
        self._words, self._lowers = tables.known.words.finder, tables.known.lowers.finder
        self._lower_ids = tables.known.lower_ids.data
        self._scored = CandidateTable(tables.scored)
        self._scored_entries = tables.scored_entries.data
        cues, self._variants = tables.emissions.sentence_cues, tables.emissions.token_variants
        self._has_cues = cues is not None
        if cues is not None:
            self._cues, self._capital_surprise = cues.by_word.data, cues.capital_surprise.data
            self._small_word_cue = cues.small_word_cue
        # Besides contractions, these are the tokens that may stand for other words.
        self._replaced = {*PENN_BRACKETS, *self._variants.multiwords} if self._variants else set()
        self.store = CandidateStore(tables.scored.take(np.zeros(1, np.int64)))
        spellings, dictionary = tables.spellings, scorer.dictionary
        self._respeller = Respeller(spellings, True, dictionary) if spellings else None
        self._has_own_list = dictionary is not None and dictionary.has_own
        governors = tables.emissions.governors
        self._governed = GovernedVerbs(self.store, governors) if governors else None
        self._is_informal = tables.emissions.is_informal
        self._types = Column()
        self._with_presets: dict[tuple[WordType, int, Label], int] = {}
        self._quotes: list[WordType] = []  # those of QUOTES, if the tags tell them apart
        self._waiting_words: WaitingWords | None = None

    def start(self, table: WordTable) -> "LatticeBuilder":
        """Meet the words that have rules of their own: quotation marks and auxiliaries."""
        if self._variants and self._variants.has_directions:
            self._quotes = [self._type_of(table.word(mark), table) for mark in QUOTES]
        if waits := self._tables.waits:
            spellings = waits.spellings()
            copy_of: dict[int, int] = {}
            for mode in range(N_MODES):
                entries = self.entries_of(table, list(spellings), mode)
                copy_of.update(zip(entries, spellings.values(), strict=True))
            log_prior = log(normalise(self._tables.known.label_counts))
            self._waiting_words = WaitingWords(self.store, copy_of, waits.roles, log_prior)
        return self

    def build(self, batch: Batch) -> BatchLattice:
        """The labels that the batch already has are presets, which its words must keep."""
        n_before, positions = self.store.n_candidates, np.zeros(len(batch.words), np.int64)
        types = self._lay_out(batch, positions.data)
        modes, start = bytearray(len(types)), 1
        for position in range(2, len(types)):
            if types[position] is None and position > start:
                self._read_sentence(types, modes, start, position)
                start = position + 2
        entries = self._entries(types, modes)
        if self._governed is not None:
            self._governed.govern(types, entries.data)
        if batch.labels:
            self._apply_presets(batch, positions, types, modes, entries)
        unwidened = entries
        if self._waiting_words is not None:
            entries = entries.copy()
            self._waiting_words.widen(entries.data)
        batch.table.n_bytes += CANDIDATE_BYTES * (self.store.n_candidates - n_before)
        lattice = Lattice(entries, self.store.table.source, self._tables.automaton, self._affinity)
        origins = {} if self._governed is None else self._governed.origins
        return BatchLattice(lattice, types, modes, positions, unwidened, origins)

    def entries_of(self, table: WordTable, texts: list[str], mode: int) -> list[int]:
        """The entry of each word in one mode, without splitting any into its parts."""
        types = [self._type_of(table.word(text), table) for text in texts]
        return self._entries(types, bytearray([mode]) * len(types)).tolist()

    def entries_apart(self, texts: list[str], mode: int) -> list[int]:
        """The same, for a builder that has no word table and need not remember the words."""
        self._types = Column()
        return self.entries_of(WordTable(), texts, mode)

    # From words to types

    def _type_of(self, word: Word, table: WordTable) -> WordType:
        known = self._types.get(word.number)
        if known is not None:
            return known
        number = self._words.id(word.plain)
        is_new = number == self._words.unknown
        lower_id = self._lowers.id(fold(word.plain)) if is_new else self._lower_ids[number]
        new = WordType(word, number, lower_id, initial_of(word.plain))
        if self._has_cues:
            self._set_cues(new, number + new.initial if is_new else number)
        if word.plain.isspace() or "'" in word.plain or word.plain in self._replaced:
            new.parts = self._parts_of(word.plain, table)
        return self._types.set(word.number, new)

    def _set_cues(self, new: WordType, row: int) -> None:
        new.ends, new.starts = self._cues[row, ENDS], self._cues[row, STARTS]
        new.title, new.uncased = self._cues[row, TITLE], self._cues[row, UNCASED]
        if new.initial == CAPITAL:
            new.title = self._capital_surprise[new.lower_id]
        elif new.initial == LOWER and len(new.word.plain) <= SMALL_LETTERS:
            new.title = self._small_word_cue

    def _parts_of(self, text: str, table: WordTable) -> list[WordType] | None:
        if text.isspace():
            return []
        parts = self._variants.split(text, self._tables.known) if self._variants else None
        if not parts or parts == [text]:
            return None
        return [self._type_of(table.word(part), table) for part in parts]

    # From types to positions and modes

    def _lay_out(self, batch: Batch, positions: Any) -> list[Any]:
        """The type at each position. Write each row's position.

        Where no component has said whether a sentence starts, the words' cues decide.
        """
        types: list[Any] = [None]
        previous, is_start = None, False
        words = batch.words if self._respeller is None else self._respeller.in_batch(batch)
        for row in range(len(words)):
            word = batch.words[row]
            if word is not words[row] and word.plain not in self._lexicon:
                word = words[row]
            own = self._type_of(word, batch.table)
            is_start = is_start or batch.marks[row] == START  # whitespace passes its start on
            if own.parts is not None and not own.parts:
                continue
            first = own if own.parts is None else own.parts[0]
            is_unknown = batch.marks[row] == UNKNOWN
            is_cued = is_unknown and previous is not None and previous.ends + first.starts > 0
            if previous is not None and (is_start or is_cued):
                types += [None, None]
            positions[row], is_start = len(types), False
            if own.parts is None:
                types.append(own)
            else:
                types += own.parts
            previous = types[-1]
        return types + ([None, None] if previous is not None else [None])

    def _read_sentence(self, types: list[Any], modes: bytearray, start: int, stop: int) -> None:
        """Give a sentence's words their modes, and its straight quotes a direction if they pair.

        It is read without case if none of its words has a capital, or if all do but the small
        words of a headline.
        """
        straight = self._quotes[0] if self._quotes else None
        surprise, uncased, n_quotes = 0.0, 0.0, 0
        for position in range(start, stop):
            each = types[position]
            surprise += each.title
            uncased += each.uncased
            n_quotes += each is straight
        each = types[start]
        if surprise - max(each.title, 0.0) > TITLE_SURPRISE or uncased > 0:
            for position in range(start, stop):
                modes[position] = CASELESS
        else:
            modes[start] = FIRST
            if self._has_own_list or self._is_informal:
                self._find_first_word(types, modes, start, stop)
        if n_quotes and n_quotes % 2 == 0:
            for position in range(start, stop):
                if types[position] is straight:
                    types[position] = self._quotes[1 + n_quotes % 2]
                    n_quotes -= 1

    def _find_first_word(self, types: list[Any], modes: bytearray, start: int, stop: int) -> None:
        """The word after "¿" or a quotation mark is a first word too."""
        for position in range(start, stop):
            each = types[position]
            text = each.word.plain
            if text[:1].isalnum():
                if self._is_informal or self._scorer.own_entries(text, FIRST):
                    modes[position] = FIRST
                return

    # From types to entries

    def _entries(self, types: list[Any], modes: bytearray) -> Ints:
        """Each position's entry: one that was made before, one from the tables, or a new one."""
        unscored: dict[Any, Any] = {}  # by scorer, some types and their modes
        for position in range(len(types)):
            each, mode = types[position], modes[position]
            if each is None or each.entries[mode]:
                continue
            is_restricted = each.word.text in self._restricted
            if (scored := self._scored_entries[each.id, mode]) and not is_restricted:
                each.entries[mode] = self.store.copy(self._scored, scored)
                continue
            each.entries[mode] = PENDING
            is_free = not is_restricted and each.word.plain not in self._lexicon
            if self._has_own_list and self._scorer.own_entries(each.word.plain, mode):
                is_free = False
            if not each.word.plain.isalpha() and self._scorer.is_universal(each.word.plain):
                is_free = False
            own = unscored.setdefault(self._quick_scorer if is_free else self._scorer, ([], []))
            own[0].append(each)
            own[1].append(mode)
        for scorer, (new_types, new_modes) in unscored.items():  # numpy is quickest with many
            for i, entry in enumerate(scorer.add_entries(new_types, new_modes, self.store)):
                each = new_types[i]
                each.entries[new_modes[i]] = entry

        result = np.zeros(len(types), np.int32)
        entries = result.data
        for position in range(len(types)):
            each = types[position]
            if each is not None:
                entries[position] = each.entries[modes[position]]
        return result

    def _apply_presets(
        self, batch: Batch, positions: Ints, types: list[Any], modes: bytearray, entries: Ints
    ) -> None:
        """Give the words that have labels entries with only the candidates that those allow."""
        wanted = {}
        for row, label in batch.given_labels(self._tables.attrs).items():
            if position := positions[row]:  # not whitespace
                wanted[position] = types[position], modes[position], label
        new = [key for key in dict.fromkeys(wanted.values()) if key not in self._with_presets]
        if new:
            new_types, new_modes, presets = map(list, zip(*new, strict=True))
            added = self._scorer.add_entries(new_types, new_modes, self.store, presets)
            self._with_presets.update(zip(new, added, strict=True))
        entries[list(wanted)] = [self._with_presets[key] for key in wanted.values()]
