"""Where word clusters come from: a Brown-cluster `paths` file, or spacy-lookups-data."""

from pathlib import Path

from spacy.util import load_language_data, registry

from ..corpora.files.lines import read_lines
from ..corpora.files.messages import error, quote
from ..errors import HMMTagError
from ..tagger.clusters import Clusters

PACKAGE = "spacy-lookups-data"
_TABLE = "lexeme_cluster"


def read_clusters(source: str | Path, lang: str, encoding: str | None = None) -> Clusters:
    paths = _from_package(lang) if is_package(source) else _from_file(Path(source), encoding)
    return Clusters.of(paths)


def is_package(source: str | Path) -> bool:
    return str(source).replace("_", "-") == PACKAGE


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
