"""The treebanks of Universal Dependencies that `download` can train on.

`data/treebanks.tsv` has a row for each, and `corpus_scripts.renew_catalogue` renews it.
"""

import csv
import difflib
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..errors import HMMTagError
from ..typography import loose

FILE = Path(__file__).parent.parent / "data" / "treebanks.tsv"
REPOSITORIES = "https://github.com/UniversalDependencies/UD_"
ENGLISH = "en"  # which is bundled
_OTHER_NAMES = {"no": "nb", "norwegian": "nb", "bokmal": "nb", "nynorsk": "nn", "farsi": "fa"}
_OTHER_NAMES |= {"slovene": "sl", "se": "sme", "mandarin": "zh"}
_WITH_REGION = re.compile(r"([a-z]{2,3})((?:[-_](?:[A-Z]{2}|[0-9]{3}|[A-Z][a-z]{3}))+)")


class Treebank(NamedTuple):
    code: str  # its language's: spaCy's where that has one, and else UD's
    language: str
    name: str  # as in its repository's, after "UD_"
    # "default", "other", or "better": a non-commercial one that gives a much better model.
    # After it, "posts" says that its sentences are whole posts, which would teach wrong ends,
    # and "former" that it was the whole default of an earlier release.
    role: str
    release: str  # the tag that `commit` has
    commit: str
    licence: str
    words: str  # in its training part
    train: str  # the part's files, each as its name, a colon and git's id, with spaces between
    test: str
    text: str = ""  # its kind, and its period unless that is recent
    lemmas: str = ""  # how they are written, unless that is as in an ordinary dictionary

    @property
    def is_non_commercial(self) -> bool:
        return "-NC" in self.licence

    @property
    def url(self) -> str:
        return f"{REPOSITORIES}{self.name}/tree/{self.commit}"

    def files(self, part: str) -> dict[str, str]:
        """Each file of a part, with its id."""
        return dict(file.split(":") for file in getattr(self, part).split())


def read_catalogue(path: Path) -> list[Treebank]:
    with path.open(encoding="utf-8", newline="") as file:
        return [Treebank(**row) for row in csv.DictReader(file, restval="", delimiter="\t")]


@cache
def by_language() -> dict[str, list[Treebank]]:
    languages: dict[str, list[Treebank]] = {}
    for treebank in read_catalogue(FILE):
        languages.setdefault(treebank.code, []).append(treebank)
    return languages


def _key(name: str) -> str:
    return " ".join(re.split(r"[\s_-]+", loose(name).strip()))


def _codes() -> dict[str, str]:
    """By each name that a language goes by."""
    codes = {_key(n): code for code, (t, *_) in by_language().items() for n in (code, t.language)}
    return codes | {name: code for name, code in _OTHER_NAMES.items() if code in codes.values()}


def code_of(name: str) -> str | None:
    """The code for a language's code or name. A region, as in "pt-BR", is passed over."""
    if match := _WITH_REGION.fullmatch(name):
        is_traditional = match[1] == "zh" and re.match(".(Hant|TW|HK|MO)", match[2])
        name = "zh-hant" if is_traditional else match[1]
    return _codes().get(_key(name))


def suggestions(name: str) -> str:
    """A question that names the nearest languages, if any is near."""
    codes, key = _codes(), _key(name)
    near = [key.partition(" ")[0], *difflib.get_close_matches(key, codes, cutoff=0.7)]
    found = dict.fromkeys(codes[each] for each in near if each in codes)
    names = [f"{code} ({by_language()[code][0].language})" for code in found]
    return f" Did you mean {' or '.join(names)}?" if names else ""


def find_language(name: str) -> str:
    """A language's code, or else an error."""
    if code := isinstance(name, str) and code_of(name):
        return code
    hint = suggestions(str(name)) or " A pipeline's folder or package is for `spacy.load`."
    raise HMMTagError(f"There is no language {name!r}.{hint} See `spacy-hmmtag languages`.")


def with_role(code: str, role: str) -> list[Treebank]:
    return [treebank for treebank in by_language()[code] if role in treebank.role.split()]


def choose(code: str, names: Sequence[str], non_commercial: bool) -> list[Treebank]:
    """A language's default treebanks, or those that are named, as "German-HDT" or "HDT"."""
    own = by_language()[code]
    by_name = {_key(n): t for t in own for n in (t.name.partition("-")[2], t.name, f"UD_{t.name}")}
    for name in names:
        if _key(name) not in by_name:
            choices = ", ".join(treebank.name for treebank in own)
            raise HMMTagError(f"{own[0].language} has no treebank {name!r}. Choose from {choices}.")
    chosen = sorted({by_name[_key(name)] for name in names}) or with_role(code, "default")
    if not chosen:
        choices = ", ".join(f"{each.name} ({int(each.words):,} words)" for each in own)
        raise HMMTagError(
            f"{own[0].language} has no default treebank. To learn from one all the same, give "
            f"--treebank, or in Python treebanks=, with one of {choices}."
        )
    for treebank in chosen:
        if treebank.is_non_commercial and not non_commercial:
            raise HMMTagError(
                f"{treebank.name} is under {treebank.licence}, which forbids commercial use. If "
                "that suits you, add --non-commercial, or in Python non_commercial=True."
            )
    return chosen
