"""Whether a model's tags can be compared with a corpus's, and in which tag set."""

from collections import Counter
from collections.abc import Collection
from enum import Enum

from spacy.parts_of_speech import IDS as UPOS

from ..corpora import tagsets
from ..corpora.tagsets import TagSet, scheme_of
from ..errors import HMMTagError
from ..tagger.models.partial_labels import BLANK

# Unrecognised schemes differ if each side has this share of tokens with tags that the other lacks.
# Chance alone can do that to a few sentences, so those need the larger share.
FOREIGN_SHARE = 0.1
FOREIGN_SHARE_IF_SMALL = 0.6
SMALL = 200  # tokens
NOTEWORTHY_SHARE = 0.005


class Conversion(str, Enum):
    """The values of `--tagset`."""

    BROWN_TO_PENN = "brown-to-penn"
    PENN = "penn"
    UNIVERSAL = "universal"


# (asked for, the corpus's scheme, the model's scheme). Brown is converted for a Penn model.
_TAG_SETS: dict[tuple[Conversion, str | None, str | None], TagSet | None] = {
    (Conversion.BROWN_TO_PENN, "Brown", "Penn"): tagsets.BROWN_TO_PENN,
    (Conversion.BROWN_TO_PENN, "Penn", "Penn"): None,
    (Conversion.PENN, "Brown", "Penn"): tagsets.BROWN_TO_PENN,
    (Conversion.PENN, "Penn", "Penn"): tagsets.PENN,
    (Conversion.UNIVERSAL, "Brown", "Penn"): tagsets.BROWN_TO_UNIVERSAL,
    (Conversion.UNIVERSAL, "Penn", "Penn"): tagsets.PENN_UNIVERSAL,
    (Conversion.UNIVERSAL, "Brown", "Brown"): tagsets.BROWN_UNIVERSAL,
}


def common_ground(
    gold: Counter[str], predicted: Counter[str], conversion: Conversion
) -> TagSet | None:
    """The tag set that `conversion` calls for, given how often each side uses each tag."""
    corpus, model = scheme_of(gold), scheme_of(predicted)
    if (conversion, corpus, model) not in _TAG_SETS:
        raise HMMTagError(
            f"--tagset {conversion.value} cannot compare the model's {_describe(predicted)} with "
            f"the corpus's {_describe(gold)}.\nIt is for a model with Penn tags and a corpus with "
            "Penn or Brown tags; where both have the same tags, leave it out."
        )
    return _TAG_SETS[conversion, corpus, model]


def finer(universal: TagSet) -> TagSet | None:
    """The comparison that a universal tag set coarsens."""
    ((_, corpus, model),) = (key for key, tagset in _TAG_SETS.items() if tagset is universal)
    return _TAG_SETS.get((Conversion.PENN, corpus, model))


def check_same_tags(
    gold: Counter[str], predicted: Counter[str], labels: Collection[str], attr: str
) -> None:
    """Refuse a score that would measure the distance between two schemes.

    `labels` is all that the model can give. One side may well have tags that the other lacks: a
    small model, a short corpus. It takes both to make two tag sets.
    """
    schemes = scheme_of(gold), scheme_of(predicted)
    if attr in ("pos", "lemma") or schemes in (("Penn", "Penn"), ("Brown", "Brown")):
        return
    predicted = _outside(predicted, {BLANK})  # which a model gives if few words had a tag
    only_gold, only_predicted = _outside(gold, labels), _outside(predicted, gold)
    foreign = min(_share(only_gold, gold), _share(only_predicted, predicted))
    if schemes == ("Brown", "Penn") and foreign:
        remedy = "Add --tagset brown-to-penn or --tagset universal."
    elif foreign < (FOREIGN_SHARE_IF_SMALL if gold.total() < SMALL else FOREIGN_SHARE):
        return
    elif gold.keys() <= UPOS.keys():
        remedy = "The corpus has UPOS tags: add --attr pos."
    else:
        remedy = "Choose another column with --attr, or a model trained on the corpus's tag set."
    raise HMMTagError(
        f"The tag sets differ: the model gives {_describe(predicted, unlike=gold)} and the corpus "
        f"has {_describe(gold, unlike=labels)}.\n{remedy}"
    )


def missing_tags_note(
    gold: Counter[str], labels: Collection[str], tagset: TagSet | None
) -> str | None:
    """Say so if a noticeable part of an unconverted corpus is beyond the model's tags."""
    if tagset not in (None, tagsets.PENN):
        return None
    mergeable = {tag for merge in tagsets.PENN.merges for tag in merge.tags}
    missing = _outside(gold, {*labels, *(mergeable if tagset else ())})
    if _share(missing, gold) < NOTEWORTHY_SHARE:
        return None
    note = (
        f"{_share(missing, gold):.1%} of tokens have tags that the model lacks "
        f"({_commonest(missing)}); they count as errors."
    )
    if missing.keys() & mergeable and scheme_of(gold) == "Penn":
        note += " --tagset penn allows for the differences between treebanks."
    return note


def _outside(tags: Counter[str], others: Collection[str]) -> Counter[str]:
    return Counter({tag: count for tag, count in tags.items() if tag not in others})


def _share(part: Counter[str], whole: Counter[str]) -> float:
    return part.total() / max(1, whole.total())


def _commonest(tags: Counter[str]) -> str:
    return " ".join(tag for tag, _ in tags.most_common(4)) + (" ..." if len(tags) > 4 else "")


def _describe(tags: Counter[str], unlike: Collection[str] = ()) -> str:
    scheme = scheme_of(tags)
    return f"{scheme + ' ' if scheme else ''}tags ({_commonest(_outside(tags, unlike))})"
