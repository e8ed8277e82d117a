"""The entries of the words that a tagger has met.

An *entry* is a word's candidate labels in one mode, with their scores: see `Candidates`.
"""

from typing import Any

import numpy as np

from ..store.int_list import IntList
from .decode.lattice import Candidates

N_ENTRY_FIELDS = 3  # of `Candidates`. The others have a row for each candidate.
FEW_ENTRIES = 100  # for more, numpy is quicker than an interpreted loop
FIRST_ROOM = 8192  # candidates


class CandidateTable:
    """The arrays of a `Candidates`, for reading one cell at a time."""

    def __init__(self, source: Candidates) -> None:
        self.source = source
        self.first, self.sizes, self.word_columns = [f.data for f in source[:N_ENTRY_FIELDS]]
        by_candidate = [field.data for field in source[N_ENTRY_FIELDS:]]
        self.labels, self.scores, self.label_rows, self.word_rows = by_candidate
        self.n_label_terms = source.label_rows.shape[1]
        self.n_word_terms = source.word_rows.shape[1]
        groups = source[:N_ENTRY_FIELDS], source[N_ENTRY_FIELDS:]
        is_even = all(len(set(map(len, fields))) == 1 for fields in groups)
        if not is_even or source.label_rows.shape[2] != 2:
            raise ValueError("The candidates have the wrong shape.")


class CandidateStore:
    """A `Candidates` that grows. What has been written never changes, so a lattice stays valid."""

    def __init__(self, boundary: Candidates) -> None:
        self.n_entries = self.n_candidates = 1
        self._grow(boundary, FIRST_ROOM)

    def _grow(self, old: Candidates, length: int) -> None:
        fields: list[Any] = [np.zeros((length, *field.shape[1:]), field.dtype) for field in old]
        for i, field in enumerate(old):
            used = self.n_entries if i < N_ENTRY_FIELDS else self.n_candidates
            fields[i][:used] = field[:used]
        self.table = CandidateTable(Candidates(*fields))  # the same arrays, for reading
        self.first, self.sizes, self.word_columns = [f.data for f in fields[:N_ENTRY_FIELDS]]
        by_candidate = [field.data for field in fields[N_ENTRY_FIELDS:]]
        self.labels, self.scores, self.label_rows, self.word_rows = by_candidate

    def new_entry(self, size: int) -> int:
        """The caller fills in its columns and its candidates."""
        if self.n_candidates + size > len(self.labels):  # entries are fewer than candidates
            self._grow(self.table.source, 3 * (self.n_candidates + size))
        self.first[self.n_entries], self.sizes[self.n_entries] = self.n_candidates, size
        self.n_entries += 1
        self.n_candidates += size
        return self.n_entries - 1

    def extend(self, candidates: Candidates) -> range:
        """Add all entries of a table. Return the numbers that they get."""
        entries = range(self.n_entries, self.n_entries + len(candidates.sizes))
        own = range(self.n_candidates, self.n_candidates + len(candidates.labels))
        if own.stop > len(self.labels):
            self._grow(self.table.source, 3 * own.stop)
        for i, field in enumerate(candidates._replace(first=candidates.first + own.start)):
            rows = entries if i < N_ENTRY_FIELDS else own
            self.table.source[i][rows.start : rows.stop] = field
        self.n_entries, self.n_candidates = entries.stop, own.stop
        return entries

    def copy(self, table: CandidateTable, sources: IntList) -> int:
        """Add some entries of another table. Return the number that the first of them gets."""
        if len(sources) > FEW_ENTRIES:
            return self.extend(table.source.take(sources.to_array())).start
        for i in range(len(sources)):
            source = sources.get(i)
            entry = self.new_entry_like(table, source, table.sizes[source])
            for j in range(table.sizes[source]):
                self.copy_candidate(self.first[entry] + j, table, table.first[source] + j)
        return self.n_entries - len(sources)

    def new_entry_like(self, table: CandidateTable, source: int, size: int) -> int:
        """An entry for the same word as another. The caller fills in its candidates."""
        entry = self.new_entry(size)
        for term in range(table.n_word_terms):
            self.word_columns[entry, term] = table.word_columns[source, term]
        return entry

    def copy_candidate(self, new: int, table: CandidateTable, old: int) -> None:
        self.labels[new], self.scores[new] = table.labels[old], table.scores[old]
        for term in range(table.n_label_terms):
            self.label_rows[new, term, 0] = table.label_rows[old, term, 0]
            self.label_rows[new, term, 1] = table.label_rows[old, term, 1]
        for term in range(table.n_word_terms):
            self.word_rows[new, term] = table.word_rows[old, term]
