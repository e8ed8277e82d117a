"""`spacy-hmmtag download`, `languages` and `remove`."""

from ..errors import HMMTagError
from ..languages import download as download_language
from ..languages import installed
from ..languages import remove as remove_language
from ..languages.catalogue import ENGLISH, by_language, with_role
from ..pipeline.word_sources import SIMPLEMMA, is_non_commercial, simplemma_code
from .options import argument, flag, option

LANG = argument("LANG", "A code or a name, as de or german.")


def download(
    lang: str = LANG,
    treebank: list[str] | None = option(
        "NAME", "Learn from this one, not the default. Repeatable."
    ),
    non_commercial: bool = flag("--non-commercial", "Allow data that forbids commercial use."),
    dictionary: list[str] | None = option(
        "SOURCE", "In the default's place: a file, simplemma or spacy-lookups-data. Repeatable."
    ),
    no_dictionary: bool = flag("--no-dictionary", "Use none."),
    no_everyday: bool = flag("--no-everyday", "Leave out the package's everyday sentences."),
    renew: bool = flag("--renew", "Make it anew, even if it is installed."),
) -> None:
    """Fetch a language's treebanks, and train its pipeline."""
    if dictionary and no_dictionary:
        raise HMMTagError("--dictionary and --no-dictionary contradict each other. Give one.")
    download_language(
        lang,
        treebanks=treebank or (),
        non_commercial=non_commercial,
        dictionary=dictionary or not no_dictionary,
        everyday=not no_everyday,
        renew=renew,
    )


def languages(
    all: bool = flag("--all", "List every treebank that --treebank can name."),
) -> None:
    """List the languages, with their treebanks and dictionaries, and which are installed."""
    rows = [("code", "language", "installed", "words", "dictionary", "licence", "treebanks")]
    for code, own in by_language().items():
        meta = installed.downloaded_meta(code) or {}
        names = meta.get("performance", ())
        found = "renewable" if installed.is_outdated(meta) else "yes"
        used = [each for each in own if each.name in names] or with_role(code, "default")
        if not (used or all):  # it has no default, and is not installed
            continue
        for group in [[each] for each in own] if all else [used]:
            state = "bundled" if code == ENGLISH else found if group[0].name in names else "no"
            words = f"{sum(int(each.words) for each in group):,}"
            licences = ", ".join(dict.fromkeys(each.licence for each in group))
            treebanks = ", ".join(each.name for each in group)
            for better in [] if all else with_role(code, "better"):
                treebanks += f" (better, if non-commercial: {better.name})" * (better not in group)
            language, dictionary = own[0].language, _dictionary(code)
            rows.append((code, language, state, words.rjust(9), dictionary, licences, treebanks))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _dictionary(code: str) -> str:
    if code == ENGLISH:
        return "WordNet"
    return SIMPLEMMA + " (NC)" * is_non_commercial(SIMPLEMMA, code) if simplemma_code(code) else "-"


def remove(lang: str = LANG) -> None:
    """Delete a language's downloaded pipeline."""
    print(f"Removed {remove_language(lang)}.")
