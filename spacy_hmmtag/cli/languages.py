"""`spacy-hmmtag download`, `languages` and `remove`."""

from typing import Annotated

import typer

from ..languages import download as download_language
from ..languages import installed
from ..languages.catalogue import ENGLISH, by_language, with_role

Lang = Annotated[str, typer.Argument(metavar="LANG", help="A code or a name, as de or german.")]


def download(
    lang: Lang,
    treebank: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Learn from this one, not the default. Repeatable."),
    ] = None,
    non_commercial: Annotated[
        bool, typer.Option("--non-commercial", help="Allow treebanks that forbid commercial use.")
    ] = False,
) -> None:
    """Fetch a language's treebanks, and train its pipeline."""
    download_language(lang, treebanks=treebank or (), non_commercial=non_commercial)


def languages(
    all: Annotated[
        bool, typer.Option("--all", help="List every treebank that --treebank can name.")
    ] = False,
) -> None:
    """List the languages, with their treebanks, and which are installed."""
    rows = [("code", "language", "installed", "words", "licence", "treebanks")]
    for code, own in by_language().items():
        names = (installed.downloaded_meta(code) or {}).get("performance", ())
        used = [each for each in own if each.name in names] or with_role(code, "default")
        for group in [[each] for each in own] if all else [used]:
            state = "bundled" if code == ENGLISH else "yes" if group[0].name in names else "no"
            words = f"{sum(int(each.words) for each in group):,}"
            licences = ", ".join(dict.fromkeys(each.licence for each in group))
            treebanks = ", ".join(each.name for each in group)
            for better in [] if all else with_role(code, "better"):
                treebanks += f" (better, if non-commercial: {better.name})" * (better not in group)
            rows.append((code, own[0].language, state, words.rjust(9), licences, treebanks))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def remove(lang: Lang) -> None:
    """Delete a language's downloaded pipeline."""
    print(f"Removed {installed.remove(lang)}.")
