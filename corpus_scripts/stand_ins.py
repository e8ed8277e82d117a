"""Running `download` on a copy of a UD release, which may lack its largest files."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from spacy_hmmtag.languages import catalogue
from spacy_hmmtag.languages.catalogue import Treebank
from spacy_hmmtag.languages.fetching import VARIABLE, git_id

WHOLE, DEVELOPMENT, HALF, OLDER = "whole", "development part", "half a part", " of an older release"


class StandIn(NamedTuple):
    """The files that a treebank is tried with."""

    train: list[Path]
    test: list[Path]
    how: str


def part_of(release: Path, name: str, part: str) -> list[Path]:
    """A release has a folder `UD_<name>` for each treebank."""
    return sorted((release / f"UD_{name}").glob(f"*-ud-{part}*.conllu"))


def stand_in(treebank: Treebank, release: Path, scratch: Path) -> StandIn | None:
    """The training part, or else the development part, or else half of the only part at hand."""
    train, dev, test = (part_of(release, treebank.name, p) for p in ("train", "dev", "test"))
    if test and len(train) == len(treebank.files("train")):
        return StandIn(train, test, WHOLE)
    if test and dev:
        is_older = git_id(test[0]) not in treebank.files("test").values()
        return StandIn(dev, test, DEVELOPMENT + OLDER * is_older)
    if not (only := dev or test or train):
        return None
    sentences = re.findall(r".+?\n\n", only[0].read_text("utf-8"), re.DOTALL)
    first, second = (scratch / f"{treebank.name}-{half}.conllu" for half in ("first", "second"))
    first.write_text("".join(sentences[: len(sentences) // 2]), "utf-8")
    second.write_text("".join(sentences[len(sentences) // 2 :]), "utf-8")
    return StandIn([first], [second], HALF)


def serve(stand_ins: dict[Treebank, StandIn], scratch: Path) -> None:
    """Give this process a catalogue of just these treebanks, and a mirror that has their files."""
    rows = [Treebank._fields]
    for treebank, (train, test, _) in stand_ins.items():
        (folder := scratch / f"UD_{treebank.name}" / treebank.commit).mkdir(parents=True)
        for file in {*train, *test}:
            (folder / file.name).symlink_to(file.resolve())
        listed = [
            " ".join(f"{file.name}:{git_id(file)}" for file in part) for part in (train, test)
        ]
        rows.append(treebank._replace(train=listed[0], test=listed[1]))
    catalogue.FILE = scratch / "treebanks.tsv"
    catalogue.FILE.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    catalogue.by_language.cache_clear()
    os.environ[VARIABLE] = str(scratch)
