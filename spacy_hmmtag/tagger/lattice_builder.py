"""From a batch's words to a lattice. Each distinct word is looked up and scored once.

For example, the two sentences "I don't" and "Go", with a line break between them, are laid out as:

    rows          I   don't   (line break)   Go
    positions     1   2       0              6

    position      0   1       2        3        4   5   6       7   8
    word              I       do       n't              Go
    mode              FIRST   MIDDLE   MIDDLE           FIRST

The blank positions are boundaries, which have entry 0.
"""

from typing import Any

from numpy.typing import NDArray

from ..store.arrays import int_array, log, normalise
from ..store.counts import Label
from ..store.int_list import IntList
from ..text.batch import INSIDE, START, UNKNOWN, Batch
from ..text.readings import Readings
from ..text.respeller import Respeller
from ..text.word_table import BLANK, WordTable
from ..typography import fold
from .candidates import Scorer
from .cue_reader import CueReader
from .decode.lattice import Affinity, Lattice
from .entries import CandidateStore, CandidateTable
from .governed_verbs import GovernedVerbs
from .models.default.token_variants import PENN_BRACKETS, QUOTES
from .models.words import CASELESS, FIRST, N_MODES
from .tables import TaggerTables
from .waiting_words import WaitingWords

CANDIDATE_BYTES = 200  # with the room that the store keeps spare
PENDING = -1  # in the place of an entry, until the batch's new words are scored
UNMET, WHOLE, IN_PARTS = range(3)  # how a word stands in a lattice


class BatchLattice:
    """A batch's lattice, and where its words are. A row has the answer of its first part."""

    def __init__(
        self, words: IntList, modes: bytearray, positions: IntList, entries: IntList
    ) -> None:
        self.words, self.modes = words, modes  # [positions], with BLANK at a boundary
        self.positions = positions  # [rows]. Whitespace is at position 0, which is a boundary.
        self.entries = self.widened = entries  # [positions]: without waiting copies, and with them
        # The other parts of a `Lattice`.
        self.candidates: Any = None
        self.automaton: Any = None
        self.affinity: Any = None
        self.origins: dict[int, dict[int, int]] = {}  # see `GovernedVerbs`

    @property
    def lattice(self) -> Lattice:
        """What the decoders in numpy read."""
        return Lattice(self.widened.to_array(), self.candidates, self.automaton, self.affinity)

    def by_row(self, by_position: NDArray[Any]) -> NDArray[Any]:
        return by_position.take(self.positions.to_array(), axis=0)


class LatticeBuilder:
    """Builds one model's lattices from the words of one word table. Its user holds the lock.

    `quick_scorer` is for the words whose labels nothing restricts.
    """

    def __init__(
        self, tables: TaggerTables, affinity: Affinity | None, scorer: Scorer, quick_scorer: Any
    ) -> None:
        self._tables, self._scorer, self._quick_scorer = tables, scorer, quick_scorer
        self._automaton, self._affinity = tables.automaton, affinity
        self._restricted, self._lexicon = scorer.restricted, tables.lexicon
        self._vocabulary, self._lowers = tables.known.words.finder, tables.known.lowers.finder
        self._known_lower_ids = tables.known.lower_ids.data
        self._scored = CandidateTable(tables.scored)
        self._scored_entries = tables.scored_entries.data
        self.store = CandidateStore(tables.scored.take(int_array([0])))
        emissions, dictionary = tables.emissions, scorer.dictionary
        self._variants, self._is_informal = emissions.token_variants, emissions.is_informal
        # Besides contractions, these are the tokens that may stand for other words.
        self._replaced = {*PENN_BRACKETS, *self._variants.multiwords} if self._variants else set()
        self._has_own_list = dictionary is not None and dictionary.has_own

        # What it keeps by a word's number.
        respeller = Respeller(tables.spellings, dictionary) if tables.spellings else None
        self._readings = Readings(self._vocabulary, respeller, True)
        self._standings, self._lower_ids = IntList(), IntList([0])
        self._entries = IntList([0])  # [words x modes], and 0 until one is needed
        self._parts: dict[int, list[int]] = {}  # none for whitespace, and several for a contraction
        self._with_presets: dict[tuple[int, int, Label], int] = {}  # by a word, a mode and a label

        cues, governors, lower_ids = emissions.sentence_cues, emissions.governors, self._lower_ids
        self._cues = CueReader(cues, self._readings, lower_ids) if cues else None
        self._governed = GovernedVerbs(self.store, governors, lower_ids) if governors else None
        self._quotes: list[int] = []  # those of QUOTES, if the tags tell them apart
        self._waiting_words: WaitingWords | None = None

    def start(self, table: WordTable) -> "LatticeBuilder":
        """Meet the words that have rules of their own: quotation marks and auxiliaries."""
        if self._variants and self._variants.has_directions:
            self._quotes = [self._met(mark, table) for mark in QUOTES]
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
        table, n_before, positions = batch.table, self.store.n_candidates, IntList()
        words = self._lay_out(batch, positions)
        modes, start = bytearray(len(words)), 1
        straight, quotes = self._quotes[0] if self._quotes else -1, IntList()
        for position in range(1, len(words)):
            word = words.get(position)
            if word == straight:
                quotes.append(position)
            elif word == BLANK and position > start:
                self._set_modes(words, modes, start, position, table)
                if len(quotes):
                    self._direct_quotes(words, quotes)
                    quotes = IntList()
                start = position + 2
        entries = self._entries_for(words, modes, table)
        if self._governed is not None:
            self._governed.govern(words, entries, table)
        if batch.labels:
            self._apply_presets(batch, positions, words, modes, entries)
        placed = BatchLattice(words, modes, positions, entries)
        if self._waiting_words is not None:
            placed.widened = self._waiting_words.widen(entries)
        if self._governed is not None:
            placed.origins = self._governed.origins
        placed.candidates = self.store.table.source
        placed.automaton, placed.affinity = self._automaton, self._affinity
        table.n_bytes += CANDIDATE_BYTES * (self.store.n_candidates - n_before)
        return placed

    def entries_of(self, table: WordTable, texts: list[str], mode: int) -> IntList:
        """The entry of each word in one mode, without splitting any into its parts."""
        words = IntList([self._met(text, table) for text in texts])
        return self._entries_for(words, bytearray([mode]) * len(words), table)

    # Words that are met for the first time

    def _met(self, text: str, table: WordTable) -> int:
        word = table.number(text)
        if self._standings.get_or_zero(word) == UNMET:
            self._meet(word, table)
        return word

    def _meet(self, word: int, table: WordTable) -> int:
        """Return how it stands."""
        plain, known_id = table.plains[word], self._readings.id_of(word, table)
        is_known = known_id != self._vocabulary.unknown
        lower_id = self._known_lower_ids[known_id] if is_known else self._lowers.id(fold(plain))
        self._lower_ids.set_padded(word, lower_id)
        self._entries.set_padded(N_MODES * (word + 1) - 1, 0)
        parts = self._parts_of(plain)
        if parts is not None:
            self._parts[word] = [self._met(part, table) for part in parts]
        standing = WHOLE if parts is None else IN_PARTS
        self._standings.set_padded(word, standing)
        return standing

    def _parts_of(self, plain: str) -> list[str] | None:
        if plain.isspace():
            return []
        if self._variants is None or not ("'" in plain or plain in self._replaced):
            return None
        parts = self._variants.split(plain, self._tables.known)
        return None if not parts or parts == [plain] else parts

    # From rows to positions and modes

    def _lay_out(self, batch: Batch, positions: IntList) -> IntList:
        """The word at each position. Write each row's position.

        Where no component has said whether a sentence starts, the words' cues decide.
        """
        table, words, read = batch.table, IntList(), self._readings.in_batch(batch)
        previous, is_start, marks, standings = BLANK, False, batch.marks, self._standings
        standings.pad(len(table.texts))
        words.append(BLANK)
        for row in range(len(read)):
            word, mark = read.get(row), marks[row]
            if self._lexicon and table.plains[batch.words.get(row)] in self._lexicon:
                word = batch.words.get(row)
            standing = standings.get(word) or self._meet(word, table)
            if standing == WHOLE and mark == INSIDE and not is_start:  # as most words are
                positions.append(len(words))
                words.append(previous := word)
                continue
            parts = None if standing == WHOLE else self._parts[word]
            is_start = is_start or mark == START  # whitespace passes its start on
            if parts is not None and not parts:
                positions.append(0)
                continue
            first = word if parts is None else parts[0]
            if mark == UNKNOWN and previous != BLANK and self._cues is not None:
                is_start = is_start or self._cues.is_boundary(previous, first, table)
            if is_start and previous != BLANK:
                words.pad(len(words) + 2)
            positions.append(len(words))
            words.append(first)
            previous, is_start = first, False
            if parts is not None:
                for previous in parts[1:]:
                    words.append(previous)
        words.pad(len(words) + (1 if previous == BLANK else 2))
        return words

    def _set_modes(
        self, words: IntList, modes: bytearray, start: int, stop: int, table: WordTable
    ) -> None:
        """Those of one sentence. The word after "¿" or a quotation mark may be a first word too."""
        if self._cues is not None and self._cues.is_caseless(words, start, stop, table):
            for position in range(start, stop):
                modes[position] = CASELESS
            return
        modes[start] = FIRST
        for position in range(start, stop if self._has_own_list or self._is_informal else start):
            plain = table.plains[words.get(position)]
            if plain[:1].isalnum():
                if self._is_informal or self._scorer.own_entries(plain, FIRST):
                    modes[position] = FIRST
                return

    def _direct_quotes(self, words: IntList, places: IntList) -> None:
        """Give a sentence's straight quotes a direction, if they pair."""
        for i in range(len(places) if len(places) % 2 == 0 else 0):
            words.set(places.get(i), self._quotes[1 + i % 2])

    # From words to entries

    def _entries_for(self, words: IntList, modes: bytearray, table: WordTable) -> IntList:
        """Each position's entry: one that was made before, one from the tables, or a new one."""
        known, keys = self._entries, IntList()  # a key is a word in one mode
        ready, sources = IntList(), IntList()  # some keys, and their entries in the tables
        unscored: dict[Any, list[int]] = {}  # by scorer, the other new keys
        for position in range(len(words)):
            key = N_MODES * words.get(position) + modes[position]
            keys.append(key)
            if key and not known.get(key):
                known.set(key, PENDING)
                word, mode = words.get(position), modes[position]
                source = self._scored_entries[self._readings.id_of(word, table), mode]
                if source and table.texts[word] not in self._restricted:
                    ready.append(key)
                    sources.append(source)
                else:
                    unscored.setdefault(self._scorer_for(word, mode, table), []).append(key)
        first = self.store.copy(self._scored, sources)
        for i in range(len(ready)):
            known.set(ready.get(i), first + i)
        for scorer, new in unscored.items():  # numpy is quickest with many
            spelt = [table.spelt(key // N_MODES) for key in new]
            added = scorer.add_entries(spelt, [key % N_MODES for key in new], self.store)
            for i, key in enumerate(new):
                known.set(key, added[i])
        return known.take(keys)

    def _scorer_for(self, word: int, mode: int, table: WordTable) -> Any:
        plain = table.plains[word]
        is_restricted = (
            table.texts[word] in self._restricted
            or plain in self._lexicon
            or (self._has_own_list and self._scorer.own_entries(plain, mode))
            or (not plain[0].isalpha() and self._scorer.is_universal(plain))
        )
        return self._scorer if is_restricted else self._quick_scorer

    def _apply_presets(
        self, batch: Batch, positions: IntList, words: IntList, modes: bytearray, entries: IntList
    ) -> None:
        """Give the words that have labels entries with only the candidates that those allow."""
        wanted = {}
        for row, label in batch.given_labels(self._tables.attrs).items():
            if position := positions.get(row):  # not whitespace
                wanted[position] = words.get(position), modes[position], label
        new = [key for key in dict.fromkeys(wanted.values()) if key not in self._with_presets]
        if new:
            new_words, new_modes, presets = map(list, zip(*new, strict=True))
            spelt = [batch.table.spelt(word) for word in new_words]
            added = self._scorer.add_entries(spelt, new_modes, self.store, presets)
            self._with_presets.update(zip(new, added, strict=True))
        for position, key in wanted.items():
            entries.set(position, self._with_presets[key])
