"""The words that an informally typed one may stand for. `respeller` chooses among them."""

import re
from itertools import product

MOST_RUNS = 3
_RUN = re.compile(r"([^\W\d_])\1{2,}")
_NUMERAL = re.compile("[ivxlcdm]+", re.IGNORECASE)
# The Latin letters that look like Cyrillic ones, which a keyboard or a spammer may put in.
_LATIN, _CYRILLIC = "aceopxyiABCEHIKMOPTX", "асеорхуіАВСЕНІКМОРТХ"
_TO_CYRILLIC, _TO_LATIN = str.maketrans(_LATIN, _CYRILLIC), str.maketrans(_CYRILLIC, _LATIN)
_MIXED = re.compile("[A-Za-z][\u0400-\u04ff]|[\u0400-\u04ff][A-Za-z]")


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
