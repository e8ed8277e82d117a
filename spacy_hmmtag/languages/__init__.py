"""Pipelines by their language's name: the catalogue of treebanks, installing, and loading."""

from collections.abc import Iterable
from pathlib import Path


def download(lang: str, *, treebanks: Iterable[str] = (), non_commercial: bool = False) -> Path:
    """Fetch a language's treebanks, and train the pipeline that `load` gives. Return its folder."""
    from .installing import install  # tagging has no need of what this imports

    names = [treebanks] if isinstance(treebanks, str) else list(treebanks)
    return install(lang, names, non_commercial)
