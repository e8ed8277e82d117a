"""Word clusters: what plain text says of words that a tagged corpus lacks."""

from .table import Clusters

__all__ = ["Clusters"]
