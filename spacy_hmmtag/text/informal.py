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

may_be_informal = re.compile(f"{_RUN.pattern}|{_MIXED.pattern}").search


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
