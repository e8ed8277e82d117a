"""The English pipeline that comes with the package."""

import threading
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.util import get_model_meta, load_model_from_path

from ..tagging.word_lists import in_batches
from .tagger import HMMTagger, find_tagger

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


@cache
def _load_once() -> tuple[Language, HMMTagger]:
    nlp = load()
    return nlp, find_tagger(nlp)


def shared() -> tuple[Language, HMMTagger]:
    """One copy of the pipeline, and its tagger, for all callers of the functions that need none."""
    with _loading:
        return _load_once()


def pos_tag(words: Iterable[str]) -> list[tuple[str, str]]:
    """Each word of an English sentence, with its Penn Treebank tag."""
    return pos_tag_sents([words])[0]


def pos_tag_sents(sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
    """As `pos_tag` for each sentence."""
    result: list[list[tuple[str, str]]] = []
    for batch in in_batches(sentences):
        tags = shared()[1].core.tag_batch(batch, "tag", marginals=False)
        result += batch.split(list(zip(batch.words, tags, strict=True)))
    return result
