"""The plain form of a word: what is counted and looked up in place of its typography."""

import unicodedata


def without_typography(word: str) -> str:
    """Compose accents, drop invisible characters, and spell quotes and dashes in ASCII."""
    if word.isascii():
        return word
    return unicodedata.normalize("NFC", word.translate(_PLAIN)) or word


def fold(word: str) -> str:
    """What the forms of a word share: lower case, and one spelling of a double quote."""
    return '"' if word in ("``", "''") else word.lower()


class _PlainCharacters(dict[int, str]):
    """For `str.translate`."""

    def __missing__(self, code: int) -> str:
        self[code] = plain = _plain_character(chr(code))
        return plain


_PLAIN = _PlainCharacters()


def _plain_character(character: str) -> str:
    category, name = unicodedata.category(character), unicodedata.name(character, "")
    if category == "Cf":  # soft hyphens, joiners, direction marks
        return ""
    if category == "Zs":
        return " "
    if category == "Pd" or name == "MINUS SIGN":
        return "--" if "EM DASH" in name or name == "HORIZONTAL BAR" else "-"
    if "QUOTATION MARK" in name:
        return "'" if "SINGLE" in name else '"'
    if name.endswith(" APOSTROPHE") or name in ("PRIME", "ACUTE ACCENT"):
        return "'"
    if name.endswith("HORIZONTAL ELLIPSIS"):
        return "..."
    if name.startswith(("FULLWIDTH", "LATIN SMALL LIGATURE")):
        return unicodedata.normalize("NFKC", character)
    return character
