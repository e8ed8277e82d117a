"""A label taken apart: its POS, its tag and its features."""

from ...store.counts import Label


def pos_of(label: Label, attrs: tuple[str, ...]) -> str:
    """Its POS, or else its tag."""
    values = dict(zip(attrs, label, strict=False))  # the boundary has none
    return values.get("pos") or values.get("tag", "")


def features_of(label: Label, attrs: tuple[str, ...]) -> dict[str, str]:
    morph = dict(zip(attrs, label, strict=False)).get("morph", "")
    pairs = [feature.partition("=") for feature in morph.split("|")]
    return {name: value for name, _, value in pairs if value}


def parts_of(label: Label, attrs: tuple[str, ...]) -> list[str]:
    """Its POS, its tag, each feature, and each feature with the POS.

    A tag that joins those of several morphemes, as Korean "NNG+JKS" does, also has its pieces.
    """
    values, pos = dict(zip(attrs, label, strict=False)), pos_of(label, attrs)
    parts = [f"{attr} {value}" for attr, value in values.items() if attr != "morph"]
    for name, value in features_of(label, attrs).items():
        parts += f"{name}={value}", f"{pos} {name}={value}"
    first, *later = values.get("tag", "").split("+")
    if later:
        parts += f"{first}+", f"+{later[-1]}", *(f"+{piece}+" for piece in dict.fromkeys(later))
    return parts if parts or not label else ["no features"]
