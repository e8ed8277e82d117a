"""Telling a pipeline that `train --base` or `merge` makes from those that it is made of."""

import re
from collections.abc import Collection

from spacy.language import Language

from ..languages.installed import NAME as DOWNLOADED
from ..languages.installed import read_meta
from ..pipeline import bundled

SUFFIX = "_custom"


def name_and_version(nlp: Language) -> tuple[str, str]:
    """The name and the version that `spacy package` gives it."""
    return nlp.meta["name"], str(nlp.meta["version"])


def mark_as_derived(nlp: Language, originals: Collection[tuple[str, str]]) -> None:
    """One of ours gets another name, and a user's own a later version.

    It keeps its credits, but the scores are no longer its own.
    """
    name, version = name_and_version(nlp)
    if name in (DOWNLOADED, read_meta(bundled.PACKAGE_FOLDER)["name"]):
        name += SUFFIX
    while (name, version) in originals:
        version = _next_version(version)
    nlp.meta |= {"name": name, "version": version}
    nlp.meta.pop("performance", None)


def _next_version(version: str) -> str:
    """With its last number raised by one."""
    raised, found = re.subn(r"\d+(?=\D*$)", lambda number: str(int(number[0]) + 1), version)
    return raised if found else f"{version}.1"
