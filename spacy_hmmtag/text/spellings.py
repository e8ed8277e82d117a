"""A vocabulary, laid out so that a word can be found however it is typed. See `respeller`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..store.arrays import Floats, Ints, offsets, stable_order
from ..store.counts.tallies import number
from ..store.strings import StringTable
from ..typography import has_accents, has_dotless_i, is_accent, loose, lower_case
from .respeller import other_spellings

# A letter's accent is optional if this share of the words that differ in it are of one class.
OPTIONAL_SHARE = 0.7
USUAL_SHARE, ACCENTED_SHARE = 0.01, 0.1  # of the forms
MOST_COMPARED = 8  # forms of one key
# Pairs of letters that keyboards and old encodings confuse: Romanian and Turkish, Hungarian, and
# Arabic and Persian ones. Where a corpus has one so many times as often, the other is read as it.
LOOK_ALIKES = "şș", "ţț", "õő", "ûű", "\u064a\u06cc", "\u0643\u06a9"
LOOK_ALIKE_ODDS = 20
# Serbian has two scripts, which match letter for letter.
_LATIN = "a b c č ć d dž đ e f g h i j k l lj m n nj o p r s š t u v z ž"
_FROM_CYRILLIC = dict(zip("абцчћдџђефгхијклљмнњопрсштувзж", _LATIN.split(), strict=True))


@dataclass(frozen=True)
class Spellings:
    """The counted forms that have each loose key, the commonest first."""

    keys: StringTable
    first: Ints  # [keys + 1]: key i has `members[first[i] : first[i + 1]]`
    members: Ints  # in `forms`
    forms: StringTable
    counts: Ints  # [forms]
    distinctive: str  # the letters whose accents tell words apart, as "é" does and "ё" does not
    usual_marks: str  # the accents that its words often have as characters of their own
    substitutes: dict[str, str]  # from a letter that it lacks to what it has for that
    is_accented: bool  # whether many words have an accent
    is_dotless: bool
    is_informal: bool  # whether to read lengthened words, and those in mixed scripts

    @classmethod
    def of(
        cls,
        forms: StringTable,
        counts: Floats | Ints,
        classes: Ints | None = None,
        is_informal: bool = False,
    ) -> "Spellings":
        """`classes` has each form's usual label. Without it, no two forms are alike."""
        words, is_dotless = forms.strings, has_dotless_i(forms.strings)
        ids = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)].tolist()
        own_keys = [loose(words[i]) for i in ids]
        others = [(loose(other), i) for i in ids for other in other_spellings(words[i].lower())]
        keys, key_ids = number([own_keys, [key for key, _ in others]])
        members = np.array(ids + [i for _, i in others], np.int32)

        unusual = [word for word in words if not word.isascii()]
        labels = range(len(words)) if classes is None else classes.tolist()
        pairs = list(zip(own_keys, ids, strict=True))
        groups = {key: list[int]() for key, i in pairs if not words[i].isascii()}
        for key, i in pairs:
            if key in groups:
                groups[key].append(i)
        compared = [
            {lower_case(words[i], is_dotless): labels[i] for i in group[MOST_COMPARED::-1]}
            for group in groups.values()
        ]
        letters = Counter("".join(unusual))
        accented = {letter for letter in "".join(letters).lower() if loose(letter) != letter}
        common = sorted(c for c, n in letters.items() if n >= USUAL_SHARE * len(words))
        return cls(
            StringTable.of(keys),
            offsets(np.bincount(key_ids, minlength=len(keys) + 1)).astype(np.int32),
            members[stable_order(key_ids)],
            forms,
            counts.astype(np.int64, copy=False),
            _distinctive_letters(compared, accented),
            "".join(filter(is_accent, common)),
            _substitutes(letters, common),
            sum(map(has_accents, unusual)) > ACCENTED_SHARE * len(words),
            is_dotless,
            is_informal,
        )


def _substitutes(counts: Counter[str], common: list[str]) -> dict[str, str]:
    found = {}
    for pair in LOOK_ALIKES:
        usual, other = sorted(pair, key=counts.__getitem__, reverse=True)
        if usual in common and counts[usual] > LOOK_ALIKE_ODDS * counts[other]:
            found[other] = usual
    if {"č", "ć"} <= set(common) and "а" not in common:  # the last is Cyrillic
        found |= _FROM_CYRILLIC
    return found | {other.upper(): usual.capitalize() for other, usual in found.items()}


def _distinctive_letters(groups: Sequence[dict[str, int]], accented: set[str]) -> str:
    """Each group has the words of one key in lower case, with their classes."""
    pairs: Counter[str] = Counter()
    alike: Counter[str] = Counter()
    for group in groups:
        for one, other in combinations(group, 2):
            letters = [c for c in set(one) ^ set(other) if loose(c) != c]
            pairs.update(letters)
            alike.update(letters if group[one] == group[other] else ())
    usual = (alike.total() + 1) / (pairs.total() + 1)  # for a letter that is in few pairs
    distinctive = [c for c in accented if alike[c] + usual < OPTIONAL_SHARE * (pairs[c] + 1)]
    return "".join(sorted(distinctive))
