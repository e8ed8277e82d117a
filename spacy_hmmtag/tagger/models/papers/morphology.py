"""Equation 36 of Charniak et al.: an unknown word is scored over its roots and suffixes."""

import math
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ....errors import HMMTagError
from ....store.arrays import Floats, Sparse, normalise, table
from ....store.strings import Vocabulary
from ..statistics import Statistics
from ..words import Words
from .charniak import Equation26, Lexical, TagsGivenWords

MEAN_LENGTH = 5  # of the spelling model's Poisson distribution
FOLDER = Path(__file__).parents[3] / "data" / "lists"


@dataclass(frozen=True)
class Morphology(Lexical):
    """Equations 36 and 37 for unknown words. A known word is primitive, and uses Equation 26."""

    min_ratio: float = 1e-3
    suffixes: list[str] | None = None  # null for our list of English ones

    def estimator(self, statistics: Statistics) -> TagsGivenWords:
        suffixes = word_list("morphology-suffixes") if self.suffixes is None else self.suffixes
        return Equation36(statistics, suffixes)


class Equation37:
    """P(r): a Poisson distribution over lengths, times a unigram distribution over letters."""

    def __init__(self, roots: list[str]) -> None:
        letters = Counter("".join(roots))
        total = letters.total()
        self._letters = {letter: math.log(count / total) for letter, count in letters.items()}
        self._unseen = -math.log(total + 1)

    def log_probability(self, root: str) -> float:
        length = len(root) * math.log(MEAN_LENGTH) - math.lgamma(len(root) + 1) - MEAN_LENGTH
        return length + sum(self._letters.get(letter, self._unseen) for letter in root)


class Equation36:
    def __init__(self, statistics: Statistics, suffixes: list[str]) -> None:
        self._analyser, self._word_labels = SuffixStripper(suffixes), statistics.word_labels
        tagged, words = statistics.word_labels, statistics.words
        known = set(words.strings)
        roots, endings = zip(*(self._analyser.best(w, known) for w in words.strings), strict=True)
        self._roots = Vocabulary(list(dict.fromkeys(roots)))
        self._suffixes = Vocabulary(list(dict.fromkeys(endings)))

        rows = self._roots.ids(roots)[tagged.rows]
        shape = (len(self._roots), statistics.n_labels)
        self._tags_given_root = Equation26(Sparse.of(rows, tagged.columns, tagged.values, shape))
        self._tags_given_word = Equation26(tagged)
        rows = self._suffixes.ids(endings)[tagged.rows]
        shape = statistics.n_labels, len(self._suffixes)
        self._suffix_given_tag = normalise(table(tagged.columns, rows, tagged.values, shape)).T
        self._spelling = Equation37(self._roots.strings)

    def __call__(self, words: Words) -> Floats:
        """P(t | w), which is proportional to the sum of P(s | t) P(r) P(t | r) over analyses."""
        probabilities = self._tags_given_word(words.ids)
        for row in np.flatnonzero(self._word_labels.totals[words.ids] == 0).tolist():
            roots, suffixes = zip(*self._analyser.analyses(words.texts[row]), strict=True)
            log_roots = np.array([self._spelling.log_probability(root) for root in roots])
            joint = self._tags_given_root(self._roots.ids(roots))
            joint *= self._suffix_given_tag[self._suffixes.ids(suffixes)]
            joint *= np.exp(log_roots - log_roots.max())[:, None]
            if joint.any():
                probabilities[row] = joint.sum(axis=0) / joint.sum()
        return probabilities


# Splitting a word into a root and a suffix, undoing the stem changes of English spelling.

VOWELS = "aeiouy"
MIN_ROOT = 3

Analysis = tuple[str, str]  # root, suffix


class SuffixStripper:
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


def word_list(name: str) -> list[str]:
    """A saved config names its lists, so a list never changes once it is released."""
    names = sorted(path.stem for path in FOLDER.glob("*.txt"))
    if name not in names:
        raise HMMTagError(f"There is no word list {name!r}. Choose from {', '.join(names)}.")
    return (FOLDER / f"{name}.txt").read_text("utf-8").split()
