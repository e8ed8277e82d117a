"""Pipelines by their language's name: the catalogue of treebanks, installing, and loading."""

from collections.abc import Iterable
from pathlib import Path

from ..errors import HMMTagError
from .catalogue import ENGLISH, find_language


def download(
    lang: str,
    *,
    treebanks: Iterable[str] = (),
    non_commercial: bool = False,
    dictionary: bool | str | Path | Iterable[str | Path] | None = True,
    everyday: bool = True,
    renew: bool = False,
) -> Path:
    """Fetch a language's treebanks, and train the pipeline that `load` gives. Return its folder.

    `dictionary` is True for the language's default, False for none, or else one or more sources.
    """
    from .installing import install  # tagging has no need of what this imports

    names = [treebanks] if isinstance(treebanks, str) else list(treebanks)
    if isinstance(dictionary, str | Path):
        dictionary = [dictionary]
    sources = None if dictionary is True else list(dictionary or ())
    return install(lang, names, sources, everyday, non_commercial, renew)


def remove(lang: str) -> Path:
    """Delete all that `download` has left of a language, and return where it was."""
    from .place import Place  # tagging has no need of what this imports

    code = find_language(lang)
    if code == ENGLISH:
        raise HMMTagError("English comes with the package. Uninstall that to remove it.")
    return Place(code).remove()
