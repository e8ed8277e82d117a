"""The English pipeline that comes with the package."""

import threading
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import get_model_meta, load_model_from_path

from ..tagging.word_lists import each_list
from .tagger import find_tagger

PACKAGE_FOLDER = Path(__file__).parent.parent  # where `spacy info` looks for meta.json
FOLDER = PACKAGE_FOLDER / "data" / "en"
_loading = threading.Lock()


def load(*, exclude: str | Iterable[str] = (), **overrides: Any) -> Language:
    """The bundled English pipeline. `spacy.load("spacy_hmmtag")` calls this."""
    # The tokenizer is made from the installed spaCy's rules, so it has no file to read.
    exclude = [exclude, "tokenizer"] if isinstance(exclude, str) else [*exclude, "tokenizer"]
    return load_model_from_path(
        FOLDER, meta=get_model_meta(PACKAGE_FOLDER), exclude=exclude, **overrides
    )


_load_once = cache(load)


def shared() -> Language:
    """One copy for all callers of the functions here."""
    with _loading:
        return _load_once()


def pos_tag(words: Iterable[str]) -> list[tuple[str, str]]:
    """Each word of an English sentence, with its Penn Treebank tag."""
    return pos_tag_sents([words])[0]


def pos_tag_sents(sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
    """As `pos_tag` for each sentence, and much faster than calling it for each."""
    lists = list(each_list(sentences))
    tags = find_tagger(shared()).tag_words(lists)
    return [list(zip(*pair, strict=True)) for pair in zip(lists, tags, strict=True)]
