"""Looking a word up in a dictionary: each way to cut it into a stem and one of that's endings."""

from ..typography import lower_case
from .table import ADD, CLASS, IMPLIED, LEAST_STEM, ORIGIN, OWN, POS, SIZE, STRIP, DictionaryTable


class Analysis:
    """A form's lemma, with what else the dictionary knows of the two."""

    def __init__(self, form: str, lemma: str, pos: str, origin: int) -> None:
        self.form, self.lemma, self.pos, self.origin = form, lemma, pos, origin
        self.size = 0  # as in `Paradigm`
        self.paradigm = self.ending = self.add = 0  # numbers in the table


class Analyser:
    def __init__(self, table: DictionaryTable, key: str) -> None:
        self.table, self.key, self.has_own, self._pos = table, key, table.has_own, table.pos
        self._stems, self._endings = table.stems.finder, table.endings.finder
        self._longest_ending, self._paradigms = table.longest_ending, table.paradigms.data
        self._stem_first, self._stem_paradigms = table.stem_first.data, table.stem_paradigms.data
        self._set_first, self._set_members = table.set_first.data, table.set_members.data

    def analyses(self, form: str, as_lemma: bool = False) -> list[Analysis]:
        """Those of a word in its plain form, and in this very case. Longer stems come first.

        With `as_lemma`, only those in which it is its own lemma.
        """
        found, data = [], form.encode()
        shortest = max(len(form) - self._longest_ending, min(len(form), LEAST_STEM))
        cut = len(data) + 1  # in bytes, where `length` is in letters
        for length in range(len(form), shortest - 1, -1):
            cut -= 1
            while cut < len(data) and data[cut] >> 6 == 2:  # inside a letter
                cut -= 1
            stem = self._stems.id_of_span(data, 0, cut)
            if stem == self._stems.unknown:
                continue
            ending = self._endings.id_of_span(data, cut, len(data))
            if ending == self._endings.unknown:
                continue
            for cell in range(self._stem_first[stem], self._stem_first[stem + 1]):
                paradigm = self._stem_paradigms[cell]
                if as_lemma and self._paradigms[paradigm, ADD] != ending:
                    continue
                if as_lemma and self._paradigms[paradigm, STRIP]:
                    continue
                if self._has(paradigm, ending):
                    origin = self._paradigms[paradigm, ORIGIN]
                elif self._has(self._paradigms[paradigm, CLASS], ending):
                    origin = IMPLIED
                else:
                    continue
                found.append(self._analysis(form, length, paradigm, ending, origin))
        return found

    def own_analyses(self, form: str, any_case: bool = False) -> list[Analysis]:
        """Those that a user has listed. With `any_case`, those in lower case will also do."""
        if not self.has_own:
            return []
        found = [each for each in self.analyses(form) if each.origin == OWN]
        if any_case and not found and not form.islower():
            found = self.own_analyses(lower_case(form, False))
            return found or (self.own_analyses(lower_case(form, True)) if "I" in form else [])
        return found

    def lists(self, form: str) -> bool:
        return len([each for each in self.analyses(form) if each.origin != IMPLIED]) > 0

    def _analysis(self, form: str, stem: int, paradigm: int, ending: int, origin: int) -> Analysis:
        add = self._paradigms[paradigm, ADD]
        lemma = form[: stem - self._paradigms[paradigm, STRIP]] + self._endings.string(add)
        new = Analysis(form, lemma, self._pos[self._paradigms[paradigm, POS]], origin)
        new.size, new.paradigm = self._paradigms[paradigm, SIZE], paradigm
        new.ending, new.add = ending, add
        return new

    def _has(self, ending_set: int, ending: int) -> bool:
        low, high = self._set_first[ending_set], self._set_first[ending_set + 1]
        while low < high:
            middle = (low + high) >> 1
            if self._set_members[middle] == ending:
                return True
            if self._set_members[middle] < ending:
                low = middle + 1
            else:
                high = middle
        return False
