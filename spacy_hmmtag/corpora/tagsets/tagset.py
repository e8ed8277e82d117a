"""The tag sets in which gold and predicted tags are compared."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from .brown_tags import is_brown_tag
from .brown_tokens import convert_token
from .penn import BROWN_MERGES, DIALECT_MERGES, PENN_TAGS, SPELLINGS, UNIVERSAL, Merge

Scheme = Literal["Penn", "Brown"]

SCHEME_SHARE = 0.95  # of tokens; real corpora have a few stray tags


@dataclass(frozen=True)
class TagSet:
    """One function from a word and its tag to a label, the same for gold and prediction."""

    name: str
    merges: tuple[Merge, ...]
    coarse: bool = False  # end in the 12 universal tags
    source: Scheme = "Penn"  # the tags that both sides come in

    def label(self, word: str, tag: str) -> tuple[str, Merge | None]:
        """The label to compare ("" if there is none), and the merge that made it."""
        if self.source == "Brown":
            word, tag = convert_token(word, tag)[0]
        tag = SPELLINGS.get(tag, tag)
        merge = next((merge for merge in self.merges if merge.covers(word, tag)), None)
        if self.coarse:
            return UNIVERSAL.get(merge.tags[0] if merge else tag, ""), merge
        return (merge.label if merge else tag), merge


def _crossing(merges: tuple[Merge, ...]) -> tuple[Merge, ...]:
    """The merges that still matter among the coarse tags."""
    return tuple(merge for merge in merges if len({UNIVERSAL[tag] for tag in merge.tags}) > 1)


# For a Penn corpus and a Penn model that may be of different dialects.
PENN = TagSet("penn", DIALECT_MERGES)
PENN_UNIVERSAL = TagSet("universal", _crossing(DIALECT_MERGES), coarse=True)
# For the output of `brown_to_penn` and a Penn model.
BROWN_TO_PENN = TagSet("brown-to-penn", BROWN_MERGES + DIALECT_MERGES)
BROWN_TO_UNIVERSAL = TagSet("universal", _crossing(BROWN_TO_PENN.merges), coarse=True)
# For Brown as it is and a Brown model. A contraction counts as its first part.
BROWN_UNIVERSAL = TagSet("universal", (), coarse=True, source="Brown")


def scheme_of(tags: Mapping[str, int]) -> Scheme | None:
    """Recognise an annotation scheme from the number of tokens with each tag."""
    enough = SCHEME_SHARE * sum(tags.values())
    if sum(count for tag, count in tags.items() if tag in PENN_TAGS) >= enough:
        return "Penn"
    if sum(count for tag, count in tags.items() if is_brown_tag(tag)) >= enough:
        return "Brown"
    return None
