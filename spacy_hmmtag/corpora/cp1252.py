"""Whether text that was decoded as cp1252 really is in that code page.

Almost any bytes decode as cp1252, so success proves nothing. But text in another code page
comes out with letters that no one Western language has together (Hungarian ő, ű and ö give õ,
û and ö), or with symbols and capitals inside its words.
"""

import re

_ALPHABETS = [
    frozenset(letters + letters.upper())
    for letters in (
        "àáâäçèéêëíïñóôöúüß",  # German, Spanish, Dutch, and loanwords in English
        "àâæçèéêëîïôùûüœ",  # French
        "àáâãçéêíóôõú",  # Portuguese
        "àçèéìíïòóùúü",  # Italian, Catalan
        "äåæéöøü",  # Danish, Norwegian, Swedish, Finnish
    )
]
_SYMBOLS = frozenset("‘’“”„«»–—…•·¡¿€£¥¢§¶©®™°±×÷¼½¾²ºªµ´\xa0\xad")
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
_MISREAD = re.compile(
    r"""
    [a-z][À-ÖØ-Þ]                          # a capital inside a word
    | [A-Za-z][„”•¡¿€£¥¢§¶©®™±÷¼½¾][a-z]   # a symbol inside a word
    | [À-ÖØ-öø-ÿ]{4}                       # another script
    | [ÂÃ][\xa1-¿] | â€                    # UTF-8
    """,
    re.VERBOSE,
)


class Cp1252Check:
    """Follows one file, keeping the alphabets that could have written all of it so far."""

    def __init__(self) -> None:
        self._alphabets = _ALPHABETS

    def first_doubt(self, text: str) -> int | None:
        """The offset of the first character that Western text is unlikely to have."""
        misread = _MISREAD.search(text)
        for match in _NON_ASCII.finditer(text, 0, misread.start() if misread else len(text)):
            if match[0] not in _SYMBOLS:
                self._alphabets = [letters for letters in self._alphabets if match[0] in letters]
                if not self._alphabets:
                    return match.start()
        return misread.start() if misread else None
