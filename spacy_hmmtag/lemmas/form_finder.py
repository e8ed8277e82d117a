"""The lemmas and features of a batch of tagged words. Each word is looked up once for each tag."""

from collections.abc import Callable

import numpy as np

from ..dictionary.analyser import Analyser
from ..store.arrays import offsets
from ..store.int_list import IntList
from ..store.lock import LOCK
from ..text.batch import START, Batch
from ..text.readings import Readings
from ..text.respeller import Respeller
from ..text.word_table import ENDS_SENTENCE, IS_SPACE, IS_UPPER, SpeltWord, WordTable
from .choice_counts import BOUNDARY_CONTEXT
from .choices import UNDECIDED, context_of
from .forms import AFTER, BEFORE, CHOICE_SLOTS, FEATURES, FORM, LEMMA, WHITESPACE, Forms, Label
from .tables import FormRecords, FormTables

Convert = Callable[[str, str, str], str]  # a word, its tag and its lemma -> in other conventions

LABEL_BYTES = 20_000
ACRONYM_LETTERS = 3
RECORDED_WORDS = 20_000  # more would take memory and save little
RECORD_LABEL, RECORD_LEMMA, RECORD_FEATURES, RECORD_LOWER_ID, RECORD_FIELDS = range(5)
ITSELF = -2  # in a record, for a lemma that is the word
_BOUNDARY = context_of(BOUNDARY_CONTEXT, 0)


class FormFinder:
    """A lemmatizer that is ready to run."""

    def __init__(
        self,
        tables: FormTables,
        dictionary: Analyser | None,
        attrs: tuple[str, ...],
        convert: Convert | None = None,
    ) -> None:
        self.tables, self.convert, self._exceptions = tables, convert, tables.exceptions
        self._lowers, self._word_contexts = tables.lowers.finder, tables.word_contexts.data
        self._lemmas, self.dictionary = tables.lemmas.lemmas.finder, dictionary
        self._has_own_list = dictionary is not None and dictionary.has_own
        is_trusted = self._has_own_list or (tables.trust and tables.trust.is_learnt)
        self._respeller = Respeller(tables.spellings, dictionary if is_trusted else None)
        # The values among which neighbours choose.
        has_features = "morph" in attrs and len(tables.features.values) > 1
        self.features = tables.features.values if has_features else [""]
        self._rivals = tables.rival_lemmas.values if tables.rival_lemmas else []
        self._rival_set = frozenset(self._rivals)
        self._has_records = False
        if tables.records and not (convert or self._has_own_list):
            self._first_records, self._records = tables.records.first.data, tables.records.rows.data
            self._has_records = len(tables.records.rows) > 0

    def _new_forms(self) -> Forms:
        readings = Readings(self.tables.lemmas.words.finder, self._respeller)
        return Forms(readings, self._rivals, self.features)

    def find(self, batch: Batch) -> dict[str, IntList]:
        """A column of lemmas, and one of features."""
        table, lemmas, features = batch.table, IntList(), IntList()
        with LOCK, table:
            known = table.kept_for(self, self._new_forms)
            forms = self._forms(batch, known)
            for row in range(len(forms)):
                form = forms.get(row)
                lemma, own_features = known.lemmas.get(form), known.features.get(form)
                if lemma == UNDECIDED or own_features == UNDECIDED:
                    before = self._neighbour(forms, batch.marks, row, -1, known)
                    after = self._neighbour(forms, batch.marks, row, 1, known)
                    slot = self._choose(before, form, after, known, table)
                    if lemma == UNDECIDED:
                        lemma = known.rival_words.number(known.choices[slot, LEMMA], table)
                    if own_features == UNDECIDED:
                        own_features = known.choices[slot, FEATURES]
                lemmas.append(lemma)
                features.append(known.feature_words.number(own_features, table))
        return {"lemma": lemmas, "morph": features}

    # What neighbours decide

    def _neighbour(
        self, forms: IntList, marks: bytearray, row: int, step: int, known: Forms
    ) -> int:
        """The nearest word on one side, in the same sentence, that this one does not see past."""
        own, row = known.labels[forms.get(row)], row + step
        while 0 <= row < len(forms) and marks[row if step > 0 else row + 1] != START:
            other, lower_id = known.labels[forms.get(row)], known.lower_ids.get(forms.get(row))
            if (other.rank if lower_id >= 0 else WHITESPACE) <= own.rank:
                return context_of(other.context, self._word_contexts[lower_id] * other.tells)
            row += step
        return _BOUNDARY

    def _choose(self, before: int, form: int, after: int, known: Forms, table: WordTable) -> int:
        """Return the slot of `known.choices` that holds the choice."""
        slot = (form * 7919 + before * 1009 + after * 31) % CHOICE_SLOTS
        is_same = known.choices[slot, FORM] == form and known.choices[slot, BEFORE] == before
        if is_same and known.choices[slot, AFTER] == after:
            return slot
        label, lower_id, lemma, features = known.labels[form], known.lower_ids.get(form), 0, 0
        n_bytes = label.n_bytes()
        if known.lemmas.get(form) == UNDECIDED:
            lemma = label.rival_lemmas.choose_lemma(lower_id, before, after)
        if known.features.get(form) == UNDECIDED:
            features = label.features.choose_features(lower_id, before, after)
        known.choices[slot, FORM], known.choices[slot, BEFORE] = form, before
        known.choices[slot, AFTER], known.choices[slot, LEMMA] = after, lemma
        known.choices[slot, FEATURES] = features
        table.n_bytes += label.n_bytes() - n_bytes
        return slot

    # From rows to forms

    def _forms(self, batch: Batch, known: Forms) -> IntList:
        table, tags, all_pos = batch.table, batch.column("tag"), batch.column("pos")
        forms, read = IntList(), known.readings.in_batch(batch)
        for row in range(len(read)):
            word, tag, pos = batch.words.get(row), tags.get(row), all_pos.get(row)
            if word != read.get(row) and table.plains[word] not in self._exceptions:
                word = _respelt(word, read.get(row), self._label(tag, pos, known, table), table)
            if self._has_own_list and table.plains[word] not in self._exceptions:
                word = self._as_listed(word, batch, row)
            forms.append(known.find(word, tag, pos) or self._new_form(word, tag, pos, known, table))
        return forms

    def _as_listed(self, word: int, batch: Batch, row: int) -> int:
        """A sentence's first word is read in the case in which a user has listed it."""
        table, plain = batch.table, batch.table.plains[word]
        if plain == plain.lower() or self.dictionary is None:
            return word
        while row and batch.marks[row] != START:
            row -= 1
            if table.traits[batch.words.get(row)] & ENDS_SENTENCE:
                break
            if table.plains[batch.words.get(row)][:1].isalnum():
                return word
        entries = self.dictionary.own_analyses(plain, True)
        return table.number(entries[0].form) if entries else word

    def _label(self, tag: int, pos: int, known: Forms, table: WordTable) -> Label:
        label = known.by_tag_and_pos.get((tag, pos))
        if label is None:
            label = known.by_tag_and_pos[tag, pos] = Label(self, tag, pos, table)
            table.n_bytes += LABEL_BYTES
        return label

    def _new_form(self, word: int, tag: int, pos: int, known: Forms, table: WordTable) -> int:
        label = self._label(tag, pos, known, table)
        form = self._from_record(word, label, known, table) if self._has_records else 0
        return form or self._from_counts(word, label, known, table)

    def _from_record(self, word: int, label: Label, known: Forms, table: WordTable) -> int:
        """A new form as the tables have it ready, or else 0."""
        known_id = known.readings.id_of(word, table)
        for row in range(self._first_records[known_id], self._first_records[known_id + 1]):
            is_own = self._records[row, RECORD_LABEL] == label.counted
            if is_own and table.texts[word] is table.plains[word]:
                lemma = self._records[row, RECORD_LEMMA]
                if lemma != UNDECIDED:
                    lemma = word if lemma == ITSELF else table.number(self._lemmas.string(lemma))
                features = self._records[row, RECORD_FEATURES]
                return known.add(word, label, lemma, features, self._records[row, RECORD_LOWER_ID])
        return 0

    def _from_counts(self, number: int, label: Label, known: Forms, table: WordTable) -> int:
        word, is_space = table.spelt(number), table.traits[number] & IS_SPACE > 0
        exception = self._exception(word, label)
        lemma = exception or label.lemma.find(word)
        if self.convert and not (exception or is_space):
            lemma = self.convert(word.text, label.tag, lemma)
        lower_id, has_rivals, features = -1, False, 0
        if not is_space and (label.features is not None or label.rival_lemmas is not None):
            lower_id = self._lowers.id(word.lower)
            if label.rival_lemmas is not None and not exception and lemma in self._rival_set:
                has_rivals = label.rival_lemmas.has_rivals(lower_id)
            if label.features is not None:
                features = label.features.features_of(lower_id)
        lemma_word = UNDECIDED if has_rivals else table.number(lemma)
        return known.add(number, label, lemma_word, features, lower_id)

    def _exception(self, word: SpeltWord, label: Label) -> str:
        """The lemma that a user has given, or ""."""
        lemmas = self._exceptions.get(word.plain)
        lemma = lemmas and (lemmas.get(label.tag) or lemmas.get(label.pos) or lemmas.get(""))
        return lemma or (label.lemma.own_lemma(word) if self._has_own_list else "")

    def records(self) -> FormRecords:
        """Work out the forms that the commoner words were counted in."""
        tables, table, known = self.tables, WordTable(), self._new_forms()
        by_word, owners, rows = tables.lemmas.by_word, IntList(), IntList()
        common = np.sort(np.argsort(-by_word.totals, kind="stable")[:RECORDED_WORDS])
        places, cells = by_word.cells(common)
        numbers, labels = common[places], by_word.columns[cells] % len(tables.tags)
        for number, label in dict.fromkeys(zip(numbers.tolist(), labels.tolist(), strict=True)):
            word = table.number(tables.lemmas.words[number])
            tag, pos = table.number(tables.tags[label]), table.number(tables.pos[label])
            form = self._new_form(word, tag, pos, known, table)
            lemma = known.lemmas.get(form)
            if lemma != UNDECIDED:
                lemma = ITSELF if lemma == word else self._lemmas.id(table.texts[lemma])
            if lemma != self._lemmas.unknown and table.texts[word] is table.plains[word]:
                owners.append(number)
                for value in label, lemma, known.features.get(form), known.lower_ids.get(form):
                    rows.append(value)
        first = offsets(np.bincount(owners.to_array(), minlength=by_word.shape[0]))
        return FormRecords(first.astype(np.int32), rows.to_array().reshape(-1, RECORD_FIELDS))


def _respelt(typed: int, read: int, label: Label, table: WordTable) -> int:
    """A name in a sentence in capitals has a capital, or only capitals if it is short."""
    plain = table.plains[read]
    is_lowered = table.traits[typed] & IS_UPPER and plain == plain.lower()
    if not (is_lowered and label.lemma.is_capitalised):
        return read
    is_short = len(table.plains[typed]) <= ACRONYM_LETTERS
    return typed if is_short else table.number(table.plains[typed][0] + plain[1:])
