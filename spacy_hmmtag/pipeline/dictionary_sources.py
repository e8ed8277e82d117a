"""Where a lemmatizer's dictionary comes from: a file, or the tables of spacy-lookups-data."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from spacy.parts_of_speech import IDS
from spacy.util import load_language_data

from ..corpora.user_lists import read_lemma_rows
from ..errors import HMMTagError
from ..lemmas.dictionary import ANY_POS, Dictionary, Entry
from .cluster_sources import PACKAGE, is_package, lookup_tables

_LOOKUP = "lemma_lookup"


def read_dictionary(source: str | Path, lang: str, encoding: str | None = None) -> Dictionary:
    if is_package(source):
        return Dictionary.of(_from_package(lang))
    return Dictionary.of(Entry(*row) for row in read_lemma_rows(Path(source), encoding))


def _from_package(lang: str) -> Iterator[Entry]:
    """The tables that go by POS or, if the language has none, its one table for all."""
    tables = lookup_tables().get(lang, {})
    by_pos = {name: path for name, path in tables.items() if name.startswith(f"{_LOOKUP}_")}
    if not by_pos and not {"lemma_index", _LOOKUP} & tables.keys():
        raise HMMTagError(f"{PACKAGE} has no lemmas for {lang!r}. Give a file of your own.")

    def read(name: str) -> Any:
        return load_language_data(tables[name]) if name in tables else {}

    for pos, lemmas in read("lemma_index").items():
        yield from (Entry(lemma, lemma, _upos(pos)) for lemma in lemmas if "_" not in lemma)
    for pos, forms in read("lemma_exc").items():
        yield from _entries(forms, _upos(pos))
    for name in by_pos:
        yield from _entries(read(name), _upos(name.removeprefix(f"{_LOOKUP}_")))
    if not by_pos and "lemma_index" not in tables:
        yield from _entries(read(_LOOKUP), ANY_POS)


def _entries(forms: dict[str, Any], pos: str) -> Iterator[Entry]:
    for form, lemmas in forms.items():
        for lemma in [lemmas] if isinstance(lemmas, str) else lemmas:
            if "_" not in form + lemma:  # WordNet's phrases, which are never one token
                yield Entry(form, lemma, pos)


def _upos(name: str) -> str:
    return name.upper() if name.upper() in IDS else ANY_POS
