"""Where a dictionary comes from: simplemma, spacy-lookups-data, or a user's own file."""

import warnings
from collections.abc import Callable, Collection, Iterator
from itertools import repeat
from pathlib import Path
from typing import Any, NamedTuple

from spacy.parts_of_speech import IDS
from spacy.util import load_language_data

from ..corpora.files.messages import quote, warn
from ..corpora.user_lists import read_lemma_rows
from ..dictionary.paradigms import ANY_POS, LISTED, OWN, Entry
from ..dictionary.saved import SIMPLEMMA, Dictionary
from ..errors import HMMTagError
from .cluster_sources import PACKAGE, is_package, lookup_tables

Source = str | Path

_LOOKUP = "lemma_lookup"
_SIMPLEMMA_CODES = {"sme": "se", "hr": "hbs", "sr": "hbs", "no": "nb"}  # where it has another
# Its data for these was corrected from treebanks that forbid commercial use.
_NON_COMMERCIAL = "la", "grc"


class GivenDictionary(NamedTuple):
    dictionary: Dictionary
    name: str
    # For a user's file: the first line of each POS or tag, and the line of each form with a mark.
    pos_lines: dict[str, int]
    marked_lines: dict[str, int]

    def check_tags(self, labels: Collection[str]) -> None:
        """Warn of each POS or tag that is none of a model's `labels`, if it has any."""
        known = set(map(str.upper, labels))
        for pos, line in self.pos_lines.items():
            if known and pos.upper() not in known:
                examples = ", ".join(sorted(known & IDS.keys() or known)[:20])
                message = f"the model has no POS or tag {quote(pos)}, so such entries hold for any."
                warn(self.name, line, f"{message} Use one such as {examples}.")

    def check_tokens(self, n_tokens: Callable[[str], int]) -> None:
        """Warn of the first form that a tokenizer cuts, as no token will have it."""
        for form, line in self.marked_lines.items():
            if n_tokens(form) > 1:
                remedy = "Give the tokenizer a special case for it, and for any like it."
                return warn(
                    self.name,
                    line,
                    f"{quote(form)} is several tokens, so its entry has no effect. {remedy}",
                )


def read_dictionary(
    source: Source | None, lang: str, encoding: str | None = None
) -> GivenDictionary:
    name = package_of(source)
    if source is None:
        return GivenDictionary(Dictionary(), "", {}, {})
    if name:
        check_covers(name, lang)
        if is_non_commercial(name, lang):
            warnings.warn(f"{name}'s dictionary for {lang} forbids commercial use.", stacklevel=2)
        entries = _from_simplemma(lang) if name == SIMPLEMMA else _from_lookups(lang)
        return GivenDictionary(Dictionary.of(entries, name), name, {}, {})
    rows = read_lemma_rows(Path(source), encoding)
    own = [Entry(row.form, row.lemma, row.pos, OWN) for row in rows]
    # Such a capital is a first word's, or a spreadsheet's.
    own += [e._replace(form=e.form.lower()) for e in own if e.form.istitle() and e.lemma.islower()]
    pos_lines = {row.pos: row.line for row in reversed(rows) if row.pos}
    marked_lines = {row.form: row.line for row in rows if not row.form.isalpha()}
    return GivenDictionary(
        Dictionary.of(own), str(source), dict(reversed(pos_lines.items())), marked_lines
    )


def package_of(source: Source | None) -> str:
    """The package that a source names, or "" for a file."""
    if str(source).lower() == SIMPLEMMA:
        return SIMPLEMMA
    return PACKAGE if source and is_package(source) else ""


def credit(package: str, lang: str) -> dict[str, str]:
    """A package's makers and terms, as a pipeline's meta lists its sources."""
    from importlib.metadata import version

    name = f"{package} {version(package)}"
    if package == PACKAGE:
        return {
            "name": name,
            "url": "https://github.com/explosion/spacy-lookups-data",
            "license": "the terms of each table's source, which the package lists",
            "author": "Explosion, and the makers of each table",
        }
    terms = "ODbL, CC BY-SA and the other terms in simplemma's licenses folder"
    return {
        "name": name,
        "url": "https://github.com/adbar/simplemma/tree/main/licenses",
        "license": "CC BY-NC-SA, " * is_non_commercial(package, lang) + terms,
        "author": "Adrien Barbaresi and Juanjo Diaz, from the lists of Michal Měchura, Wiktionary "
        "(by way of Kaikki), FreeLing, spaCy, UniMorph, Wikinflection, UD and others",
    }


def check_covers(package: str, lang: str) -> None:
    if package == SIMPLEMMA and not simplemma_code(lang):
        raise HMMTagError(
            f"{SIMPLEMMA} has no dictionary for {lang!r}. Check the pipeline's language, or give "
            "a file of your own."
        )


def is_non_commercial(package: str, lang: str) -> bool:
    return package == SIMPLEMMA and lang in _NON_COMMERCIAL


def simplemma_code(lang: str) -> str | None:
    """Its code for a language, if it has a dictionary for that."""
    try:
        from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES
    except ImportError as error:
        raise HMMTagError(f"{SIMPLEMMA} cannot be imported: {error}. Install it again.") from None
    code = _SIMPLEMMA_CODES.get(lang, lang)
    return code if code in SUPPORTED_LANGUAGES else None


def _from_simplemma(lang: str) -> Iterator[tuple[str, str, str, int]]:
    from simplemma.strategies import DefaultDictionaryFactory

    # The factory that simplemma shares would keep the whole dictionary in memory.
    lemmas = DefaultDictionaryFactory().get_dictionary(str(simplemma_code(lang)))
    yield from zip(lemmas, lemmas.values(), repeat(ANY_POS), repeat(LISTED))


def _from_lookups(lang: str) -> Iterator[Entry]:
    """The tables that go by POS or, if the language has none, its one table for all."""
    tables = lookup_tables().get(lang, {})
    by_pos = {name: path for name, path in tables.items() if name.startswith(f"{_LOOKUP}_")}
    if not by_pos and not {"lemma_index", _LOOKUP} & tables.keys():
        raise HMMTagError(f"{PACKAGE} has no lemmas for {lang!r}. Give a file of your own.")

    def read(name: str) -> Any:
        return load_language_data(tables[name]) if name in tables else {}

    for pos, lemmas in read("lemma_index").items():
        yield from _entries({lemma: lemma for lemma in lemmas}, _upos(pos))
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
