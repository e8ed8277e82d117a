"""The lemmas and features of a batch of tagged words. Each word is looked up once for each tag."""

from collections.abc import Callable

import numpy as np

from ..dictionary.analyser import Analyser
from ..store.lock import LOCK
from ..text.batch import START, Batch
from ..text.respeller import Respeller
from ..text.word_table import Column, Word, WordTable
from .choices import UNDECIDED, LabelValues, context_of
from .context_tables import BOUNDARY_CONTEXT, TELLING_POS
from .lemma_finder import LemmaFinder
from .tables import FormTables

Convert = Callable[[str, str, str], str]  # a word, its tag and its lemma -> in other conventions

LABEL_BYTES = 20_000
ACRONYM_LETTERS = 3
CHOICE_SLOTS = 32_749  # a prime
# A word sees past the neighbours whose rank is higher than its own.
WORD, ADVERB, WHITESPACE = range(3)
_BOUNDARY = context_of(BOUNDARY_CONTEXT, 0)
FORM, BEFORE, AFTER, LEMMA, FEATURES, N_FIELDS = range(6)  # of a choice


class _Label:
    """What finds the lemmas and features of the words that have one tag and POS."""

    def __init__(self, finder: "FormFinder", given_tag: Word, given_pos: Word) -> None:
        self.tag, self.pos, tables, tag = given_tag, given_pos, finder.tables, given_tag.text
        pos = "" if finder.convert and tag else given_pos.text  # it is in other conventions too
        self.lemma = LemmaFinder(tables, finder.dictionary, tag, pos)
        self.rival_lemmas = self.features = None
        if tables.rival_lemmas and not finder.convert:
            self.rival_lemmas = LabelValues(tables.rival_lemmas, self.lemma.labels)
        if len(finder.features) > 1:
            labels = tables.agreeing(tag, pos, tables.features.by_side[0])
            self.features = LabelValues(tables.features, labels)
        name = tag if tag and tag in tables.tag_contexts else pos
        self.context = tables.tag_contexts.get(name, tables.tag_contexts[""])
        # Whether the word itself may be a context too.
        self.tells = not tables.endings_only or not pos or pos in TELLING_POS
        is_adverb = tag == "RB" or (pos == "ADV" and tag != "WRB")
        self.rank = ADVERB if is_adverb and not tables.endings_only else WORD

    def n_bytes(self) -> int:
        of_lemmas = 0 if self.rival_lemmas is None else self.rival_lemmas.n_bytes()
        return of_lemmas + (0 if self.features is None else self.features.n_bytes())


class _Form:
    """What is known of a tagged word before its neighbours are."""

    def __init__(self, number: int, label: _Label, lemma: Word, features: Word) -> None:
        self.number, self.label, self.lemma, self.has_rivals = number, label, lemma, False
        self.features: Word | None = features  # None if its neighbours choose them
        self.lower_id, self.context, self.rank = 0, _BOUNDARY, WHITESPACE
        self.other: _Form | None = None  # of the same word, with another label


class _Known:
    """What a finder keeps for a word table."""

    def __init__(self) -> None:
        self.forms, self.n_forms = Column(), 0  # each word's first
        self.labels: dict[tuple[Word, Word], _Label] = {}
        # What neighbours have decided for a form: the latest for each value of a hash.
        self.choices = np.zeros((CHOICE_SLOTS, N_FIELDS), np.int64).data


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
        self.dictionary = dictionary
        self._has_own_list = dictionary is not None and dictionary.has_own
        is_trusted = self._has_own_list or (tables.trust and tables.trust.is_learnt)
        self._respeller = Respeller(tables.spellings, False, dictionary if is_trusted else None)
        # The values among which neighbours choose.
        has_features = "morph" in attrs and len(tables.features.values) > 1
        self.features = tables.features.values if has_features else [""]
        self._rivals = tables.rival_lemmas.values if tables.rival_lemmas else []
        self._rival_set = frozenset(self._rivals)

    def find(self, batch: Batch) -> dict[str, list[Word]]:
        """A column of lemmas, and one of features."""
        table, lemmas, features = batch.table, [], []
        with LOCK, table:
            known = table.kept_for(self, _Known)
            forms = self._forms(batch, known)
            for row in range(len(forms)):
                form = forms[row]
                lemma, own_features = form.lemma, form.features
                if form.has_rivals or own_features is None:
                    before = _neighbour(forms, batch.marks, row, -1)
                    after = _neighbour(forms, batch.marks, row, 1)
                    slot = self._choose(before, form, after, known, table)
                    if form.has_rivals:
                        lemma = table.word(self._rivals[known.choices[slot, LEMMA]])
                    if own_features is None:
                        own_features = table.word(self.features[known.choices[slot, FEATURES]])
                lemmas.append(lemma)
                features.append(own_features)
        return {"lemma": lemmas, "morph": features}

    def _choose(self, before: int, form: _Form, after: int, known: _Known, table: WordTable) -> int:
        """Return the slot of `known.choices` that holds the choice."""
        slot = (form.number * 7919 + before * 1009 + after * 31) % CHOICE_SLOTS
        is_same = known.choices[slot, FORM] == form.number and known.choices[slot, BEFORE] == before
        if is_same and known.choices[slot, AFTER] == after:
            return slot
        label, lemma, features = form.label, 0, 0
        n_bytes = label.n_bytes()
        if form.has_rivals and label.rival_lemmas is not None:
            lemma = label.rival_lemmas.choose_lemma(form.lower_id, before, after)
        if form.features is None and label.features is not None:
            features = label.features.choose_features(form.lower_id, before, after)
        known.choices[slot, FORM], known.choices[slot, BEFORE] = form.number, before
        known.choices[slot, AFTER], known.choices[slot, LEMMA] = after, lemma
        known.choices[slot, FEATURES] = features
        table.n_bytes += label.n_bytes() - n_bytes
        return slot

    def _forms(self, batch: Batch, known: _Known) -> list[_Form]:
        table, tags, all_pos, forms = batch.table, batch.column("tag"), batch.column("pos"), []
        words = self._respeller.in_batch(batch)
        for row in range(len(words)):
            word, tag, pos = batch.words[row], tags[row], all_pos[row]
            if word is not words[row] and word.plain not in self._exceptions:
                word = _respelt(word, words[row], self._label(tag, pos, known, table), table)
            if self._has_own_list and word.plain not in self._exceptions:
                word = self._as_listed(word, batch, row)
            last, form = None, known.forms.get(word.number)
            while form is not None and not (form.label.tag is tag and form.label.pos is pos):
                last, form = form, form.other
            if form is None:
                form = self._new_form(word, self._label(tag, pos, known, table), known, table)
                if last is None:
                    known.forms.set(word.number, form)
                else:
                    last.other = form
            forms.append(form)
        return forms

    def _as_listed(self, word: Word, batch: Batch, row: int) -> Word:
        """A sentence's first word is read in the case in which a user has listed it."""
        if word.plain == word.lower or self.dictionary is None:
            return word
        while row and batch.marks[row] != START and not batch.words[row - 1].ends_sentence:
            row -= 1
            if batch.words[row].plain[:1].isalnum():
                return word
        entries = self.dictionary.own_analyses(word.plain, True)
        return batch.table.word(entries[0].form) if entries else word

    def _label(self, tag: Word, pos: Word, known: _Known, table: WordTable) -> _Label:
        label = known.labels.get((tag, pos))
        if label is None:
            label = known.labels[tag, pos] = _Label(self, tag, pos)
            table.n_bytes += LABEL_BYTES
        return label

    def _new_form(self, word: Word, label: _Label, known: _Known, table: WordTable) -> _Form:
        exception = self._exception(word, label)
        if self._has_own_list and not exception:
            exception = label.lemma.own_lemma(word)
        lemma = exception or label.lemma.find(word)
        if self.convert and not (exception or word.is_space):
            lemma = self.convert(word.text, label.tag.text, lemma)
        known.n_forms += 1
        form = _Form(known.n_forms, label, table.word(lemma), table.word(self.features[0]))
        if word.is_space or (label.features is None and label.rival_lemmas is None):
            return form

        form.lower_id, form.rank = self._lowers.id(word.lower), label.rank
        own_context = self._word_contexts[form.lower_id] if label.tells else 0
        form.context = context_of(label.context, own_context)
        if label.rival_lemmas is not None and not exception and lemma in self._rival_set:
            form.has_rivals = label.rival_lemmas.has_rivals(form.lower_id)
        if label.features is not None:
            number = label.features.features_of(form.lower_id)
            form.features = None if number == UNDECIDED else table.word(self.features[number])
        return form

    def _exception(self, word: Word, label: _Label) -> str:
        lemmas = self._exceptions.get(word.plain)
        if lemmas is None:
            return ""
        return lemmas.get(label.tag.text) or lemmas.get(label.pos.text) or lemmas.get("", "")


def _respelt(typed: Word, read: Word, label: _Label, table: WordTable) -> Word:
    """A name in a sentence in capitals has a capital, or only capitals if it is short."""
    if not (typed.is_upper and label.lemma.is_capitalised and read.plain == read.lower):
        return read
    is_short = len(typed.plain) <= ACRONYM_LETTERS
    return typed if is_short else table.word(typed.plain[0] + read.plain[1:])


def _neighbour(forms: list[_Form], marks: bytearray, row: int, step: int) -> int:
    """The nearest word on one side, in the same sentence, that this one does not see past."""
    own, row = forms[row], row + step
    while 0 <= row < len(forms) and marks[row if step > 0 else row + 1] != START:
        other = forms[row]
        if other.rank <= own.rank:
            return other.context
        row += step
    return _BOUNDARY
