"""Reading a word that is typed another way as the word that the corpus has.

A form that the corpus has is itself. Any other is the commonest form that differs from it only in:

- accents and ligatures that do not tell the corpus's words apart, as in Russian "ещё" and "тебя́";
- a customary spelling, as in "ueber" and "citta'";
- accents that it lacks, if its whole sentence has none, or if that form is common and not short.

A letter that stands for one of the corpus's, as Romanian "ş" does for "ș", is read as that.
A word that a dictionary lists lacks none, and one that a user has listed is always itself.
In a sentence with no accents, an unknown word takes those of a known word that begins it.
In a sentence in capitals, case says nothing, so each word takes its usual case as well.
Informal spellings also read a lengthened word, and a listed one that has gained an accent.
"""

import re
from typing import Any

from ..typography import has_loose_accent, is_accent, loose, lower_case, without_accents
from .batch import START, Batch
from .informal import may_be_informal, standard_forms
from .word_table import Column, Word, WordTable

# How a sentence is typed. The last is capitals too, for a reader that wants them in lower case.
USUAL, NO_ACCENTS, CAPITALS, LOWERED, N_TYPINGS = range(5)
COMMON = 10  # times. So common a word is likelier to have lost an accent than to have a new twin.
STANDARD_ODDS = 10  # a corpus may have "sooo" too, but it has "so" far more often
CAPITALS_ODDS = 4  # words in capitals, for each other word that such a sentence may have
FEW_CAPITALS = 2  # so few words may well be names, whose capitals mean something
SHORTEST_START, LONGEST_ENDING = 4, 8  # letters
_DIGRAPHS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
_CYRILLIC = re.compile("[\u0400-\u04ff]").search
_DROPS_G = re.compile("[a-z]{2,}ing").fullmatch


def other_spellings(lower: str) -> list[str]:
    """What custom writes for a word: "ueber" for "über", "e'" for "è", "goin'" for "going"."""
    if lower.isascii():
        return [lower[:-1], lower[:-1] + "'"] if lower.endswith("ing") and _DROPS_G(lower) else []
    others = [lower.translate(_DIGRAPHS)]
    if lower[-1] in "àèéìòù":
        others.append(lower[:-1] + loose(lower[-1]) + "'")
    return [other for other in others if other != lower]


def _columns() -> list[Column]:
    """For each typing, the word that each is read as."""
    return [Column() for _ in range(N_TYPINGS)]


class Respeller:
    """With `lowers`, a sentence in capitals comes out in lower case. Its user holds the lock."""

    def __init__(self, spellings: Any, lowers: bool = False, dictionary: Any = None) -> None:
        """`spellings` are `Spellings`, and `dictionary` is an `Analyser`."""
        self._dictionary = dictionary
        self._keys, self._forms = spellings.keys.finder, spellings.forms.finder
        self._first, self._members = spellings.first.data, spellings.members.data
        self._counts = spellings.counts.data
        self._dotless = spellings.is_dotless
        self._lowers = lowers
        self._is_accented, self._is_informal = spellings.is_accented, spellings.is_informal
        self._distinctive, self._usual_marks = spellings.distinctive, spellings.usual_marks
        self._substitutes = str.maketrans(spellings.substitutes)
        self._substituted = frozenset(spellings.substitutes)

    def in_batch(self, batch: Batch) -> list[Word]:
        """The word that each row is read as."""
        words, start = batch.words[:], 0
        known = batch.table.kept_for(self, _columns)
        for row in range(1, len(words) + 1):
            if row == len(words) or batch.marks[row] == START:
                self._respell(words, start, row, known, batch.table)
                start = row
        return words

    def in_text(self, table: WordTable, given: list[Word]) -> list[Word]:
        """The same where the sentences are not yet known. A stop or the like may end one."""
        words, start = given[:], 0
        known = table.kept_for(self, _columns)
        for row in range(len(words)):
            word = words[row]
            # Before a stop, a mere initial or acronym would pass for a sentence in capitals.
            is_end = (
                word.ends_sentence and row - start > FEW_CAPITALS and len(given[row - 1].text) > 1
            )
            if is_end or row + 1 == len(words):
                if self._respell(words, start, row + 1, known, table) == CAPITALS:
                    _capitalise_starts(words, start, row + 1, table)
                start = row + 1
        return words

    def _respell(
        self, words: list[Word], start: int, stop: int, by_typing: list[Column], table: WordTable
    ) -> int:
        n_capitals, n_small, typing = 0, 0, NO_ACCENTS
        for row in range(start, stop):
            word = words[row]
            n_capitals += word.is_upper
            n_small += word.has_small_letter
            if word.has_accents:
                typing = USUAL
        if n_capitals > CAPITALS_ODDS * n_small and not self._lowers:
            typing = CAPITALS
        elif n_capitals > max(CAPITALS_ODDS * n_small, FEW_CAPITALS):
            typing = LOWERED
        known = by_typing[typing]
        for row in range(start, stop):
            word = words[row]
            read = known.get(word.number)
            words[row] = (
                known.set(word.number, self.read(word, typing, table)) if read is None else read
            )
        return typing

    def read(self, word: Word, typing: int, table: WordTable, in_part: bool = True) -> Word:
        if self._substituted and not self._substituted.isdisjoint(word.plain):
            word = self._in_usual_letters(word, table)
        if self._is_informal and len(word.plain) > 2 and may_be_informal(word.plain):
            word = table.word(self._standard_form(word, standard_forms(word.plain)))
        if typing < CAPITALS and (self._forms.has(word.plain) or self._is_own(word)):
            return word
        if word.has_accents and has_loose_accent(word.plain):  # such as a mark of stress
            letters = [c for c in word.plain if c in self._usual_marks or not is_accent(c)]
            if 0 < len(letters) < len(word.plain):
                return self.read(table.word("".join(letters)), typing, table)
        form, lower = self._likeliest_form(word, typing), word.lower
        if typing >= CAPITALS and word.is_upper:
            form = form or lower_case(word.plain, self._dotless)
        if typing == LOWERED:
            return table.word(lower_case(form, self._dotless)) if form else word
        if typing == CAPITALS and word.is_upper:
            return table.word(form)
        if not form and typing == NO_ACCENTS and self._is_accented and in_part:
            return self._with_known_start(word, table)
        if not form and self._is_informal and word.has_accents and self._dictionary is not None:
            return table.word(self._standard_form(word, [without_accents(word.plain)]))
        if not form or form.lower() == lower:  # its other case forms are the components' business
            return word
        if word.plain[0] == lower[0]:
            return table.word(lower_case(form, self._dotless))
        is_same_word = lower_case(form, self._dotless) == lower_case(word.plain, self._dotless)
        return table.word(form if is_same_word or form[0] in "iı" else _capitalised(form))

    def _in_usual_letters(self, word: Word, table: WordTable) -> Word:
        """With the corpus's letters for those that stand for them, unless it is a foreign name."""
        text = word.plain.translate(self._substitutes)
        if _CYRILLIC(text) or self._is_own(word):
            return word
        usual = table.word(text.upper() if word.is_upper else text)
        may_be_new = self._is_informal and (word.plain == word.lower or _CYRILLIC(word.plain))
        return usual if may_be_new or self.count(text) or self._is_listed(usual) else word

    def _standard_form(self, word: Word, forms: list[str]) -> str:
        """The commonest of some forms if it is far commoner than the word, or else a listed one."""
        if self._is_own(word):
            return word.text
        counts = [self.count(form) for form in forms]
        if forms and max(counts) > STANDARD_ODDS * self.count(word.plain):
            is_settled = max(counts) >= COMMON or not self._is_listed(word)
            return forms[counts.index(max(counts))] if is_settled else word.text
        if self._dictionary is not None and not self._is_listed(word):
            for form in forms:
                if self._dictionary.lists(form) or self._dictionary.lists(form.lower()):
                    return form
        return word.text

    def _is_own(self, word: Word) -> bool:
        listed = self._dictionary
        return listed is not None and len(listed.own_analyses(word.plain, True)) > 0

    def _is_listed(self, word: Word) -> bool:
        listed = self._dictionary
        if listed is None:
            return False
        return listed.lists(word.plain) or (word.lower != word.plain and listed.lists(word.lower))

    def _are_listed_apart(self, one: str, other: str) -> bool:
        """Whether the dictionary has both as different words, like "Kuchen" and "Küchen"."""
        listed = self._dictionary
        if listed is None or not (listed.lists(one) and listed.lists(other)):
            return False
        lemmas = {self._essence(entry.lemma) for entry in listed.analyses(one)}
        return lemmas.isdisjoint([self._essence(entry.lemma) for entry in listed.analyses(other)])

    def count(self, word: str) -> int:
        """How often the corpus had a word, however it is typed."""
        key = self._keys.id(loose(word))
        total = 0
        for member in range(self._first[key], self._first[key + 1]):
            total += self._counts[self._members[member]]
        return total

    def _likeliest_form(self, word: Word, typing: int) -> str:
        """The commonest form that has the word's letters, or else that could be typed so."""
        key = self._keys.id(word.loose())
        if key == self._keys.unknown:
            return ""
        lower, likeliest, best = lower_case(word.plain, self._dotless), "", 0
        for member in range(self._first[key], self._first[key + 1]):
            form = self._forms.string(self._members[member])
            own = lower_case(form, self._dotless)
            if own == lower:
                return form
            is_common = self._counts[self._members[member]] >= COMMON and len(own) >= SHORTEST_START
            may_lack = (typing != USUAL or is_common) and not self._is_listed(word)
            if may_lack and without_accents(own) == lower:
                fit = 2
            else:
                is_ascii_form = may_lack and word.plain.isascii() and loose(own) == word.lower
                is_variant = self._essence(own) == self._essence(lower)
                is_variant = is_variant and not self._are_listed_apart(word.plain, form)
                fit = is_ascii_form or is_variant or lower in other_spellings(own)
            if fit > best:
                likeliest, best = form, fit
        return likeliest

    def _with_known_start(self, word: Word, table: WordTable) -> Word:
        """An unknown word, with the accents of the longest known word that begins it.

        One on that word's last letter is of its own ending: "appeler" gets none from "appelé".
        """
        shortest = max(len(word.plain) - LONGEST_ENDING, SHORTEST_START)
        for length in range(len(word.plain) - 1, shortest - 1, -1):
            start = word.plain[:length]
            if self.count(start):
                read = self.read(table.word(start), NO_ACCENTS, table, False)
                is_accented = read.plain != start and without_accents(read.plain) == start
                if not is_accented or self._is_listed(word):
                    return word
                return table.word(read.plain[:-1] + word.plain[length - 1 :])
        return word

    def _essence(self, lower: str) -> str:
        return "".join([each if each in self._distinctive else loose(each) for each in lower])


def _capitalise_starts(words: list[Word], start: int, stop: int, table: WordTable) -> None:
    """Give a capital to the first word, and to the first after each stop or the like."""
    is_first = True
    for row in range(start, stop):
        word = words[row]
        if is_first and word.has_small_letter:
            words[row] = table.word(_capitalised(word.plain))
        is_first = word.ends_sentence or (is_first and not word.plain[:1].isalnum())


def _capitalised(word: str) -> str:
    return word[0].upper() + word[1:]
