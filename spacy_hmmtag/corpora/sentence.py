"""A tagged sentence."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..text.surface import Multiword, surface_tokens

TAG_ATTRS = ("tag", "pos", "morph")  # those whose labels come from a closed set
ATTRS = (*TAG_ATTRS, "lemma")
# Each attribute's field in a Sentence.
FIELDS = {"tag": "tags", "pos": "pos", "morph": "morphs", "lemma": "lemmas"}


class _Columns(NamedTuple):
    words: list[str]
    tags: list[str] | None = None
    pos: list[str] | None = None
    morphs: list[str] | None = None
    spaces: list[bool] | None = None
    lemmas: list[str] | None = None


class Sentence(_Columns):
    """Words and their labels.

    A column is None where the file has none, and a label is "" where a word has none. In
    `morphs`, "_" is a label: it says that the word has no features.
    """

    # These three are no columns, so they are not among the tuple's six items.
    multiwords: Sequence[Multiword] = ()
    starts_paragraph = False
    tree = "", ""  # CoNLL-U's HEAD and DEPREL, each joined by tabs, as few callers want them

    def laid_out(
        self, multiwords: Sequence[Multiword], starts_paragraph: bool = False
    ) -> "Sentence":
        """A copy with these multiword tokens."""
        if (multiwords or (), starts_paragraph) == (self.multiwords, self.starts_paragraph):
            return self
        copy = self._replace()
        copy.multiwords, copy.starts_paragraph = multiwords, starts_paragraph
        return copy

    def _replace(self, **columns: Any) -> "Sentence":
        copy = super()._replace(**columns)
        vars(copy).update(vars(self))
        return copy

    def heads(self) -> list[int] | None:
        """The place of each word's head, and a root's own. None unless they make a tree."""
        cells, n = self.tree[0].split("\t"), len(self.words)
        are_numbers = all(cell.isdecimal() and len(cell) < 9 for cell in cells)
        if not (len(cells) == n and are_numbers and max(map(int, cells)) <= n):
            return None
        above = [0, *map(int, cells)]
        for _ in range(n.bit_length()):  # each round doubles the steps towards the root
            above = [above[place] for place in above]
        heads = [int(cell) - 1 if int(cell) else i for i, cell in enumerate(cells)]
        return None if any(above) else heads

    @property
    def text(self) -> str:
        """The sentence as it was written, with the space after its last word if there is one."""
        spaces = self.spaces or [True] * len(self.words)
        tokens = surface_tokens(self.words, self.multiwords)
        return "".join(text + " " * spaces[end - 1] for _, end, text in tokens)

    def column(self, attr: str) -> list[str] | None:
        """The labels for one of `ATTRS`."""
        return getattr(self, FIELDS[attr])

    def with_column(self, attr: str, labels: list[str] | None) -> "Sentence":
        """A copy with other labels for one of `ATTRS`."""
        return self._replace(**{FIELDS[attr]: labels})


def clean_lemmas(words: list[str], lemmas: list[str]) -> list[str] | None:
    """A sentence's lemmas, if it has any. `_` marks a missing one, unless the word is `_` too."""
    if "_" in lemmas:
        pairs = zip(words, lemmas, strict=True)
        lemmas = ["" if lemma == "_" != word else lemma for word, lemma in pairs]
    return lemmas if any(lemmas) else None
