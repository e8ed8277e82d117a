"""Splitting a word into a root and a suffix, undoing the stem changes of English spelling."""

from collections.abc import Container, Iterator, Sequence

VOWELS = "aeiouy"
MIN_ROOT = 3

Analysis = tuple[str, str]  # root, suffix


class Analyser:
    def __init__(self, suffixes: Sequence[str]) -> None:
        self._suffixes = frozenset(suffixes)
        self._longest = max(map(len, suffixes), default=0)

    def analyses(self, word: str) -> list[Analysis]:
        """Every way to read the word, longest suffix first. The last is the word by itself."""
        result = []
        for n in range(min(self._longest, len(word) - 2), 0, -1):
            stem, suffix = word[:-n], word[-n:]
            if suffix in self._suffixes:
                result += [(root, suffix) for root in _roots(stem, suffix) if len(root) >= MIN_ROOT]
        return [*result, (word, "")]

    def best(self, word: str, known: Container[str]) -> Analysis:
        """The first analysis whose root is a word itself, or else the first of all."""
        analyses = self.analyses(word)
        return next((each for each in analyses[:-1] if each[0] in known), analyses[0])


def _roots(stem: str, suffix: str) -> Iterator[str]:
    """The roots that are spelt as `stem` before `suffix`, the likelier first."""
    if suffix == "s":
        if stem.endswith("ie"):
            yield stem[:-2] + "y"  # cit-ie-s
        elif stem.endswith(("se", "xe", "ze", "che", "she", "oe")):
            yield stem[:-1]  # box-e-s
        elif stem.endswith("ve"):
            yield stem[:-2] + "f"  # wol-ve-s
        if not stem.endswith(("s", "'")):
            yield stem
    elif stem.endswith("i") and suffix[0] != "i":
        yield stem[:-1] + "y"  # happi-ness
        yield stem + "e" * (suffix[0] == "e")  # unti-ed
    elif suffix[0] in VOWELS:
        if stem[-1] == stem[-2] and stem[-1] not in VOWELS:
            yield stem  # fill-ed
            yield stem[:-1]  # stopp-ed
        elif len(stem) > 2 and stem[-3] not in VOWELS and stem[-2] in VOWELS:
            yield stem + "e"  # hop-ed: `hop` would have doubled its consonant
            yield stem  # visit-ed
        else:
            yield stem
            yield stem + "e"  # danc-ed
    else:
        yield stem
        if suffix == "ly" and stem[-1] not in VOWELS:
            yield stem + "le"  # gent-ly
