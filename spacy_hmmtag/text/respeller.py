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
from itertools import product
from typing import Any

from ..typography import has_loose_accent, is_accent, loose, lower_case, without_accents
from .word_table import SpeltWord, spell

# How a sentence is typed. The last is capitals too, for a reader that wants them in lower case.
USUAL, NO_ACCENTS, CAPITALS, LOWERED, N_TYPINGS = range(5)
COMMON = 10  # times. So common a word is likelier to have lost an accent than to have a new twin.
STANDARD_ODDS = 10  # a corpus may have "sooo" too, but it has "so" far more often
SHORTEST_START, LONGEST_ENDING = 4, 8  # letters
_DIGRAPHS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
_CYRILLIC = "[\u0400-\u04ff]"
_has_cyrillic = re.compile(_CYRILLIC).search
_DROPS_G = re.compile("[a-z]{2,}ing").fullmatch
MOST_RUNS = 3
_RUN = re.compile(r"([^\W\d_])\1{2,}")
_NUMERAL = re.compile("[ivxlcdm]+", re.IGNORECASE)
# The Latin letters that look like Cyrillic ones, which a keyboard or a spammer may put in.
_LOOK_ALIKES = "aceopxyiABCEHIKMOPTX", "асеорхуіАВСЕНІКМОРТХ"
_TO_CYRILLIC, _TO_LATIN = str.maketrans(*_LOOK_ALIKES), str.maketrans(*_LOOK_ALIKES[::-1])
_MIXED = re.compile(f"[A-Za-z]{_CYRILLIC}|{_CYRILLIC}[A-Za-z]")


def other_spellings(lower: str) -> list[str]:
    """What custom writes for a word: "ueber" for "über", "e'" for "è", "goin'" for "going"."""
    if lower.isascii():
        return [lower[:-1], lower[:-1] + "'"] if lower.endswith("ing") and _DROPS_G(lower) else []
    others = [lower.translate(_DIGRAPHS)]
    if lower[-1] in "àèéìòù":
        others.append(lower[:-1] + loose(lower[-1]) + "'")
    return [other for other in others if other != lower]


class Respeller:
    def __init__(self, spellings: Any, dictionary: Any = None) -> None:
        """`spellings` are `Spellings`, and `dictionary` is an `Analyser`."""
        self._dictionary = dictionary
        self._keys, self._forms = spellings.keys.finder, spellings.forms.finder
        self._first, self._members = spellings.first.data, spellings.members.data
        self._counts = spellings.counts.data
        self._dotless = spellings.is_dotless
        self._is_accented, self._is_informal = spellings.is_accented, spellings.is_informal
        self._distinctive, self._usual_marks = spellings.distinctive, spellings.usual_marks
        self._substitutes = str.maketrans(spellings.substitutes)
        self._substituted = frozenset(spellings.substitutes)

    def may_be_irregular(self, plain: str) -> bool:
        """Whether it may be read as another word, even if the corpus has it."""
        return self._has_substitute(plain) or self._may_be_informal(plain)

    def _has_substitute(self, plain: str) -> bool:
        return len(self._substituted) > 0 and not self._substituted.isdisjoint(plain)

    def _may_be_informal(self, plain: str) -> bool:
        return self._is_informal and len(plain) > 2 and may_be_informal(plain)

    def read(self, word: SpeltWord, typing: int, in_part: bool = True) -> SpeltWord:
        if self._has_substitute(word.plain):
            word = self._in_usual_letters(word)
        if self._may_be_informal(word.plain):
            word = spell(self._standard_form(word, standard_forms(word.plain)))
        if typing < CAPITALS and (self._forms.has(word.plain) or self._is_own(word)):
            return word
        if word.has_accents and has_loose_accent(word.plain):  # such as a mark of stress
            letters = [c for c in word.plain if c in self._usual_marks or not is_accent(c)]
            if 0 < len(letters) < len(word.plain):
                return self.read(spell("".join(letters)), typing)
        form, lower = self._likeliest_form(word, typing), word.lower
        if typing >= CAPITALS and word.is_upper:
            form = form or lower_case(word.plain, self._dotless)
        if typing == LOWERED:
            return spell(lower_case(form, self._dotless)) if form else word
        if typing == CAPITALS and word.is_upper:
            return spell(form)
        if not form and typing == NO_ACCENTS and self._is_accented and in_part:
            return self._with_known_start(word)
        if not form and self._is_informal and word.has_accents and self._dictionary is not None:
            return spell(self._standard_form(word, [without_accents(word.plain)]))
        if not form or form.lower() == lower:  # its other case forms are the components' business
            return word
        if word.plain[0] == lower[0]:
            return spell(lower_case(form, self._dotless))
        is_same_word = lower_case(form, self._dotless) == lower_case(word.plain, self._dotless)
        return spell(form if is_same_word or form[0] in "iı" else capitalised(form))

    def _in_usual_letters(self, word: SpeltWord) -> SpeltWord:
        """With the corpus's letters for those that stand for them, unless it is a foreign name."""
        text = word.plain.translate(self._substitutes)
        if _has_cyrillic(text) or self._is_own(word):
            return word
        usual = spell(text.upper() if word.is_upper else text)
        may_be_new = self._is_informal and (word.plain == word.lower or _has_cyrillic(word.plain))
        return usual if may_be_new or self.count(text) or self._is_listed(usual) else word

    def _standard_form(self, word: SpeltWord, forms: list[str]) -> str:
        """The commonest of some forms if it is far commoner than the word, or else a listed one."""
        if self._is_own(word):
            return word.text
        counts = [self.count(form) for form in forms]
        if any(counts) and max(counts) > STANDARD_ODDS * self.count(word.plain):
            is_settled = max(counts) >= COMMON or not self._is_listed(word)
            return forms[counts.index(max(counts))] if is_settled else word.text
        if self._dictionary is not None and not self._is_listed(word):
            for form in forms:
                if self._dictionary.lists(form) or self._dictionary.lists(form.lower()):
                    return form
        return word.text

    def _is_own(self, word: SpeltWord) -> bool:
        listed = self._dictionary
        return listed is not None and len(listed.own_analyses(word.plain, True)) > 0

    def _is_listed(self, word: SpeltWord) -> bool:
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

    def _likeliest_form(self, word: SpeltWord, typing: int) -> str:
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

    def _with_known_start(self, word: SpeltWord) -> SpeltWord:
        """An unknown word, with the accents of the longest known word that begins it.

        One on that word's last letter is of its own ending: "appeler" gets none from "appelé".
        """
        shortest = max(len(word.plain) - LONGEST_ENDING, SHORTEST_START)
        for length in range(len(word.plain) - 1, shortest - 1, -1):
            start = word.plain[:length]
            if self.count(start):
                read = self.read(spell(start), NO_ACCENTS, False)
                is_accented = read.plain != start and without_accents(read.plain) == start
                if not is_accented or self._is_listed(word):
                    return word
                return spell(read.plain[:-1] + word.plain[length - 1 :])
        return word

    def _essence(self, lower: str) -> str:
        return "".join([each if each in self._distinctive else loose(each) for each in lower])


def capitalised(word: str) -> str:
    return word[0].upper() + word[1:]


def may_be_informal(word: str) -> bool:
    """A quick test: whether it has one character three times running, or Latin beside Cyrillic."""
    run, last, scripts = 0, 0, 0
    for i in range(len(word)):
        code = ord(word[i])
        run, last = run + 1 if code == last else 1, code
        scripts |= 1 if 0x41 <= code <= 0x7A else 2 if 0x400 <= code <= 0x4FF else 0
        if run == 3 or scripts == 3:
            return True
    return False


def standard_forms(word: str) -> list[str]:
    """With each run of a letter cut to one or two, as in "nooo", or else in one script."""
    if _MIXED.search(word):
        return [word.translate(_TO_CYRILLIC), word.translate(_TO_LATIN)]
    pieces = _RUN.split(word)  # what lies between the runs, and each one's letter, in turn
    letters = pieces[1::2]
    is_word = len(set(word.lower())) > 1 and not _NUMERAL.fullmatch(word)
    if not (is_word and 0 < len(letters) <= MOST_RUNS):
        return []
    forms = []
    for lengths in product((1, 2), repeat=len(letters)):
        pieces[1::2] = [letter * length for letter, length in zip(letters, lengths, strict=True)]
        forms.append("".join(pieces))
    return forms
