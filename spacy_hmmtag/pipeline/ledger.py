"""Telling new examples from the ones that a training loop presents again."""

from collections import Counter
from weakref import WeakKeyDictionary, WeakValueDictionary

from spacy.tokens import Doc

from ..store.counts.counting import SEGMENTS
from .docs import columns_of

# The most fingerprints kept just to notice repeats, so that an endless stream stays bounded.
MAX_REMEMBERED = 500_000


class Ledger:
    """`initialize` counts a corpus and leaves a credit for each Doc. The loop then reads the
    corpus again as new objects, which spend the credits, and repeats those objects each epoch.
    """

    def __init__(self, attrs: tuple[str, ...]) -> None:
        self._columns = columns_of(
            "orth", "sent_start", *("spacy" if a in SEGMENTS else a for a in attrs)
        )
        self._credits: Counter[int] = Counter()
        self._met: WeakKeyDictionary[Doc, int] = WeakKeyDictionary()
        self._alive: WeakValueDictionary[int, Doc] = WeakValueDictionary()
        self._counted: set[int] = set()
        self._repeats = 0

    def credit(self, gold: Doc) -> Doc:
        fingerprint = self._fingerprint(gold)
        self._credits[fingerprint] += 1
        self._counted.add(fingerprint)
        return gold

    def is_new(self, gold: Doc) -> bool:
        """Whether to count this Doc. It is then taken as counted."""
        fingerprint = self._fingerprint(gold)
        if self._met.get(gold) == fingerprint:
            return False
        self._met[gold] = fingerprint
        has_twin = self._alive.setdefault(fingerprint, gold) is not gold  # a true repeat
        if self._credits[fingerprint]:
            self._credits[fingerprint] -= 1
            return False
        self._repeats += fingerprint in self._counted and not has_twin
        if len(self._counted) < MAX_REMEMBERED:
            self._counted.add(fingerprint)
        return True

    @property
    def looks_like_epochs(self) -> bool:
        """Whether as many discarded Docs have come back as copies as were ever counted."""
        return 1 < len(self._counted) <= self._repeats

    def _fingerprint(self, gold: Doc) -> int:
        return hash(gold.to_array(self._columns).tobytes())
