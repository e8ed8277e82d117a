"""Comparing tags across annotation schemes: Brown, Penn and the 12 universal tags."""

from .brown import brown_to_penn
from .tagset import (
    BROWN_TO_PENN,
    BROWN_TO_UNIVERSAL,
    BROWN_UNIVERSAL,
    PENN,
    PENN_UNIVERSAL,
    Merge,
    TagSet,
    scheme_of,
)

__all__ = [
    "BROWN_TO_PENN",
    "BROWN_TO_UNIVERSAL",
    "BROWN_UNIVERSAL",
    "PENN",
    "PENN_UNIVERSAL",
    "Merge",
    "TagSet",
    "brown_to_penn",
    "scheme_of",
]
