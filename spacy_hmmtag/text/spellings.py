"""A vocabulary, laid out so that a word can be found however it is typed. See `respeller`."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..store.arrays import Floats, Ints, offsets
from ..store.strings import StringTable
from ..typography import has_accents, has_dotless_i, is_accent, loose, lower_case
from .respeller import other_spellings

# A letter's accent is optional if this share of the words that differ in it are of one class.
OPTIONAL_SHARE = 0.7
USUAL_SHARE, ACCENTED_SHARE = 0.01, 0.1  # of the forms
MOST_COMPARED = 8  # forms of one key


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
    is_accented: bool  # whether many words have an accent
    is_dotless: bool

    @classmethod
    def of(cls, forms: StringTable, counts: Floats, classes: Ints | None = None) -> "Spellings":
        """`classes` has each form's usual label. Without it, no two forms are alike."""
        words, is_dotless = forms.strings, has_dotless_i(forms.strings)
        by_key: defaultdict[str, list[int]] = defaultdict(list)
        for i in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)].tolist():
            by_key[loose(words[i])].append(i)
        labels = range(len(words)) if classes is None else classes.tolist()
        groups = [
            {lower_case(words[i], is_dotless): labels[i] for i in group[MOST_COMPARED::-1]}
            for group in by_key.values()
            if len(group) > 1
        ]
        for i in [i for group in by_key.values() for i in group]:
            for other in other_spellings(words[i].lower()):
                by_key[loose(other)].append(i)
        letters = Counter("".join(word for word in words if not word.isascii()))
        return cls(
            StringTable.of(list(by_key)),
            offsets(np.array([*map(len, by_key.values()), 0])).astype(np.int32),
            np.array([i for group in by_key.values() for i in group], np.int32),
            forms,
            counts.astype(np.int64),
            _distinctive_letters(groups, {c for c in "".join(letters).lower() if loose(c) != c}),
            "".join(
                sorted(
                    c for c, n in letters.items() if n >= USUAL_SHARE * len(words) and is_accent(c)
                )
            ),
            sum(map(has_accents, words)) > ACCENTED_SHARE * len(words),
            is_dotless,
        )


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
    return "".join(
        sorted(c for c in accented if alike[c] + usual < OPTIONAL_SHARE * (pairs[c] + 1))
    )
