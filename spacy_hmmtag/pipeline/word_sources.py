"""Where clusters and dictionaries come from: spacy-lookups-data, simplemma or a user's file."""

import warnings
from collections.abc import Callable, Collection, Iterator
from itertools import repeat
from pathlib import Path
from typing import Any, NamedTuple

from spacy.parts_of_speech import IDS
from spacy.util import load_language_data, registry

from ..corpora.files.decoding import read_lines
from ..corpora.files.messages import error, quote, warn
from ..corpora.user_lists import read_lemma_rows
from ..dictionary.saved import SIMPLEMMA, Dictionary
from ..dictionary.table import ANY_POS, LISTED, OWN, Entry
from ..errors import HMMTagError
from ..tagger.clusters import Clusters

PACKAGE = "spacy-lookups-data"
_TABLE = "lexeme_cluster"
Source = str | Path

_LOOKUP = "lemma_lookup"
_SIMPLEMMA_CODES = {"sme": "se", "hr": "hbs", "sr": "hbs", "no": "nb"}  # where it has another
# Its data for these was corrected from treebanks that forbid commercial use.
_NON_COMMERCIAL = "la", "grc"


def read_clusters(source: str | Path, lang: str, encoding: str | None = None) -> Clusters:
    is_package = package_of(source) == PACKAGE
    paths = _from_package(lang) if is_package else _from_file(Path(source), encoding)
    return Clusters.of(paths)


def lookup_tables() -> dict[str, dict[str, Path]]:
    """For each language, the files of the package's tables by their names."""
    languages = registry.lookups.get_all()
    if not languages:
        raise HMMTagError(f"{PACKAGE} is not installed. Install it, or the `clusters` extra.")
    return languages


def _from_file(path: Path, encoding: str | None) -> dict[str, str]:
    """Lines of bits, a word and its count. The count is not needed."""
    path_of: dict[str, str] = {}
    for number, line in enumerate(read_lines(path, encoding=encoding), 1):
        if not (line := line.strip(" \t")):
            continue
        bits, *rest = (cell.strip(" ") for cell in line.split("\t" if "\t" in line else None))
        has_count = len(rest) == 2 and rest[1].isdecimal()
        if bits.strip("01") or not (has_count or len(rest) == 1) or not rest[0]:
            remedy = "Write a path of 0s and 1s, a word and a count, with tabs between."
            raise error(str(path), number, f"{quote(line)} is not a line of clusters. {remedy}")
        path_of.setdefault(rest[0], bits)
    if not any(map(str.strip, path_of)):
        raise error(str(path), None, "it has no clusters. Make some with `spacy-hmmtag cluster`.")
    return path_of


def _from_package(lang: str) -> dict[str, str]:
    languages = lookup_tables()
    if _TABLE not in languages.get(lang, ()):
        others = ", ".join(sorted(code for code, tables in languages.items() if _TABLE in tables))
        raise HMMTagError(
            f"{PACKAGE} has no clusters for {lang!r}, only for {others}. "
            "Induce some from plain text with `spacy-hmmtag cluster`."
        )
    numbers = dict(load_language_data(languages[lang][_TABLE]))
    # A number is a path with the first branch in the lowest bit, and 0 is no cluster.
    width = max(numbers.values()).bit_length()
    paths = {number: f"{number:0{width}b}"[::-1] for number in set(numbers.values())}
    return {word: paths[number] for word, number in numbers.items() if number}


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
                message = f"{quote(form)} is several tokens, so its entry has no effect."
                remedy = "Give the tokenizer a special case for it, and for any like it."
                return warn(self.name, line, f"{message} {remedy}")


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
    pos_lines = dict(reversed({row.pos: row.line for row in reversed(rows) if row.pos}.items()))
    marked_lines = {row.form: row.line for row in rows if not row.form.isalpha()}
    return GivenDictionary(Dictionary.of(own), str(source), pos_lines, marked_lines)


def package_of(source: Source | None) -> str:
    """The package that a source names, or "" for a file."""
    if str(source).lower() == SIMPLEMMA:
        return SIMPLEMMA
    return PACKAGE if str(source).replace("_", "-") == PACKAGE else ""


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
