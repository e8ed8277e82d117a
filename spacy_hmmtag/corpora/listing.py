"""Which files of a folder or an archive are the corpus."""

import re
from collections.abc import Iterable
from pathlib import PurePosixPath

_NOT_CORPUS = re.compile(
    r"""
    (readme|licen[cs]e|copying|changelog|contents)([._-].*)?
    | (cats|categories)\.txt | thumbs\.db | desktop\.ini | ~\$.* | .*~
    | .*\.(md|rst|pdf|html?|css|dtd|xsd|xslt?|rn[cg]|py|sh|cfg|ya?ml|log|bak)
    """,
    re.IGNORECASE | re.VERBOSE,
)

# Treebanks hold one text in several forms. These are the best, in order.
_FORMS = (".conllu", ".conllup", ".mrg", ".pos", ".spacy")
_WSJ_ARTICLE = re.compile(r"wsj_\d{4}")


def corpus_names(names: Iterable[str]) -> list[str]:
    """Sort relative paths, less documentation, hidden files and second forms of one text.

    XML is the corpus if there is nothing else. Beside other files it is metadata, as in UD.
    """
    names = [name for name in names if not _is_aside(name)]
    names = [name for name in names if not name.lower().endswith(".xml")] or names
    forms = {name: _text_and_rank(name) for name in names}
    best: dict[str, int] = {}
    for text, rank in forms.values():
        best[text] = min(rank, best.get(text, rank))
    return sorted(name for name, (text, rank) in forms.items() if rank == best[text])


def _is_aside(name: str) -> bool:
    path = PurePosixPath(name)
    hidden = any(part.startswith(".") or part == "__MACOSX" for part in path.parts)
    return hidden or bool(_NOT_CORPUS.fullmatch(path.name))


def _text_and_rank(name: str) -> tuple[str, int]:
    """What identifies the text in a file, and how far its form is from the best."""
    stem, dot, suffix = name.lower().removesuffix(".gz").rpartition(".")
    if not dot or "/" in suffix:
        stem, suffix = name.lower(), ""
    base = stem.rpartition("/")[2]
    text = base if _WSJ_ARTICLE.fullmatch(base) else stem  # its forms are in sibling folders
    return text, _FORMS.index(f".{suffix}") if f".{suffix}" in _FORMS else len(_FORMS)
