"""LegoTag (Peshkin and Savova): its observed nodes, and then its Tag and Memory nodes.

P(F | T) is a product over the features that the observed nodes see.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ....errors import HMMTagError
from ....store.arrays import (
    Bools,
    Floats,
    Ints,
    Sparse,
    arange,
    group,
    log,
    normalise,
    sum_by,
    table,
    witten_bell,
)
from ....store.counts import BOUNDARY
from ....store.strings import Vocabulary
from ..emissions import Emissions, EmissionTables, Estimate, ratio
from ..settings import require
from ..statistics import Statistics
from ..transitions.base import BLOCK_CELLS, Chain, Transitions, bigram_counts, two_label_chain
from ..words import Words

NODES = ("word", "prefix", "suffix", "capital", "hyphen", "number")
AFFIX_LETTERS = 4  # of a learnt prefix or suffix
SILENT = -1  # the value of a node that says nothing of a word


@dataclass(frozen=True)
class LegoTag(Emissions):
    """A vocabulary is a list, or the least count at which an item is learnt."""

    min_ratio: float = 1e-3
    word: bool = True  # the nodes
    prefix: bool = True
    suffix: bool = True
    capital: bool = True
    hyphen: bool = True
    number: bool = True
    factored: bool = True
    words: int | list[str] = 2
    prefixes: int | list[str] = 20
    suffixes: int | list[str] = 10
    smoothing: float = 0.01  # added to each count

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self, "smoothing", 1e-9)
        if not any(getattr(self, node) for node in NODES):
            raise HMMTagError(f"LegoTag has no node. Set one of {', '.join(NODES)} to true.")

    def build(self, statistics: Statistics) -> "Nodes":
        return Nodes(self, statistics)


class Nodes(EmissionTables):
    """Factored, the vocabularies are in lower case and hold no numbers or hyphenated words,
    and the prefix, suffix and hyphen nodes speak only of words outside the vocabulary.
    """

    def __init__(self, settings: LegoTag, statistics: Statistics) -> None:
        self.settings, self.statistics = settings, statistics
        tagged, texts = statistics.word_labels, statistics.words.strings
        totals = zip(texts, tagged.totals.tolist(), strict=False)
        seen = [(self._fold(text), n) for text, n in totals if n]
        self.words = self._vocabulary(settings.words if settings.word else [], seen, self._as_word)
        if settings.factored:
            seen = [(text, n) for text, n in seen if text not in self.words.index]
        self.prefixes = self._vocabulary(settings.prefixes, seen, _prefixes)
        self.suffixes = self._vocabulary(settings.suffixes, seen, _suffixes)

        self.counts: dict[str, Sparse] = {}  # [values, labels] for each node
        self.totals: dict[str, Floats] = {}  # [labels], with the smoothing
        for node, (values, size) in self._values(texts).items():
            cells = values[tagged.rows] != SILENT
            labels, counts = tagged.columns[cells], tagged.values[cells]
            shape = size, statistics.n_labels
            self.counts[node] = Sparse.of(values[tagged.rows[cells]], labels, counts, shape)
            self.totals[node] = sum_by(labels, counts, shape[1]) + size * settings.smoothing

    def knows(self, word: str) -> bool:
        """Whether the word is in the vocabulary, which is what the paper means by known."""
        return self._fold(word) in self.words.index

    def _fold(self, text: str) -> str:
        return text.lower() if self.settings.factored else text

    def _as_word(self, text: str, longest: int) -> list[str]:
        is_compound = "-" in text and text.strip("-") != "" and text[0] != "-"
        return [] if self.settings.factored and (is_compound or _has_digit(text)) else [text]

    def _vocabulary(
        self,
        setting: int | list[str],
        seen: list[tuple[str, float]],
        items: Callable[[str, int], Iterable[str]],
    ) -> Vocabulary:
        if not isinstance(setting, int):
            return Vocabulary(sorted({self._fold(item) for item in setting if item}))
        counts: Counter[str] = Counter()
        for text, n in seen:
            for item in items(text, AFFIX_LETTERS):
                counts[item] += int(n)
        return Vocabulary([item for item, n in counts.items() if n >= setting])

    def _values(self, texts: Sequence[str]) -> dict[str, tuple[Ints, int]]:
        """For each node that is on: its value for each word, and how many values it has."""
        folded = [self._fold(text) for text in texts]
        words = self.words.ids(folded)
        silent = (words != self.words.unknown) & self.settings.factored

        def longest(vocabulary: Vocabulary, affixes: Callable[[str, int], list[str]]) -> Ints:
            most = max(map(len, vocabulary.strings), default=0)
            known = vocabulary.index.__contains__
            found = [next(filter(known, affixes(text, most)), "") for text in folded]
            return np.where(silent, SILENT, vocabulary.ids(found))

        def flag(test: Callable[[str], bool]) -> Ints:
            return np.fromiter(map(test, texts), np.int64, len(texts))

        values = {
            "word": (words, len(self.words)),
            "prefix": (longest(self.prefixes, _prefixes), len(self.prefixes)),
            "suffix": (longest(self.suffixes, _suffixes), len(self.suffixes)),
            "capital": (flag(lambda text: text != text.lower()), 2),
            "hyphen": (np.where(silent, SILENT, flag(lambda text: "-" in text)), 2),
            "number": (flag(_has_digit), 2),
        }
        return {node: values[node] for node in NODES if getattr(self.settings, node)}

    def likelihoods(self, node: str, values: Ints) -> Floats:
        """P(value | T), as [values, labels]."""
        return (self.counts[node].dense(values) + self.settings.smoothing) / self.totals[node]

    def estimate(self, words: Words, allowed: dict[int, Bools]) -> Estimate:
        scores = {
            node: log(self.likelihoods(node, values.clip(0))) * (values != SILENT)[:, None]
            for node, (values, _) in self._values(words.texts).items()
        }
        total = np.sum(list(scores.values()), axis=0)[:, 1:]
        probabilities = np.zeros((len(total), self.statistics.n_labels))
        joint = np.exp(total - total.max(axis=1, keepdims=True)) * self.statistics.prior[1:]
        probabilities[:, 1:] = normalise(joint)
        return Estimate(probabilities, lambda *at: {node: s[at] for node, s in scores.items()})

    def evidence(self, word: Words, label: int) -> dict[str, str]:
        result = {}
        for node, ((value,), size) in self._values(word.texts).items():
            total = round(self.totals[node][label] - size * self.settings.smoothing)
            count = self.counts[node].at(max(value, 0), label)
            counted = ratio(count, total, "tokens with the tag agree")
            result[node] = "not used for a word in the vocabulary" if value == SILENT else counted
        return result


def _prefixes(text: str, longest: int) -> list[str]:
    """Longest first, and shorter than the word."""
    return [text[:n] for n in range(min(longest, len(text) - 1), 0, -1)]


def _suffixes(text: str, longest: int) -> list[str]:
    return [text[-n:] for n in range(min(longest, len(text) - 1), 0, -1)]


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


@dataclass(frozen=True)
class Memory(Transitions):
    """P(T_i | T_i-1, M_i-1), where M_i-1 is T_i-2 or its cluster. A sentence's end is free."""

    clusters: int | None = None  # null gives each tag a Memory value of its own
    smoothing: float = 4.0

    def __post_init__(self) -> None:
        require(self, "clusters", 1)
        require(self, "smoothing", 1e-6)

    history = 2

    def build(self, statistics: Statistics) -> Chain:
        trigrams, counts = statistics.ngrams(3)
        inside = trigrams[2] != BOUNDARY
        trigrams, counts = trigrams[:, inside], counts[inside]
        seen = bigram_counts(statistics)
        seen[:, BOUNDARY] = 0
        bigram = witten_bell(seen, statistics.prior, self.smoothing)
        memory: Ints = arange(statistics.n_labels)  # the boundary's value is the paper's Start
        if self.clusters is not None:
            distances = memory_distances(trigrams, counts, statistics.n_labels)
            memory[1:] = 1 + complete_linkage(distances[1:, 1:], self.clusters)
        chain = two_label_chain(trigrams, counts, memory, bigram, self.smoothing)
        chain.automaton.scores[:, BOUNDARY] = 0
        return chain


def memory_distances(trigrams: Ints, counts: Floats, n_labels: int) -> Floats:
    """Squared Euclidean distances between the tables P(T_i | T_i-1) that follow each T_i-2."""
    older, previous, labels = trigrams
    contexts = group(older, previous)[1]
    probabilities = counts / sum_by(contexts, counts, len(counts))[contexts]
    cells = group(previous, labels)[1]  # only the cells that some table uses
    products = np.zeros((n_labels, n_labels))
    step = BLOCK_CELLS // n_labels
    for start in range(0, int(cells.max(initial=0)) + 1, step):
        rows = (cells >= start) & (cells < start + step)
        block = table(older[rows], cells[rows] - start, probabilities[rows], (n_labels, step))
        products += block @ block.T
    norms = products.diagonal()
    return np.round(norms[:, None] + norms - 2 * products, 9)  # the same ties with any BLAS


def complete_linkage(distances: Floats, n_clusters: int) -> Ints:
    """Join the two clusters whose farthest points are closest, until `n_clusters` are left."""
    distances = distances.copy()
    np.fill_diagonal(distances, np.inf)
    clusters = arange(len(distances))
    for _ in range(len(distances) - n_clusters):
        kept, joined = divmod(int(distances.argmin()), len(distances))
        distances[kept] = distances[:, kept] = np.maximum(distances[kept], distances[joined])
        distances[joined] = distances[:, joined] = np.inf
        clusters[clusters == joined] = kept
    return group(clusters)[1]
